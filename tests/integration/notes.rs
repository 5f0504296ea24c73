//! Striking out a note.

use crate::support::*;

async fn strike(caller: &Caller, user_id: &str, note_id: &str, reason: &str) -> String {
    let arguments = [
        ("user_id", user_id),
        ("note_id", note_id),
        ("reason", reason),
    ];
    caller.call("strike_note", &arguments).await.verdict()
}

async fn newest(caller: &Caller, user_id: &str) -> Value {
    caller.ok("list_notes", &[("user_id", user_id)]).await["rows"][0].take()
}

#[tokio::test]
async fn a_struck_note_stays_on_the_page_in_the_export_and_in_the_log() {
    let site = Site::start().await;
    let (ada, ben) = (site.ada(), site.signed_in(BEN));
    let id = ben.add_note(DAN, "Owes us money").await;

    assert_eq!(strike(&ada, DAN, &id, " ").await, "400 INVALID_INPUT");
    assert_eq!(strike(&ada, CLEO, &id, "Wrong").await, "404 NOT_FOUND");
    assert_eq!(newest(&ada, DAN).await["struck"], Value::Null);
    assert_eq!(strike(&ada, DAN, &id, "<b>Wrong</b> customer").await, "200");
    assert_eq!(strike(&ben, DAN, &id, "Again").await, "409 NO_CHANGE");

    let note = newest(&ben, DAN).await;
    assert_eq!(note["text"], "Owes us money");
    assert_eq!(note["struck"]["by"], "ada@do.dev");
    assert_eq!(note["may_strike"], false);
    let page = ben.get(&format!("/staff/users/{DAN}")).await.body;
    assert!(page.contains("<s>Owes us money<") && page.contains("&lt;b&gt;Wrong"));
    let export = ada.ok("export_user", &[("user_id", DAN)]).await;
    assert_eq!(export["notes"][0]["text"], "Owes us money");
    assert_eq!(
        export["notes"][0]["struck_out"]["reason"],
        "<b>Wrong</b> customer"
    );
    let entry = &site.successes("strike_note", 1).await[0];
    assert_eq!(entry["reason"], "<b>Wrong</b> customer");
    assert_eq!(entry["details"]["before"]["note"], "Owes us money");
}

#[tokio::test]
async fn support_strikes_only_their_own_notes_and_only_while_they_may_write() {
    let site = Site::start().await;
    let sam_id = site.add_member("sam", "support").await;
    let sam = site.signed_in(&sam_id);
    let adas = site.ada().add_note(DAN, "Ada's").await;
    assert_eq!(newest(&sam, DAN).await["may_strike"], false);
    assert_eq!(strike(&sam, DAN, &adas, "No").await, "403 FORBIDDEN");

    let own = sam.add_note(DAN, "Sam's").await;
    assert_eq!(newest(&sam, DAN).await["may_strike"], true);
    site.set_role(&sam_id, "viewer").await;
    assert_eq!(strike(&sam, DAN, &own, "Typo").await, "403 FORBIDDEN");
    site.set_role(&sam_id, "support").await;
    assert_eq!(strike(&sam, DAN, &own, "Typo").await, "200");
}

#[tokio::test]
async fn an_admin_does_not_strike_what_a_colleague_wrote_about_them() {
    let site = Site::start().await;
    let ada = site.ada();
    let bens = site.signed_in(BEN).add_note(ADA, "Shared her laptop").await;
    assert_eq!(strike(&ada, ADA, &bens, "Untrue").await, "403 SELF_ACTION");

    let own = ada.add_note(ADA, "On leave").await;
    assert_eq!(strike(&ada, ADA, &own, "Back again").await, "200");
}

#[tokio::test]
async fn an_erasure_takes_the_person_out_of_the_reason_too() {
    let site = Site::start().await;
    let ada = site.ada();
    let id = ada.add_note(CLEO, "Asked for a refund").await;
    assert_eq!(
        strike(&ada, CLEO, &id, "That was dan@example.com instead").await,
        "200"
    );

    let erasure = site.run(&["audit", "erase", "--user", DAN]).await;

    assert!(erasure.success, "{}", erasure.text);
    let note = newest(&ada, CLEO).await;
    assert_eq!(note["text"], "Asked for a refund");
    assert_eq!(note["struck"]["reason"], "That was [erased] instead");
}
