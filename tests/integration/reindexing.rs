//! A released database is indexed anew while it is being searched.

use std::path::Path;
use std::sync::Arc;

use sqlx::{AssertSqlSafe, Connection, PgConnection, SqliteConnection};
use staffroom::app::App;
use staffroom::config::{Config, Source};
use staffroom::db::Db;
use staffroom::mirror::{self, Facet};
use staffroom::{http, sql};
use tokio::net::TcpListener;

use crate::support::process::Server;
use crate::support::*;

/// The newest user in the released database, and so the last to be indexed.
const SAMUEL: &str = "user_22igPH4DNYBqW9kQ36ZJvzhfIAq";

/// The released database, in which Samuel has a name and an address that fold differently today,
/// written as the released version wrote them.
async fn released_database() -> Database {
    let database = Database::create().await;
    let extension = if database.is_postgres() {
        "pgdump"
    } else {
        "sqlite"
    };
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/schema-3");
    database.restore(&fixture.with_extension(extension)).await;
    let respelled = |column: &str, name: &str| {
        format!(
            "{column} = replace(replace({column}, 'samuel.price11@example.com', 's.a.m@xn--bcher-kva.example'), '{name}', 'کریم')"
        )
    };
    let script = AssertSqlSafe(format!(
        "UPDATE users SET {}, {}, {}, {} WHERE id = '{SAMUEL}';
         INSERT INTO user_facets SELECT {}, ordinal FROM users WHERE id = '{SAMUEL}';
         DELETE FROM audit_texts WHERE seq = 1;
         INSERT INTO audit_texts VALUES (1, 'ticket ٤٧١١');
         DELETE FROM state WHERE name = 'clerk_instance'",
        respelled("profile", "Samuel"),
        respelled("search", "samuel"),
        respelled("name_key", "samuel"),
        respelled("email_key", "samuel"),
        Facet::Word("کریم").id(),
    ));
    if database.is_postgres() {
        let mut connection = PgConnection::connect(&database.url).await.unwrap();
        sqlx::raw_sql(script)
            .execute(&mut connection)
            .await
            .unwrap();
    } else {
        let mut connection = SqliteConnection::connect(&database.url).await.unwrap();
        sqlx::raw_sql(script)
            .execute(&mut connection)
            .await
            .unwrap();
    }
    database
}

/// A server without its timers, so that the test decides when it indexes.
async fn serve(clerk: &FakeClerk, database: &Database) -> (Arc<App>, Caller) {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let address = listener.local_addr().unwrap();
    let mut source: Source = clerk.settings().into_iter().collect();
    source.set("DATABASE_URL", &database.url);
    source.set("STAFFROOM_LISTEN", &address.to_string());
    let app = App::open(Config::read(&source).unwrap()).await.unwrap();
    tokio::spawn(http::serve(app.clone(), http::router(&app), listener));
    let token = clerk.token_with(
        ADA,
        json!({"exp": staffroom::clock::now_ms() / 1000 + 900}),
        json!({}),
    );
    (app, Caller::new(&format!("http://{address}"), Some(token)))
}

async fn progress(db: &Db) -> Value {
    let select = sql!("SELECT value FROM state WHERE name = 'search_outdated'");
    db.one(select).await.unwrap().json("value").unwrap()
}

#[tokio::test]
async fn searches_answer_throughout_and_the_work_resumes_after_a_restart() {
    let (clerk, database) = (stand_in(12).await, released_database().await);
    let (app, ada) = serve(&clerk, &database).await;
    let still_answers = async |ada: &Caller| {
        for (q, id) in [
            ("dan@example.com", DAN),
            ("dan sample", DAN),
            ("کریم", SAMUEL),
            ("s.a.m@bücher.example", SAMUEL),
        ] {
            assert_eq!(ada.find(&[("q", q)]).await, [id], "{q}");
        }
    };
    still_answers(&ada).await;
    assert!(
        staffroom_domain::mirror::reindex_some(&app.db, 5)
            .await
            .unwrap()
    );
    still_answers(&ada).await;
    assert!(
        ada.find(&[("q", "كريم")]).await.is_empty(),
        "not reached yet"
    );
    let namesake = clerk.create_user(json!({"first_name": "کریم"}));
    mirror::refresh(&app, staffroom::clerk::Lane::Staff, &namesake)
        .await
        .unwrap();
    assert_eq!(ada.find(&[("q", "کریم")]).await, [&*namesake, SAMUEL]);
    let partial = [("action", "ban"), ("filter", "?q=کریم")];
    assert_eq!(
        ada.call("preview_bulk", &partial).await.verdict(),
        "409 CONFLICT"
    );
    clerk.delete_user(&namesake);
    mirror::refresh(&app, staffroom::clerk::Lane::Staff, &namesake)
        .await
        .unwrap();
    let halfway = progress(&app.db).await;
    app.shutdown.cancel();

    let (app, ada) = serve(&clerk, &database).await;
    assert!(halfway["users_from"].as_i64() > Some(0));
    // Seven users are left, so one step from the start would not reach the last.
    assert!(
        staffroom_domain::mirror::reindex_some(&app.db, 7)
            .await
            .unwrap()
    );
    for q in ["كريم", "@bücher"] {
        assert_eq!(ada.find(&[("q", q)]).await, [SAMUEL], "{q}");
    }
    staffroom_domain::mirror::keep_reindexing(app.clone()).await;
    ada.ok("preview_bulk", &partial).await;
    still_answers(&ada).await;
    let log = ada.ok("list_audit_log", &[("q", "ticket 4711")]).await;
    assert_eq!(log["rows"][0]["seq"], 1);
    let stale = sql!(
        "SELECT COUNT(*) FROM user_facets WHERE facet = ?",
        Facet::Word("کریم").id()
    );
    assert_eq!(app.db.count(stale).await.unwrap(), 0);
    let near = ada.ok("list_users", &[("q", "كريمم")]).await;
    assert_eq!(near["near"][0]["id"], SAMUEL);
    let health: mirror::Health = app.db.state().await.unwrap();
    assert!(
        health.sweep.is_some(),
        "only Clerk has the further identifiers"
    );
    app.shutdown.cancel();
}

#[tokio::test]
async fn the_server_does_it_by_itself_and_fetches_the_further_identifiers() {
    let (clerk, database) = (stand_in(12).await, released_database().await);
    let db = Db::open(&database.url).await.unwrap();
    // The same record as before, of which the released version kept less.
    let mirrored = mirror::find(&db, CLEO).await.unwrap().unwrap();
    let wallets = json!([{"web3_wallet": "0xab12cd34"}]);
    clerk.update_user(
        CLEO,
        json!({"web3_wallets": wallets, "updated_at": mirrored.updated_at}),
    );
    let server = Server::start(&clerk, &database, &[]).await;
    let ada = server.signed_in(&clerk, ADA);
    let done = json!({"users_from": null, "entries_from": null});
    eventually("re-indexed", async || progress(&db).await == done).await;
    eventually("swept", async || {
        ada.find(&[("q", "0xab12cd34")]).await == [CLEO]
    })
    .await;
    let timeline = ada.ok("get_timeline", &[("user_id", CLEO)]).await;
    assert!(
        !timeline.to_string().contains("connected accounts"),
        "{timeline}"
    );
}
