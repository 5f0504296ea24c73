//! The database down, locked or full.

use staffroom::audit::{self, Verdict};
use staffroom::db::Db;

use crate::support::*;

async fn assert_refuses(site: &Site, message: &str) {
    let ada = site.ada();
    let arguments = [("user_id", DAN), ("reason", "Spam")];
    let (write, page) = tokio::join!(ada.call("ban_user", &arguments), ada.get("/staff/users"));
    assert!(
        write.verdict() == "503 DATABASE_UNAVAILABLE" && write.body.contains("The database"),
        "{write:?}"
    );
    assert!(page.status == 503 && !page.body.contains("dan@example.com"));
    assert!(
        write.body.contains(message) && page.body.contains(message),
        "{}",
        write.body
    );
    assert_eq!(site.calls_to("/ban"), 0);
    assert_eq!(
        site.signed_in(DAN).get("/staff").await,
        site.stranger().get("/nowhere").await
    );
}

async fn assert_recovers(site: &Site) {
    assert_eq!(site.ada().act("ban_user", DAN).await, "200");
    assert!(matches!(
        audit::verify(&site.app.db).await.unwrap(),
        Verdict::Intact { .. }
    ));
}

#[tokio::test]
async fn down() {
    let site = Site::start().await;
    site.database.set_down(&site.app.db, true).await;
    assert_refuses(&site, "is not answering").await;
    assert_eq!(
        [
            site.stranger().get("/healthz").await.status,
            site.stranger().get("/readyz").await.status
        ],
        [200, 503]
    );
    site.database.set_down(&site.app.db, false).await;
    assert_recovers(&site).await;
    assert_eq!(site.stranger().get("/readyz").await.status, 200);
}

#[tokio::test]
async fn locked() {
    let site = Site::start().await;
    let other_program = Db::open(&site.database.url).await.unwrap();
    let lock = other_program.write().await.unwrap();
    assert_refuses(&site, "is locked").await;
    drop(lock);
    assert_recovers(&site).await;
}

#[tokio::test]
async fn full() {
    let site = Site::start().await;
    site.database.set_full(&site.app.db, true).await;
    // Uses up what room is left in pages that SQLite already has.
    eventually("no room", async || {
        site.ada().call("get_shell", NO_ARGUMENTS).await.status == 503
    })
    .await;
    assert_refuses(&site, "is full").await;
    site.database.set_full(&site.app.db, false).await;
    assert_recovers(&site).await;
}

#[tokio::test]
async fn failing_between_intent_and_outcome() {
    let site = Site::start().await;
    site.clerk
        .add_fault(Fault::on("/ban", Effect::Delay(1_500)));
    let ada = site.ada();
    let break_it = async {
        eventually("the intent", async || site.count("open_intents").await == 1).await;
        site.database.set_audit_failing(&site.app.db, true).await;
    };
    let (reply, ()) = tokio::join!(
        ada.call("ban_user", &[("user_id", DAN), ("reason", "Spam")]),
        break_it
    );
    assert!(
        reply.verdict() == "503 UNCONFIRMED" && reply.body.contains("Clerk made this change"),
        "{reply:?}"
    );
    site.database.set_audit_failing(&site.app.db, false).await;
    eventually("settling", async || {
        column(&site.entries().await, "/outcome") == ["intent", "success"]
    })
    .await;
}
