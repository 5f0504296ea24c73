//! The audit wrapper for writes to Clerk, with a target that is no user and does not exist yet.

use std::collections::BTreeMap;
use std::sync::Mutex;

use async_trait::async_trait;
use serde::{Deserialize, Serialize};
use staffroom_domain::access::{AuditContext, Call, ClerkWrite, recover};
use staffroom_domain::worker::recover_open_intents;
use staffroom_model::{Action, AppError, AppResult, ErrorCode};
use staffroom_platform::audit::Entry;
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
    type Record = String;
    type FollowUp = ();

    async fn fetch(&self, call: Call<'_>) -> clerk::Result<Option<String>> {
        Ok((times_created(call.target) > 0).then(|| format!("thing_{}", call.target)))
    }

    async fn send(&self, call: Call<'_>) -> clerk::Result<Option<String>> {
        if *self == Self::TimedOut {
            return Err(clerk::Error::TimedOut);
        }
        create_at_clerk(call.target);
        if *self == Self::ReplyLost {
            return Err(clerk::Error::Garbled("the connection broke".to_owned()));
        }
        self.fetch(call).await
    }

    fn is_shown_by(&self, record: Option<&String>) -> bool {
        record.is_some()
    }

    fn before(&self, _: &String) -> Value {
        self.after()
    }

    fn after(&self) -> Value {
        json!({"exists": true})
    }

    fn missing(&self) -> Option<AppError> {
        None
    }

    fn created_id(&self, id: &String) -> Option<String> {
        Some(id.clone())
    }
}

async fn create(site: &Site, name: &str, write: CreateThing) -> AppResult<()> {
    let entry = Entry::new(Action::SyncUsers)
        .resource("org_sample")
        .reason("A test");
    let operator = AuditContext::operator(&site.app);
    operator
        .write_to_clerk(entry, name, Ok(write), |tx, _| async { Ok((tx, ())) })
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
        recover::<CreateThing>(&site.app).await;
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
