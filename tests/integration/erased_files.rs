//! What an erasure leaves in the bytes of the database, its journal and a later backup.

use std::path::Path;
use std::process::Stdio;
use std::time::Duration;

use sqlx::{AssertSqlSafe, Connection, PgConnection, SqliteConnection};
use staffroom::db::Db;

use crate::postgres::{OWNERSHIP, as_superuser, superuser, use_own_role};
use crate::support::process::{Server, command, output};
use crate::support::*;

/// A connection that neither migrates nor overwrites what it deletes.
enum Raw {
    Sqlite(SqliteConnection),
    Postgres(PgConnection),
}

impl Raw {
    async fn run(database: &Database, statements: &str) -> Self {
        let statements = sqlx::raw_sql(AssertSqlSafe(statements));
        if database.is_postgres() {
            let mut connection = PgConnection::connect(&database.url).await.unwrap();
            statements.execute(&mut connection).await.unwrap();
            return Self::Postgres(connection);
        }
        let mut connection = SqliteConnection::connect(&database.url).await.unwrap();
        statements.execute(&mut connection).await.unwrap();
        Self::Sqlite(connection)
    }

    async fn close(self) {
        match self {
            Self::Sqlite(connection) => connection.close().await.unwrap(),
            Self::Postgres(connection) => connection.close().await.unwrap(),
        }
    }
}

/// Longer than a page, and too random for PostgreSQL to compress.
fn long_note() -> String {
    let mut random = fastrand::Rng::with_seed(7);
    let mut noise = || String::from_iter((0..2_400).map(|_| random.alphanumeric()));
    [noise(), noise(), noise(), noise()].join(" Marmalade ")
}

async fn owned_database() -> Database {
    let mut database = Database::create().await;
    if database.is_postgres() {
        use_own_role(&mut database, OWNERSHIP).await;
    }
    database
}

/// Every file in the folder and, for PostgreSQL, the database's own files and its statistics.
async fn bytes(database: &Database) -> String {
    let mut files: Vec<Vec<u8>> = Vec::new();
    if database.is_postgres() {
        as_superuser(database, &["CHECKPOINT"]).await;
        let read = "SELECT COALESCE(pg_read_binary_file(folder || file, 0, 100000000, true), '')
            FROM (SELECT 'base/' || oid || '/' AS folder FROM pg_database
                  WHERE datname = current_database()) own, pg_ls_dir(folder) file
            UNION ALL SELECT convert_to(s::text, 'UTF8') FROM pg_stats s WHERE schemaname = 'public'";
        let mut connection = superuser(database).await;
        files = sqlx::query_scalar(read)
            .fetch_all(&mut connection)
            .await
            .unwrap();
    }
    for file in database.folder.path().read_dir().unwrap() {
        files.push(std::fs::read(file.unwrap().path()).unwrap());
    }
    String::from_utf8_lossy(&files.concat()).to_ascii_lowercase()
}

/// Leaves it in the folder, where [`bytes`] reads it. PostgreSQL's is unpacked first.
async fn back_up(clerk: &FakeClerk, database: &Database) {
    let mut backup = command(clerk, database, &["backup", "backup"]);
    let made = output(backup.env("PATH", std::env::var("PATH").unwrap())).await;
    assert!(made.success, "{}", made.text);
    if database.is_postgres() {
        let mut unpack = tokio::process::Command::new("pg_restore");
        unpack
            .args(["--file", "backup.sql", "backup"])
            .current_dir(database.folder.path());
        assert!(unpack.status().await.unwrap().success());
    }
}

async fn found<'a>(database: &Database, traces: &[&'a str]) -> Vec<&'a str> {
    let bytes = bytes(database).await;
    traces
        .iter()
        .copied()
        .filter(|trace| bytes.contains(trace))
        .collect()
}

async fn run(clerk: &FakeClerk, database: &Database, arguments: &[&str]) -> String {
    let run = output(&mut command(clerk, database, arguments)).await;
    assert!(run.success, "{}", run.text);
    run.text
}

#[tokio::test]
async fn nothing_of_them_is_left_while_the_server_runs() {
    // A search index holds three characters at a time, so only rare ones show in its bytes.
    let traces = [
        "zebulon",
        "quixley",
        "zq-otter",
        "2025550142",
        "555 0142",
        "555-0142",
        "555.0142",
        "marmalade",
        "靐齉",
    ];
    let (clerk, database) = (stand_in(60).await, owned_database().await);
    let id = clerk.create_user(json!({
        "email": "zebulon@mail.test", "first_name": "Zebulon", "last_name": "Quixley", "username": "龘靐齉爩",
        "external_accounts": [{"provider": "oauth_github", "email_address": "zq-otter@code.test"}],
        "phone_numbers": [{"id": "idn_p", "phone_number": "+12025550142"}],
    }));
    let server = Server::start(&clerk, &database, &[]).await;
    server.logs("sweep finished").await;
    let ada = server.signed_in(&clerk, ADA);
    let long_note = long_note();
    let data = r#"{"zebulon@mail.test": [2025550142, "Call 202.555.0142 first"], "plan": "team"}"#;
    let calls: [(&str, &[(&str, &str)]); 11] = [
        ("add_note", &[("user_id", &id), ("text", &long_note)]),
        (
            "add_note",
            &[
                ("user_id", DAN),
                (
                    "text",
                    "Café owner. Same card as Quixley, Zebulon (zebulon@mail.test)!",
                ),
            ],
        ),
        (
            "add_note",
            &[
                ("user_id", CLEO),
                ("text", "Reported ZEBULON  QUIXLEY twice"),
            ],
        ),
        (
            "add_tag",
            &[("user_id", DAN), ("tag", "knows zebulon@mail.test")],
        ),
        (
            "update_custom_data",
            &[("user_id", DAN), ("base", "{}"), ("json", data)],
        ),
        (
            "ban_user",
            &[
                ("user_id", DAN),
                ("reason", "Rang +1 202 555 0142"),
                ("until", "7d"),
            ],
        ),
        (
            "ban_user",
            &[("user_id", CLEO), ("reason", "Texted (202) 555-0142")],
        ),
        (
            "unban_user",
            &[("user_id", CLEO), ("reason", "Is not zebulon%40mail.test")],
        ),
        ("list_users", &[("q", "龘靐齉爩")]),
        ("list_users", &[("q", "zq-otter@code.test")]),
        ("list_audit_log", &[("q", "202 555 0142")]),
    ];
    for (function, arguments) in calls {
        ada.ok(function, arguments).await;
    }
    Raw::run(&database, "ANALYZE").await.close().await;
    assert_eq!(ada.act("delete_user", &id).await, "200");
    assert_eq!(found(&database, &traces).await, traces);

    // As a backup would, this keeps the old rows alive.
    let snapshot = if database.is_postgres() {
        "BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1"
    } else {
        "BEGIN; SELECT COUNT(*) FROM state"
    };
    let reader = Raw::run(&database, snapshot).await;
    // The note on Cleo has only his name.
    let arguments = ["audit", "erase", "--user", &id, "--also", "Zebulon Quixley"];
    let mut erase = command(&clerk, &database, &arguments);
    let mut erasing = erase.stdout(Stdio::null()).spawn().unwrap();
    server_sees_erasure(&ada).await;
    tokio::time::sleep(Duration::from_secs(1)).await;
    assert!(erasing.try_wait().unwrap().is_none(), "it did not wait");
    reader.close().await;
    assert!(erasing.wait().await.unwrap().success());

    back_up(&clerk, &database).await;
    assert_eq!(found(&database, &traces).await, [""; 0]);
    let ada = server.signed_in(&clerk, ADA);
    let dan = ada.ok("get_user", &[("user_id", DAN)]).await.to_string();
    for kept in [
        "Café owner. Same card as [erased] ([erased])!",
        "Call [erased] first",
        "team",
    ] {
        assert!(dan.contains(kept), "{kept}: {dan}");
    }
    assert_eq!(ada.find(&[("q", "dan@example")]).await, [DAN]);
    run(&clerk, &database, &["audit", "verify"]).await;
}

async fn server_sees_erasure(staff: &Caller) {
    eventually("the erasure", async || {
        let log = staff
            .call("list_audit_log", &[("action", "erase_details")])
            .await;
        log.status == 200 && log.json()["rows"] != json!([])
    })
    .await;
}

#[tokio::test]
async fn a_released_database_loses_them_and_what_it_deleted_before() {
    const GIULIA: &str = "user_2tlxnRvow9BYJqsfIDeML1kwmKu";
    let traces = ["giulia", "beranger", "2015550109", "marmalade"];
    let (clerk, database) = (stand_in(12).await, owned_database().await);
    let extension = if database.is_postgres() {
        "pgdump"
    } else {
        "sqlite"
    };
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/schema-3");
    database.restore(&fixture.with_extension(extension)).await;
    let long_note = long_note();
    // The stand-in has other keys than the one that the fixture was made with.
    let history = format!(
        "INSERT INTO notes VALUES (99, '{GIULIA}', '{ADA}', 'ada@do.dev', 1, '{long_note}'); ANALYZE;
         DELETE FROM notes; DELETE FROM state WHERE name = 'clerk_instance'"
    );
    Raw::run(&database, &history).await.close().await;
    assert_eq!(found(&database, &traces).await, traces);

    run(&clerk, &database, &["audit", "checkpoint", "--new-key"]).await;
    let server = Server::start(&clerk, &database, &[]).await;
    assert_eq!(
        server
            .signed_in(&clerk, ADA)
            .act("delete_user", GIULIA)
            .await,
        "200"
    );
    let erase = ["audit", "erase", "--user", GIULIA];
    let later = run(&clerk, &database, &[&erase[..], &["--no-rewrite"]].concat()).await;
    assert!(later.contains("files still hold them"), "{later}");
    run(&clerk, &database, &erase).await;
    back_up(&clerk, &database).await;
    assert_eq!(found(&database, &traces).await, [""; 0]);
}

#[tokio::test]
async fn on_postgres_every_table_of_ours_is_rewritten_and_no_other() {
    let database = owned_database().await;
    if !database.is_postgres() {
        return;
    }
    let db = Db::open(&database.url).await.unwrap();
    run_sql(&db, "CREATE TABLE orders (name TEXT)")
        .await
        .unwrap();
    db.scrub().await.unwrap();
    let as_created = staffroom::sql!(
        "SELECT relname::text FROM pg_class WHERE relkind = 'r' AND relfilenode = oid
         AND relnamespace = 'public'::regnamespace ORDER BY 1"
    );
    assert_eq!(
        db.texts(as_created).await.unwrap(),
        ["_sqlx_migrations", "audit_log", "orders"]
    );
}

#[tokio::test]
async fn a_name_alone_changes_no_other_users_note_unless_it_is_given() {
    let site = Site::start().await;
    let id = site
        .add_user(json!({"first_name": "Do", "last_name": "Not", "email": "odd@mail.test"}))
        .await;
    for (user, text) in [(DAN, "Do not refund"), (CLEO, "Knows odd@mail.test")] {
        site.ada()
            .ok("add_note", &[("user_id", user), ("text", text)])
            .await;
    }
    for (more, notes) in [
        (&["--dry-run"][..], ["Do not refund", "Knows odd@mail.test"]),
        (&[], ["Do not refund", "Knows [erased]"]),
        (&["--also", "Not Do"], ["[erased] refund", "Knows [erased]"]),
    ] {
        let run = site
            .run(&[&["audit", "erase", "--no-rewrite", "--user", &id], more].concat())
            .await;
        assert!(run.success && run.text.contains(DAN), "{}", run.text);
        assert!(more.len() == 2 || run.text.contains(CLEO), "{}", run.text);
        let select = staffroom::sql!("SELECT text FROM notes ORDER BY id");
        assert_eq!(site.app.db.texts(select).await.unwrap(), notes);
    }
}

#[tokio::test]
async fn a_mistyped_id_is_an_error() {
    let site = Site::start().await;
    site.ada().find(&[("q", "gone@mail.test")]).await;
    for read in ["get_user", "get_timeline"] {
        site.ada().call(read, &[("user_id", "user_typo")]).await;
    }
    let before = site.entries().await;
    for more in [&[][..], &["--dry-run"]] {
        let run = site
            .run(&[&["audit", "erase", "--user", "user_typo"], more].concat())
            .await;
        assert!(
            run.code == Some(1) && run.text.contains("Check its spelling"),
            "{}",
            run.text
        );
    }
    let unmatched = site
        .run(&[
            "audit",
            "erase",
            "--user",
            "user_other",
            "--also",
            "other@mail.test",
        ])
        .await;
    assert_eq!(unmatched.code, Some(1), "{}", unmatched.text);
    assert_eq!(site.entries().await, before);
    let never_mirrored = [
        "audit",
        "erase",
        "--user",
        "user_gone",
        "--also",
        "gone@mail.test",
    ];
    let run = site.run(&never_mirrored).await;
    assert!(
        run.success && run.text.contains("of 1 entries"),
        "{}",
        run.text
    );
}

#[tokio::test]
async fn draining_moves_the_journal_into_the_file_without_the_write_lock() {
    let database = Database::create().await;
    let db = Db::open(&database.url).await.unwrap();
    let is_in_file = || {
        let file = std::fs::read(database.folder.path().join("test.db")).unwrap_or_default();
        String::from_utf8_lossy(&file).contains("marmalade")
    };
    run_sql(&db, "INSERT INTO state VALUES ('sample', 'marmalade')")
        .await
        .unwrap();
    assert!(!is_in_file());
    let _lock = db.write().await.unwrap();
    db.drain_journal().await.unwrap();
    assert_eq!(is_in_file(), !database.is_postgres());
}
