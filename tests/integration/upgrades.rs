//! Databases made by other versions. `tests/fixtures/README.md` says how those here were made.

use staffroom::db::Db;

use crate::support::process::{command, output};
use crate::support::*;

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
