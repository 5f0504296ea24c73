//! PostgreSQL as it is found in the wild: behind PgBouncer, with a private authority, or set up by
//! someone else. `scripts/with-postgres` provides all of it; without that these tests do nothing.

use sqlx::{AssertSqlSafe, Connection, PgConnection};
use staffroom::db::Db;
use staffroom::sql;
use url::Url;

use crate::support::process::{Server, command, output};
use crate::support::*;

async fn database() -> Option<Database> {
    Some(Database::create().await).filter(Database::is_postgres)
}

fn name_of(database: &Database) -> String {
    Url::parse(&database.url).unwrap().path()[1..].to_owned()
}

pub async fn superuser(database: &Database) -> PgConnection {
    let mut url = Url::parse(&std::env::var("STAFFROOM_TEST_POSTGRES_URL").unwrap()).unwrap();
    url.set_path(&name_of(database));
    PgConnection::connect(url.as_str()).await.unwrap()
}

/// `{name}` is the database's, and that of the role from [`use_own_role`].
pub async fn as_superuser(database: &Database, statements: &[&str]) {
    let mut connection = superuser(database).await;
    for statement in statements {
        let statement = AssertSqlSafe(statement.replace("{name}", &name_of(database)));
        sqlx::raw_sql(statement)
            .execute(&mut connection)
            .await
            .unwrap();
    }
}

/// From here on Staffroom connects as an ordinary role, which is given what `grant` says.
pub async fn use_own_role(database: &mut Database, grant: &str) {
    as_superuser(
        database,
        &["CREATE ROLE {name} LOGIN PASSWORD 'sample'", grant],
    )
    .await;
    let mut url = Url::parse(&database.url).unwrap();
    url.set_username(&name_of(database)).unwrap();
    url.set_password(Some("sample")).unwrap();
    database.url = url.into();
}

pub const OWNERSHIP: &str = "ALTER DATABASE {name} OWNER TO {name}";

fn through_pgbouncer(database: &Database, host: &str, query: &str) -> String {
    let port = std::env::var("STAFFROOM_TEST_PGBOUNCER_PORT").unwrap();
    let mut url = Url::parse(&database.url).unwrap();
    url.set_host(Some(host)).unwrap();
    url.set_port(Some(port.parse().unwrap())).unwrap();
    url.set_query(Some(query));
    url.into()
}

async fn refusal(url: &str) -> String {
    format!("{:#}", Db::open(url).await.err().expect("it opened"))
}

#[tokio::test]
async fn timeouts_hold_directly_and_through_pgbouncer() {
    let Some(database) = database().await else {
        return;
    };
    let pooled = through_pgbouncer(&database, "127.0.0.1", "sslmode=disable");
    for url in [&pooled, &database.url] {
        let db = Db::open(url).await.unwrap();
        let settings = sql!(
            "SELECT concat_ws(' ', current_setting('lock_timeout'), current_setting('statement_timeout'),
             current_setting('idle_in_transaction_session_timeout'), current_setting('jit'))"
        );
        assert_eq!(
            db.texts(settings.clone()).await.unwrap(),
            ["3s 30s 30s off"]
        );
        let mut tx = db.write().await.unwrap();
        let row = tx.first(settings).await.unwrap().unwrap();
        assert_eq!(row.text().unwrap(), "3s 30s 30s off");
        let waiting = Db::open(url).await.unwrap().write().await.err().unwrap();
        assert!(waiting.to_string().contains("lock timeout"), "{waiting}");
    }
}

#[tokio::test]
async fn two_servers_and_the_commands_work_through_pgbouncer() {
    let Some(mut database) = database().await else {
        return;
    };
    database.url = through_pgbouncer(&database, "127.0.0.1", "sslmode=disable");
    let clerk = stand_in(12).await;
    let mut leader = Server::start(&clerk, &database, &[]).await;
    leader.logs("sweep finished").await;
    let follower = Server::start(&clerk, &database, &[]).await;
    let ada = follower.signed_in(&clerk, ADA);
    assert_eq!(ada.find(&[("q", "dan@example")]).await, [DAN]);

    let db = Db::open(&database.url).await.unwrap();
    let listening = sql!(
        "SELECT COUNT(*) FROM pg_stat_activity WHERE datname = current_database() AND query LIKE 'LISTEN%'"
    );
    eventually("both listen", async || {
        db.number(listening.clone()).await.unwrap() == 2
    })
    .await;
    assert!(!follower.log().contains("leading"));
    leader.process.kill().await.unwrap();
    follower.logs("leading").await;

    assert_eq!(ada.act("delete_user", DAN).await, "200");
    for arguments in [
        &["doctor"][..],
        &["audit", "erase", "--user", DAN],
        &["backup", "backup"],
        &["audit", "verify"],
    ] {
        let mut command = command(&clerk, &database, arguments);
        let run = output(command.env("PATH", std::env::var("PATH").unwrap())).await;
        assert!(run.success, "{}", run.text);
    }
}

#[tokio::test]
async fn a_private_authority_is_trusted_once_it_is_named() {
    let Some(database) = database().await else {
        return;
    };
    let authority = std::env::var("STAFFROOM_TEST_AUTHORITY").unwrap();
    let url = |host, mode, root: &str| {
        through_pgbouncer(&database, host, &format!("sslmode={mode}{root}"))
    };
    let root = format!("&sslrootcert={authority}");
    for url in [
        url("127.0.0.1", "verify-full", &root),
        url("localhost", "verify-ca", &root),
        url("127.0.0.1", "require", ""),
    ] {
        Db::open(&url).await.unwrap();
    }
    for (url, advice) in [
        (url("127.0.0.1", "verify-full", ""), "Add sslrootcert=FILE"),
        (
            url("localhost", "verify-full", &root),
            "Use a host that its certificate names",
        ),
        (
            url("127.0.0.1", "verify-ca", "&sslrootcert=missing.pem"),
            "Check the socket, sslrootcert",
        ),
        (
            url("127.0.0.1", "disable", "&options=-cjit%3Don"),
            "The pooler refuses",
        ),
        (format!("{}?sslmode=require", database.url), "Turn on TLS"),
    ] {
        let refusal = refusal(&url).await;
        assert!(refusal.contains(advice), "{refusal}");
    }
}

#[tokio::test]
async fn pg_trgm_is_found_in_another_schema_or_the_cause_is_named() {
    let Some(mut database) = database().await else {
        return;
    };
    use_own_role(&mut database, "GRANT ALL ON SCHEMA public TO {name}").await;
    let refused = refusal(&database.url).await;
    assert!(
        refused.contains("owner run CREATE EXTENSION pg_trgm"),
        "{refused}"
    );

    let install = [
        r#"CREATE SCHEMA "Add-ons""#,
        r#"CREATE EXTENSION pg_trgm SCHEMA "Add-ons""#,
    ];
    as_superuser(&database, &install).await;
    let refused = refusal(&database.url).await;
    assert!(refused.contains("GRANT USAGE ON SCHEMA"), "{refused}");

    as_superuser(&database, &[r#"GRANT USAGE ON SCHEMA "Add-ons" TO {name}"#]).await;
    let clerk = stand_in(12).await;
    let server = Server::start(&clerk, &database, &[]).await;
    server.logs("sweep finished").await;
    let ada = server.signed_in(&clerk, ADA);
    assert_eq!(ada.find(&[("q", "dan@example")]).await, [DAN]);
    let erased = output(&mut command(
        &clerk,
        &database,
        &["audit", "erase", "--user", DAN],
    ))
    .await;
    assert!(erased.success, "{}", erased.text);
}

#[tokio::test]
async fn a_latin1_database_is_refused_unless_it_is_in_use() {
    let Some(mut database) = database().await else {
        return;
    };
    let sound = database.url.clone();
    let latin1 = "CREATE DATABASE {name}_latin1 ENCODING LATIN1 LOCALE 'C' TEMPLATE template0";
    as_superuser(&database, &[latin1]).await;
    database.url = format!("{sound}_latin1");
    let refused = refusal(&database.url).await;
    assert!(
        refused.contains("encoding is LATIN1") && refused.contains("createdb"),
        "{refused}"
    );

    let mut connection = superuser(&database).await;
    let folder = std::path::Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/migrations/postgres"));
    let migrations = sqlx::migrate::Migrator::new(folder).await.unwrap();
    migrations.run(&mut connection).await.unwrap();
    let clerk = stand_in(4).await;
    let verified = output(&mut command(&clerk, &database, &["audit", "verify"])).await;
    assert!(
        verified.success && verified.text.contains("LATIN1"),
        "{}",
        verified.text
    );
    let doctor = output(&mut command(&clerk, &database, &["doctor"])).await;
    assert!(
        doctor
            .text
            .contains("FAIL  Database: the database's encoding"),
        "{}",
        doctor.text
    );
}
