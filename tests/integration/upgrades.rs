//! Databases made by other versions. `tests/fixtures/README.md` says how those here were made.

use std::collections::BTreeSet;
use std::path::Path;

use sqlx::{AssertSqlSafe, Connection, PgConnection, SqliteConnection};
use staffroom::db::Db;

use crate::support::process::{Server, command, output};
use crate::support::*;

/// Each gives, for every table, a query that lists its rows as text.
const SQLITE_LISTINGS: &str = "
    SELECT format('SELECT %Q || json_array(%s) FROM %s', t.name, group_concat(c.name), t.name)
    FROM pragma_table_list t, pragma_table_info(t.name) c
    WHERE t.type = 'table' AND t.name NOT LIKE '%sql%' GROUP BY t.name";
const POSTGRES_LISTINGS: &str = "
    SELECT format('SELECT %L || row(%s)::text FROM %I', table_name,
        string_agg(quote_ident(column_name), ','), table_name)
    FROM information_schema.columns
    WHERE table_schema = 'public' AND table_name NOT LIKE '%sql%' GROUP BY table_name";

/// Unlike `Db`, this reads without migrating.
async fn ask<T: AsRef<str>>(database: &Database, queries: &[T]) -> Vec<String> {
    let queries: Vec<&str> = queries.iter().map(T::as_ref).collect();
    let query = AssertSqlSafe(queries.join(" UNION ALL "));
    if database.is_postgres() {
        let mut connection = PgConnection::connect(&database.url).await.unwrap();
        sqlx::query_scalar(query).fetch_all(&mut connection).await
    } else {
        let mut connection = SqliteConnection::connect(&database.url).await.unwrap();
        sqlx::query_scalar(query).fetch_all(&mut connection).await
    }
    .unwrap()
}

struct Upgraded {
    ada: Caller,
    cleo: Caller,
    _running: (Server, FakeClerk, Database),
}

/// Checks that no row is lost, and all that every version stores.
async fn upgrade(schema: &str) -> Upgraded {
    let (clerk, database) = (stand_in(12).await, Database::create().await);
    let (extension, listings) = if database.is_postgres() {
        ("pgdump", POSTGRES_LISTINGS)
    } else {
        ("sqlite", SQLITE_LISTINGS)
    };
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/fixtures")
        .join(schema);
    database.restore(&fixture.with_extension(extension)).await;
    let listings = ask(&database, &[listings]).await;
    let before = ask(&database, &listings).await;
    assert!(before.len() > 40, "{before:?}");

    let db = Db::open(&database.url).await.unwrap();

    let after = BTreeSet::from_iter(ask(&database, &listings).await);
    let lost: Vec<_> = before.iter().filter(|row| !after.contains(*row)).collect();
    assert!(lost.is_empty(), "{lost:?}");
    // This stand-in has other keys than the one that the fixture was made with.
    run_sql(&db, "DELETE FROM state WHERE name = 'clerk_instance'")
        .await
        .unwrap();
    // The private key is not committed. Making another verifies the whole log.
    let signed = output(&mut command(
        &clerk,
        &database,
        &["audit", "checkpoint", "--new-key"],
    ))
    .await;
    assert!(signed.success, "{}", signed.text);

    // Or the sweep would take him for unbanned at Clerk, and cancel his timer.
    clerk.update_user(DAN, json!({"banned": true}));
    clerk.update_user(
        CLEO,
        json!({"private_metadata": {"staffDashboardAccess": true}}),
    );
    let server = Server::start(&clerk, &database, &[]).await;
    let (ada, cleo) = (
        server.signed_in(&clerk, ADA),
        server.signed_in(&clerk, CLEO),
    );
    let dan = ada.ok("get_user", &[("user_id", DAN)]).await.to_string();
    let timeline = ada
        .ok("get_timeline", &[("user_id", DAN)])
        .await
        .to_string();
    for text in ["Rang about the café 🙂", "gold", "vip", "Sample ban"] {
        assert!(dan.contains(text) || timeline.contains(text), "{text}");
    }
    assert_eq!(ada.find(&[]).await.len(), 12);
    assert_eq!(
        ada.find(&[("q", "dan@"), ("tag", "vip"), ("domain", "example.com")])
            .await,
        [DAN]
    );
    assert!(
        ada.ok("get_shell", NO_ARGUMENTS)
            .await
            .to_string()
            .contains("Asia/Tokyo")
    );
    let mistyped = ada.ok("list_users", &[("q", "dan sampel")]).await;
    assert_eq!(mistyped["near"][0]["id"], DAN);
    eventually("old entries can be searched", async || {
        let found = ada.ok("list_audit_log", &[("q", "sample ban")]).await;
        found.to_string().contains("Sample ban")
    })
    .await;
    Upgraded {
        ada,
        cleo,
        _running: (server, clerk, database),
    }
}

#[tokio::test]
async fn schema_1_opens_whole() {
    let site = upgrade("schema-1").await;
    site.ada
        .ok("add_note", &[("user_id", DAN), ("text", "After")])
        .await;
}

#[tokio::test]
async fn schema_3_opens_whole() {
    let Upgraded {
        ada,
        cleo,
        _running,
    } = upgrade("schema-3").await;
    for (function, arguments, text) in [
        ("get_shell", NO_ARGUMENTS, "Sample view"),
        ("list_requests", NO_ARGUMENTS, "Sample request"),
        ("get_user", &[("user_id", DAN)], "Sample timed ban"),
    ] {
        let answer = ada.ok(function, arguments).await.to_string();
        assert!(answer.contains(text), "{answer}");
    }
    let note = cleo
        .call("add_note", &[("user_id", DAN), ("text", "After")])
        .await;
    assert_eq!(note.status, 403, "she is a viewer");
}

#[tokio::test]
async fn a_database_from_a_newer_version_is_refused_untouched() {
    let (clerk, database) = (stand_in(4).await, Database::create().await);
    let db = Db::open(&database.url).await.unwrap();
    run_sql(
        &db,
        "UPDATE _sqlx_migrations SET version = 9999 WHERE version = 2",
    )
    .await
    .unwrap();
    if !database.is_postgres() {
        db.close().await;
    }
    let before = database.contents(&db).await;
    for arguments in [
        &["serve"][..],
        &["sync"],
        &["audit", "verify"],
        &["backup", "backup"],
    ] {
        let mut command = command(&clerk, &database, arguments);
        let run = output(command.env("STAFFROOM_LISTEN", "127.0.0.1:0")).await;
        assert!(
            run.code == Some(1) && run.text.contains("newer version of Staffroom"),
            "{}",
            run.text
        );
    }
    assert!(database.contents(&db).await == before);
}
