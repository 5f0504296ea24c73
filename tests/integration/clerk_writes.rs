//! The audit wrapper for writes to Clerk: lost replies and recovery, for every kind of write.

use std::collections::BTreeMap;
use std::sync::Mutex;

use async_trait::async_trait;
use serde::{Deserialize, Serialize};
use staffroom_domain::access::{AuditContext, Call, Checked, ClerkWrite, recover};
use staffroom_domain::worker::recover_open_intents;
use staffroom_model::{Action, AppError, AppResult, ErrorCode};
use staffroom_platform::audit::{Entry, open_intents};
use staffroom_platform::clerk;

use crate::support::*;

/// How many times each sample thing has been created. It plays Clerk's part.
static CREATED: Mutex<BTreeMap<String, u32>> = Mutex::new(BTreeMap::new());

/// Creates a sample thing. The variant says what becomes of the request.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
enum CreateThing {
    Answered,
    ReplyLost,
    TimedOut,
}

fn times_created(name: &str) -> u32 {
    CREATED.lock().unwrap().get(name).copied().unwrap_or(0)
}

fn create_at_clerk(name: &str) {
    *CREATED.lock().unwrap().entry(name.to_owned()).or_default() += 1;
}

#[async_trait]
impl ClerkWrite for CreateThing {
    type Record = Option<String>;
    type FollowUp = Checked;

    async fn fetch(&self, call: Call<'_>) -> clerk::Result<Option<Self::Record>> {
        Ok(Some(
            (times_created(call.target) > 0).then(|| format!("thing_{}", call.target)),
        ))
    }

    async fn send(&self, call: Call<'_>, _: &Self::Record) -> clerk::Result<Option<Self::Record>> {
        if *self == Self::TimedOut {
            return Err(clerk::Error::TimedOut);
        }
        create_at_clerk(call.target);
        if *self == Self::ReplyLost {
            return Err(clerk::Error::Garbled("the connection broke".to_owned()));
        }
        self.fetch(call).await
    }

    fn is_shown_by(&self, record: Option<&Self::Record>) -> bool {
        record.is_some_and(Option::is_some)
    }

    fn before(&self, _: &Self::Record) -> Value {
        self.after()
    }

    fn after(&self) -> Value {
        json!({"exists": true})
    }

    fn missing(&self) -> AppError {
        AppError::no_such_organization()
    }

    fn created_id(&self, id: &Self::Record) -> Option<String> {
        id.clone()
    }
}

async fn create(site: &Site, name: &str, write: CreateThing) -> AppResult<()> {
    let entry = Entry::new(Action::SyncUsers)
        .organization("org_sample")
        .reason("A test");
    let operator = AuditContext::operator(&site.app);
    operator
        .write_checked(entry, name, Ok(write), |_| Ok(()))
        .await
}

async fn outcomes(site: &Site) -> Vec<String> {
    column(&site.entries_of("sync_users").await, "/outcome")
}

#[tokio::test]
async fn a_creation_is_made_once_between_its_two_entries_even_if_the_reply_is_lost() {
    for (name, write) in [
        ("plain", CreateThing::Answered),
        ("lost", CreateThing::ReplyLost),
    ] {
        let site = Site::start().await;
        create(&site, name, write).await.unwrap();
        assert_eq!(times_created(name), 1);
        assert_eq!(outcomes(&site).await, ["intent", "success"]);
        let outcome = site.last_entry().await;
        assert_eq!(outcome["target_id"], "org_sample");
        assert!(outcome.to_string().contains(&format!("thing_{name}")));
        assert_eq!(site.count("open_intents").await, 0);
    }
}

#[tokio::test]
async fn an_unconfirmed_creation_blocks_a_repeat_until_recovery_finds_out() {
    for (name, lands, outcome) in [("late", true, "success"), ("never", false, "failure")] {
        let site = Site::start().await;
        let unconfirmed = create(&site, name, CreateThing::TimedOut)
            .await
            .unwrap_err();
        assert_eq!(unconfirmed.code, ErrorCode::Unconfirmed);
        let repeat = create(&site, name, CreateThing::Answered)
            .await
            .unwrap_err();
        assert_eq!(repeat.code, ErrorCode::Conflict);
        if lands {
            create_at_clerk(name);
        }
        site.sql("UPDATE open_intents SET settle_after = 0").await;
        recover_open_intents(&site.app).await;
        assert_eq!(
            site.count("open_intents").await,
            1,
            "it is not a user's write"
        );
        let abandoned = open_intents::abandoned(&site.app.db).await.unwrap();
        recover::<CreateThing>(&site.app, &abandoned[0]).await;
        assert_eq!(outcomes(&site).await, ["intent", "denied", outcome]);
        assert_eq!(site.count("open_intents").await, 0);
    }
}

#[tokio::test]
async fn a_revoke_that_was_never_sent_is_no_success_just_because_the_flag_is_clear() {
    let site = Site::with_users(4).await;
    site.clerk.add_fault(Fault::on(CLEO, Effect::Hang));
    let operator = AuditContext::operator(&site.app);
    // Dropping the write leaves its intent open, as a crash would.
    tokio::select! {
        result = staffroom::team::revoke(&operator, CLEO, "A test") => panic!("{result:?}"),
        () = eventually("the call", async || site.calls_to(CLEO) > 0) => {}
    }
    site.clerk.clear_faults();

    site.sql("UPDATE open_intents SET settle_after = 0").await;
    recover_open_intents(&site.app).await;

    let entries = site.entries_of("revoke_staff_access").await;
    assert_eq!(column(&entries, "/outcome"), ["intent", "failure"]);
}

/// Each write to something other than a user's own record, and the call that makes it.
#[rustfmt::skip]
const WRITES: [(&str, &str, &str); 16] = [
    ("create_invitation", "POST", "/v1/invitations"),
    ("resend_invitation", "POST", "/v1/invitations"),
    ("revoke_invitation", "POST", "/revoke"),
    ("invite_from_waitlist", "POST", "/invite"),
    ("reject_from_waitlist", "POST", "/reject"),
    ("revoke_organization_invitation", "POST", "/revoke"),
    ("update_profile", "PATCH", "/users/"),
    ("remove_profile_image", "DELETE", "/profile_image"),
    ("remove_identifier", "DELETE", "/phone_numbers/"),
    ("add_organization_member", "POST", "/memberships"),
    ("change_organization_role", "PATCH", "/memberships"),
    ("remove_organization_member", "DELETE", "/memberships"),
    ("invite_to_organization", "POST", "/invitations"),
    ("update_organization", "PATCH", "/organizations/"),
    ("delete_organization", "DELETE", "/organizations/"),
    ("add_restriction", "POST", "/blocklist"),
];

async fn outcomes_of(site: &Site, request: &Reply, action: &str) -> Vec<String> {
    let mut entries = site.entries_of(action).await;
    entries.retain(|entry| entry["request_id"] == request.header("x-request-id"));
    column(&entries, "/outcome")
}

#[tokio::test]
async fn every_write_whose_reply_is_lost_is_made_once() {
    let site = Site::with(surface::setup()).await;
    let functions = site.functions().await;
    for (name, method, path) in WRITES {
        let function = functions.iter().find(|one| one.name == name).unwrap();
        site.clerk.clear_calls();
        site.clerk
            .add_fault(Fault::on(path, Effect::LoseReply).method(method).times(1));
        let reply = site.ada().call(name, &function.arguments).await;
        assert_eq!(reply.status, 200, "{name}: {}", reply.body);
        assert_eq!(
            outcomes_of(&site, &reply, name).await,
            ["intent", "success"],
            "{name}"
        );
        let sent = 1 + usize::from(name == "resend_invitation");
        assert_eq!(
            site.clerk_writes().len(),
            sent,
            "{name}: {:?}",
            site.clerk_writes()
        );
    }
}

#[tokio::test]
async fn every_write_left_in_doubt_is_settled_by_what_clerk_shows() {
    let site = Site::with(surface::setup()).await;
    let functions = site.functions().await;
    for (name, method, path) in WRITES {
        let function = functions.iter().find(|one| one.name == name).unwrap();
        for (effect, outcome) in [
            (Effect::Html(502), "failure"),
            (Effect::LoseReply, "success"),
        ] {
            site.clerk.clear_calls();
            site.clerk.add_fault(Fault::on(path, effect).method(method));
            let ada = site.ada();
            // Clerk goes down just after the write, so its effect cannot be read back.
            let outage = async {
                while site.clerk_writes().is_empty() {
                    tokio::task::yield_now().await;
                }
                site.clerk
                    .add_fault(Fault::on("/v1/", Effect::Status(401)).method("GET"));
            };
            let (reply, ()) = tokio::join!(ada.call(name, &function.arguments), outage);
            assert_eq!(reply.verdict(), "503 UNCONFIRMED", "{name}");
            site.clerk.clear_faults();
            site.sql("UPDATE open_intents SET settle_after = 0").await;
            recover_open_intents(&site.app).await;
            eventually(name, async || site.count("open_intents").await == 0).await;
            assert_eq!(
                outcomes_of(&site, &reply, name).await,
                ["intent", outcome],
                "{name}"
            );
            let entry = site.entries_of(name).await.pop().unwrap();
            assert!(entry["details"]["before"].is_object(), "{entry}");
        }
    }
}

#[tokio::test]
async fn a_removal_that_was_never_sent_is_no_success_just_because_the_thing_is_absent() {
    let site = Site::with_users(4).await;
    site.clerk
        .add_fault(Fault::on("/blocklist", Effect::Hang).times(1));
    let ada = site.ada();
    let arguments = [
        ("list", "block"),
        ("id", "blid_unknown"),
        ("reason", "A test"),
    ];
    tokio::select! {
        reply = ada.call("remove_restriction", &arguments) => panic!("{reply:?}"),
        () = eventually("the call", async || site.calls_to("/blocklist") > 0) => {}
    }
    // Another replica, which finds the intent abandoned.
    let mut config = site.app.config.clone();
    config.database_url = site.database.url.clone();
    let other = staffroom::app::App::open(config).await.unwrap();
    eventually("recovery", async || {
        site.sql("UPDATE open_intents SET settle_after = 0").await;
        recover_open_intents(&other).await;
        site.count("open_intents").await == 0
    })
    .await;
    let entries = site.entries_of("remove_restriction").await;
    assert_eq!(column(&entries, "/outcome"), ["intent", "failure"]);
    assert!(entries[1]["details"]["settled"].is_string());
}
