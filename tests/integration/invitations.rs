//! Invitations, the waitlist, and Clerk's hourly limit.

use staffroom::clock::now_ms;

use crate::support::*;

const REASON: (&str, &str) = ("reason", "A test");
const CREATE: &str = "POST /v1/invitations";

async fn invite(site: &Site, email: &str) -> Reply {
    site.ada()
        .call("create_invitation", &[("email", email), REASON])
        .await
}

async fn on(site: &Site, function: &str, id: &str) -> Reply {
    site.ada().call(function, &[("id", id), REASON]).await
}

async fn page(site: &Site) -> Value {
    site.ada().ok("list_invitations", NO_ARGUMENTS).await["available"].take()
}

fn addresses(count: usize) -> String {
    Vec::from_iter((0..count).map(|n| format!("guest{n}@example.org"))).join("\n")
}

/// Makes it so that Staffroom has sent this many in the last hour, and has the queue look again.
async fn set_sent(site: &Site, count: usize) {
    let used = |count| json!({"sent": vec![now_ms(); count], "paused_until": 0});
    let usage = json!({"application": used(count), "organizations": used(0)});

    site.sql(&format!(
        "INSERT INTO state (name, value) VALUES ('invitation_limits', '{usage}')
        ON CONFLICT (name) DO UPDATE SET value = excluded.value"
    ))
    .await;
    site.sql("UPDATE jobs SET run_at = 1 WHERE subject = 'invitations'")
        .await;
}

async fn queued_in_state(site: &Site, state: &str) -> u64 {
    let select = staffroom::sql!(
        "SELECT COUNT(*) FROM queued_invitations WHERE state = ?",
        state
    );
    site.app.db.count(select).await.unwrap()
}

/// Waits until the queue's job has gone to sleep for the hourly limit.
async fn queue_waits(site: &Site) {
    let select = || {
        staffroom::sql!(
            "SELECT COUNT(*) FROM jobs WHERE subject = 'invitations' AND run_at > ?",
            now_ms() + 600_000
        )
    };
    eventually("the queue waits", async || {
        site.app.db.count(select()).await.unwrap() == 1
    })
    .await;
}

#[tokio::test]
async fn one_address_is_invited_once_and_never_a_user() {
    let site = Site::with_users(4).await;
    for (email, verdict) in [
        ("Pat <PAT@example.org>", "200"),
        ("pat@example.org", "409 NO_CHANGE"),
        // Clerk's search for this finds pat@ too.
        ("at@example.org", "200"),
        ("dan@example.com", "409 NO_CHANGE"),
        ("pat", "400 INVALID_INPUT"),
        ("a@example.org, b@example.org", "400 INVALID_INPUT"),
    ] {
        assert_eq!(invite(&site, email).await.verdict(), verdict, "{email}");
    }
    assert_eq!(site.clerk_writes(), [CREATE, CREATE]);
    assert_eq!(page(&site).await["sent"]["allowance"]["left"], 98);

    let intent = site.entries_of("create_invitation").await.remove(0);
    let row = site
        .ada()
        .ok("get_audit_entry", &[("seq", &intent["seq"].to_string())])
        .await;
    assert_eq!(row["outcome"], "success");
}

#[tokio::test]
async fn either_shape_of_list_is_searched_and_filtered() {
    let site = Site::with_users(4).await;
    for lists_as_bare_arrays in [false, true] {
        site.clerk.set_quirks(Quirks {
            lists_as_bare_arrays,
            ..Quirks::default()
        });
        for (query, found) in [
            (
                ("q", "mailto:Beta.Tester@example.org"),
                "beta.tester@example.org",
            ),
            (("status", "revoked"), "mistyped.adress@example.org"),
        ] {
            let list = site.ada().ok("list_invitations", &[query]).await;
            assert_eq!(
                column(
                    list["available"]["sent"]["list"]["page"]["rows"]
                        .as_array()
                        .unwrap(),
                    "/email"
                ),
                [found]
            );
        }
    }
    assert_eq!(
        site.ada()
            .call("list_waitlist", &[("status", "revoked")])
            .await
            .verdict(),
        "400 INVALID_INPUT"
    );
}

#[tokio::test]
async fn sending_again_keeps_the_metadata_and_never_leaves_them_uninvited() {
    let site = Site::with_users(4).await;
    let pending = async || {
        site.listed_at_clerk("/invitations?status=pending&query=beta.tester")
            .await
    };
    site.clerk.add_fault(
        Fault::on("/v1/invitations", Effect::Status(402))
            .method("POST")
            .times(1),
    );
    assert_eq!(
        on(&site, "resend_invitation", INVITATIONS[0])
            .await
            .verdict(),
        "422 CLERK_REFUSED"
    );
    assert_eq!(column(&pending().await, "/id"), [INVITATIONS[0]]);

    assert_eq!(
        on(&site, "resend_invitation", INVITATIONS[0])
            .await
            .verdict(),
        "200"
    );
    let [new] = &pending().await[..] else {
        panic!("one is pending")
    };
    assert!(new["id"] != INVITATIONS[0] && new["public_metadata"] == json!({"plan": "beta"}));
    for (function, id, verdict) in [
        ("resend_invitation", INVITATIONS[0], "403 NOT_ELIGIBLE"),
        ("revoke_invitation", INVITATIONS[0], "409 NO_CHANGE"),
        // The search for this finds invitations by their address.
        ("revoke_invitation", "example", "404 NOT_FOUND"),
        (
            "revoke_invitation",
            "../users/user_sample_dan/ban?",
            "400 INVALID_INPUT",
        ),
    ] {
        assert_eq!(
            on(&site, function, id).await.verdict(),
            verdict,
            "{function} {id}"
        );
    }
}

#[tokio::test]
async fn a_waitlist_entry_is_decided_once() {
    let site = Site::with_users(4).await;
    let [admitted, rejected] = WAITLIST_ENTRIES;
    for (function, id, verdict) in [
        ("invite_from_waitlist", admitted, "200"),
        ("reject_from_waitlist", admitted, "409 NO_CHANGE"),
        ("reject_from_waitlist", rejected, "200"),
        ("invite_from_waitlist", rejected, "409 NO_CHANGE"),
    ] {
        assert_eq!(
            on(&site, function, id).await.verdict(),
            verdict,
            "{function} {id}"
        );
    }
    let entry = site.successes("invite_from_waitlist", 1).await.remove(0);
    assert_eq!(
        entry["details"]["before"],
        json!({"email": "keen.visitor@example.org", "status": "pending"})
    );
}

#[tokio::test]
async fn at_the_limit_nothing_is_sent_and_the_page_says_until_when() {
    let site = Site::with_users(4).await;
    set_sent(&site, 99).await;
    assert_eq!(invite(&site, "last@example.org").await.verdict(), "200");
    site.clerk.clear_calls();
    for reply in [
        invite(&site, "next@example.org").await,
        on(&site, "resend_invitation", INVITATIONS[0]).await,
        on(&site, "invite_from_waitlist", WAITLIST_ENTRIES[0]).await,
    ] {
        assert!(
            reply.status == 429 && reply.body.contains("61 minutes"),
            "{}",
            reply.body
        );
    }
    assert_eq!(site.clerk_writes(), [""; 0]);
    assert!(
        site.ada()
            .get("/staff/invitations")
            .await
            .body
            .contains("is used up. The next can be sent on")
    );
}

#[tokio::test]
async fn a_limit_that_the_application_used_up_is_hit_once_and_holds_up_no_sync() {
    let site = Site::with_users(4).await;
    for n in 0..100 {
        site.clerk_api(
            "POST",
            "/invitations",
            json!({"email_address": format!("app{n}@example.org")}),
        )
        .await;
    }
    site.clerk.clear_calls();
    for _ in 0..2 {
        let reply = invite(&site, "pat@example.org").await;
        assert!(
            reply.status == 429 && reply.body.contains(" minutes"),
            "{}",
            reply.body
        );
    }
    assert_eq!(site.clerk_writes(), [CREATE]);
    assert_eq!(page(&site).await["sent"]["allowance"]["left"], 0);
    tokio::time::timeout(std::time::Duration::from_secs(60), site.sweep())
        .await
        .unwrap();
}

#[tokio::test]
async fn a_list_waits_out_the_limit_and_leaves_room_for_single_tickets() {
    let site = Site::with_users(4).await;
    let support = site.add_member("sam", "support").await;
    set_sent(&site, 87).await;
    let list = format!(
        "Name,Email\nDan,dan@example.com\n{}",
        addresses(5).replace("guest", "A,guest")
    );
    site.signed_in(&support)
        .ok("queue_invitations", &[("list", &list), REASON])
        .await;
    queue_waits(&site).await;
    let batch = page(&site).await["batches"][0].take();
    assert_eq!([&batch["sent"], &batch["waiting"]], [3, 2]);
    assert_eq!(batch["unsent"][0][1], json!(["dan@example.com"]));
    assert_eq!(invite(&site, "ticket@example.org").await.verdict(), "200");

    set_sent(&site, 0).await;
    let mut entries = site.successes("create_invitation", 6).await;
    entries.retain(|entry| {
        entry["request_id"] == "invitations-1" && entry["actor_id"] == support.as_str()
    });
    assert_eq!((entries.len(), site.clerk_writes().len()), (5, 6));

    site.sql("UPDATE invitation_batches SET created_at = 1")
        .await;
    eventually("the list is forgotten", async || {
        set_sent(&site, 0).await;
        site.count("queued_invitations").await + site.count("sponsors").await == 0
    })
    .await;
}

#[tokio::test]
async fn a_list_with_a_bad_line_or_too_many_is_refused_whole() {
    let site = Site::with_users(4).await;
    for (list, verdict) in [
        (
            "a@example.org\nb@example\nc@example.org",
            "400 INVALID_INPUT",
        ),
        ("a@example.org\nuser_sample_dan", "400 INVALID_INPUT"),
        (&addresses(1_001), "413 TOO_LARGE"),
    ] {
        let reply = site
            .ada()
            .call("queue_invitations", &[("list", list), REASON])
            .await;
        assert_eq!(reply.verdict(), verdict, "{}", reply.body);
    }
    assert_eq!(site.count("queued_invitations").await, 0);
}

#[tokio::test]
async fn a_list_stops_when_cancelled_or_when_its_owner_loses_the_role() {
    let site = Site::with_users(4).await;
    let support = site.add_member("sam", "support").await;
    set_sent(&site, 100).await;
    for owner in [ADA, &support] {
        site.signed_in(owner)
            .ok("queue_invitations", &[("list", &addresses(3)), REASON])
            .await;
    }
    let reply = site
        .signed_in(&support)
        .call("cancel_invitations", &[("id", "1"), REASON])
        .await;
    assert_eq!(reply.verdict(), "403 FORBIDDEN");
    assert_eq!(on(&site, "cancel_invitations", "1").await.verdict(), "200");
    site.set_role(&support, "viewer").await;
    site.set_role(&support, "support").await;
    eventually("both lists stop", async || {
        set_sent(&site, 0).await;
        queued_in_state(&site, "unsent").await == 6
    })
    .await;
    assert_eq!(site.clerk_writes(), [""; 0]);
}

#[tokio::test]
async fn an_invitee_is_erased_by_their_address() {
    let site = Site::start().await;
    let (ada, email) = (site.ada(), "zebulon@mail.test");
    invite(&site, "Zebulon <ZEBULON@mail.test>").await;
    invite(&site, "other@mail.test").await;
    let list = ada.ok("list_invitations", &[("q", "zebul")]).await;
    on(
        &site,
        "resend_invitation",
        list["available"]["sent"]["list"]["page"]["rows"][0]["id"]
            .as_str()
            .unwrap(),
    )
    .await;
    let to_bakery = [
        ("organization_id", BAKERY),
        ("email", email),
        ("role", "org:member"),
        REASON,
    ];
    ada.ok("invite_to_organization", &to_bakery).await;
    ada.ok(
        "add_restriction",
        &[("list", "allow"), ("identifier", email), REASON],
    )
    .await;
    let entry = site
        .clerk_api("POST", "/waitlist_entries", json!({"email_address": email}))
        .await;
    ada.ok(
        "reject_from_waitlist",
        &[
            ("id", entry["id"].as_str().unwrap()),
            ("reason", "Zebul is a competitor"),
        ],
    )
    .await;
    set_sent(&site, 100).await;
    ada.ok(
        "queue_invitations",
        &[
            ("list", "zebulon@mail.test\nkept@mail.test"),
            ("reason", "Asked by zebulon@mail.test"),
        ],
    )
    .await;

    let run = site.run(&["audit", "erase", "--email", email]).await;
    assert!(
        run.success && !run.text.contains("other users"),
        "{}",
        run.text
    );
    let stored = site.database.contents(&site.app.db).await.to_lowercase();
    assert!(
        !stored.contains("zebul")
            && stored.contains("other@mail.test")
            && stored.contains("kept@mail.test")
    );
    assert!(site.run(&["audit", "verify"]).await.success);
}

#[tokio::test]
async fn erasing_an_invitee_leaves_a_longer_address_in_the_queue() {
    let site = Site::with_users(4).await;
    set_sent(&site, 100).await;
    let list = "smith@mail.test\njohn.smith@mail.test\nsmith@mail.test.example";
    site.ada()
        .ok("queue_invitations", &[("list", list), REASON])
        .await;
    let run = site
        .run(&[
            "audit",
            "erase",
            "--email",
            "smith@mail.test",
            "--no-rewrite",
        ])
        .await;
    assert!(run.success, "{}", run.text);
    assert_eq!(queued_in_state(&site, "waiting").await, 2);
}

#[tokio::test]
async fn a_locked_owner_or_a_failing_address_holds_up_nobody_and_a_ticket_goes_first() {
    let site = Site::with_users(4).await;
    let locked = site.add_member("sam", "support").await;
    set_sent(&site, 100).await;
    for (owner, list) in [
        (locked.as_str(), "a@locked.test\nb@locked.test"),
        (ADA, "failing@example.org\nfine@example.org"),
        (BEN, "ticket@example.org"),
    ] {
        site.signed_in(owner)
            .ok("queue_invitations", &[("list", list), REASON])
            .await;
    }
    site.announced(|clerk| clerk.update_user(&locked, json!({"locked": true})))
        .await;
    site.clerk
        .add_fault(Fault::on("failing", Effect::Status(500)));
    eventually("the others are sent", async || {
        set_sent(&site, 0).await;
        queued_in_state(&site, "sent").await == 2
    })
    .await;
    let sent = column(
        &site.successes("create_invitation", 2).await,
        "/details/email",
    );
    assert_eq!(sent, ["ticket@example.org", "fine@example.org"]);
    assert_eq!(queued_in_state(&site, "waiting").await, 3);
}
