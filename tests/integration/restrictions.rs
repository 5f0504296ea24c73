//! The blocklist and the allowlist.

use crate::support::*;

const REASON: (&str, &str) = ("reason", "A test");

async fn add(site: &Site, list: &str, identifier: &str) -> Reply {
    site.ada()
        .call(
            "add_restriction",
            &[("list", list), ("identifier", identifier), REASON],
        )
        .await
}

async fn look_up(site: &Site, list: &str, q: &str) -> Value {
    site.ada()
        .ok("list_restrictions", &[("list", list), ("q", q)])
        .await["available"]
        .take()
}

#[tokio::test]
async fn the_preview_counts_by_clerks_rules_and_links_to_exactly_those_users() {
    let site = Site::with_users(4).await;
    for email in [
        "al@spam.test",
        "al+1@spam.test",
        "a.l@spam.test",
        "val@spam.test",
        "al@mail.spam.test",
        "al@nospam.test",
    ] {
        site.add_user(json!({"email": email})).await;
    }
    site.add_user(json!({"phone_numbers": [identifier("idn_phone", "+12025550111", true)]}))
        .await;
    for (typed, written, users) in [
        ("Spam.test", "*@spam.test", 4),
        ("*@*.spam.test", "*@*.spam.test", 1),
        ("al@spam.test", "al@spam.test", 2),
        ("+1 (202) 555-0111", "+12025550111", 1),
    ] {
        let preview = look_up(&site, "block", typed).await["preview"].take();
        assert_eq!(
            (&preview["identifier"], &preview["users"]),
            (&json!(written), &json!(users))
        );
        let (name, value) =
            form_urlencoded::parse(preview["users_query"].as_str().unwrap().as_bytes())
                .next()
                .unwrap();
        assert_eq!(
            site.ada().find(&[(&name, &value)]).await.len(),
            users,
            "{typed}"
        );
    }
    let literal = look_up(&site, "block", "al*@spam.test").await;
    assert!(
        literal["preview"].is_null() && literal["not_a_pattern"].to_string().contains("literally")
    );
}

#[tokio::test]
async fn a_search_finds_the_entry_that_covers_an_address() {
    let site = Site::with_users(4).await;
    for (q, found) in [
        ("Anyone@burner.example", vec!["*@burner.example"]),
        ("offender", vec!["repeat.offender@example.net"]),
        ("anyone@example.net", vec![]),
    ] {
        let entries = look_up(&site, "block", q).await["entries"]["page"]["rows"].take();
        assert_eq!(column(entries.as_array().unwrap(), "/identifier"), found);
    }
}

#[tokio::test]
async fn blocking_bans_nobody_and_a_repeat_is_refused() {
    let site = Site::with_users(4).await;
    assert_eq!(add(&site, "block", "@Example.com").await.verdict(), "200");
    assert_eq!(
        add(&site, "block", "*@example.com").await.verdict(),
        "409 NO_CHANGE"
    );
    assert_eq!(
        add(&site, "block", "dan*@example.com").await.verdict(),
        "400 INVALID_INPUT"
    );
    assert_eq!(site.clerk_writes(), ["POST /v1/blocklist_identifiers"]);
    let arguments = [("list", "allow"), ("id", BLOCKED), REASON];
    assert_eq!(
        site.ada()
            .call("remove_restriction", &arguments)
            .await
            .verdict(),
        "404 NOT_FOUND"
    );

    site.clerk.set_quirks(Quirks {
        restrictions_not_in_plan: true,
        ..Quirks::default()
    });
    assert!(
        add(&site, "block", "other.example")
            .await
            .body
            .contains("can upgrade it")
    );
}

#[tokio::test]
async fn staff_cannot_be_shut_out_by_any_pattern() {
    let site = Site::with_users(4).await;
    // The mirror has seen none of these.
    add_identifier(
        &site.clerk,
        BEN,
        identifier("idn_home", "ben+home@mail.home.test", true),
    );
    add_identifier(
        &site.clerk,
        BEN,
        identifier("idn_phone", "+12025550123", true),
    );
    add_identifier(
        &site.clerk,
        BEN,
        identifier("idn_claimed", "spammer@spam.test", false),
    );
    for pattern in [
        "*@do.dev",
        "DO.DEV.",
        "*@*.do.dev",
        "*@*.dev",
        "ada@do.dev",
        "future+x@do.dev",
        "ben@mail.home.test",
        "mail.home.test",
        "*.home.test",
        "+1 202 555 0123",
    ] {
        assert_eq!(
            add(&site, "block", pattern).await.verdict(),
            "403 TARGET_IS_STAFF",
            "{pattern}"
        );
    }
    assert!(look_up(&site, "block", "do.dev").await["preview"]["blocked"].is_string());
    for pattern in ["*@notdo.dev", "spammer@spam.test"] {
        assert_eq!(
            add(&site, "block", pattern).await.verdict(),
            "200",
            "{pattern}"
        );
    }
}

#[tokio::test]
async fn the_allowlist_keeps_an_entry_for_every_staff_member() {
    let site = Site::with_users(4).await;
    site.clerk.set_quirks(Quirks {
        lists_as_bare_arrays: true,
        ..Quirks::default()
    });
    for pattern in ["do.dev", "ada@do.dev"] {
        assert_eq!(add(&site, "allow", pattern).await.verdict(), "200");
    }
    let entries = look_up(&site, "allow", "do.dev").await["entries"]["page"]["rows"].take();
    let ids = column(entries.as_array().unwrap(), "/id");
    for (id, verdict) in [(&ids[1], "403 TARGET_IS_STAFF"), (&ids[0], "200")] {
        let reply = site
            .ada()
            .call(
                "remove_restriction",
                &[("list", "allow"), ("id", id), REASON],
            )
            .await;
        assert_eq!(reply.verdict(), verdict);
    }
}
