//! Editing a profile, and removing a picture, an address or a number.

use crate::support::*;

const REASON: (&str, &str) = ("reason", "A test");

async fn edit(caller: &Caller, user_id: &str, fields: &[(&str, &str)]) -> Reply {
    caller
        .call(
            "update_profile",
            &[fields, &[("user_id", user_id), REASON]].concat(),
        )
        .await
}

#[tokio::test]
async fn only_the_fields_given_change_and_a_blank_one_is_cleared() {
    let site = Site::with_users(4).await;
    let ada = site.ada();
    let smuggled = [
        ("password", "hunter2hunter2"),
        ("totp_secret", "AAAA"),
        ("primary_email_address_id", "idn_x"),
    ];
    let fields = [
        ("first_name", " 007 "),
        ("username", "Dan_S"),
        ("external_id", "42"),
    ];
    // The stand-in refuses any other field, so a success shows that none was sent.
    assert_eq!(
        edit(&ada, DAN, &[fields, smuggled].concat())
            .await
            .verdict(),
        "200"
    );
    let profile = |user: Value| {
        ["first_name", "last_name", "username", "external_id"].map(|field| user[field].clone())
    };
    assert_eq!(
        profile(site.at_clerk(DAN)),
        ["007", "Sample", "dan_s", "42"]
    );
    let details = site.last_entry().await["details"].take();
    assert_eq!(
        details["before"],
        json!({"name": "Dan Sample", "first_name": "Dan", "username": "", "external_id": ""})
    );
    assert_eq!(
        details["after"],
        json!({"first_name": "007", "username": "dan_s", "external_id": "42"})
    );
    assert_eq!(ada.find(&[("q", "dan_s")]).await, [DAN]);

    assert_eq!(
        edit(&ada, DAN, &[("username", ""), ("last_name", " ")])
            .await
            .verdict(),
        "200"
    );
    assert_eq!(
        profile(site.at_clerk(DAN)),
        [json!("007"), Value::Null, Value::Null, json!("42")]
    );
    for (fields, verdict) in [
        (&[("username", "")][..], "409 NO_CHANGE"),
        (&[], "400 INVALID_INPUT"),
        (&smuggled, "400 INVALID_INPUT"),
        (&[("first_name", "two\nlines")], "400 INVALID_INPUT"),
        (&[("first_name", &"x".repeat(257))], "400 INVALID_INPUT"),
    ] {
        assert_eq!(
            edit(&ada, DAN, fields).await.verdict(),
            verdict,
            "{fields:?}"
        );
    }
}

#[tokio::test]
async fn identifiers_take_an_admin_and_a_staff_members_take_nobody() {
    let site = Site::with_users(4).await;
    let support = site.signed_in(&site.add_member("sam", "support").await);
    for field in ["username", "external_id"] {
        let fields = [("first_name", "Changed"), (field, "changed")];
        assert_eq!(
            edit(&support, DAN, &fields).await.verdict(),
            "403 FORBIDDEN"
        );
        assert_eq!(
            edit(&site.ada(), BEN, &fields).await.verdict(),
            "403 TARGET_IS_STAFF"
        );
    }
    // The mirror has not seen this grant.
    site.clerk.update_user(
        CLEO,
        json!({"private_metadata": {"staffDashboardAccess": true}}),
    );
    assert_eq!(
        edit(&site.ada(), CLEO, &[("username", "cleo")])
            .await
            .verdict(),
        "403 TARGET_IS_STAFF"
    );
    assert_eq!(site.clerk_writes(), [""; 0]);
}

#[tokio::test]
async fn clerks_refusals_say_what_to_do() {
    let site = Site::with_users(4).await;
    site.add_user(json!({"username": "taken"})).await;
    for (username, advice) in [
        ("taken", "Search the users"),
        ("dan", "4 to 64"),
        ("dan s", "Use letters"),
        ("12345", "Add a letter"),
    ] {
        let reply = edit(&site.ada(), DAN, &[("username", username)]).await;
        assert_eq!(reply.verdict(), "422 CLERK_REFUSED");
        assert!(reply.body.contains(advice), "{}", reply.body);
    }
}

#[tokio::test]
async fn only_a_spare_identifier_of_that_very_user_is_removed() {
    let site = Site::with_users(4).await;
    let mut second_factor = identifier("idn_factor", "+12025550101", true);
    second_factor["reserved_for_second_factor"] = true.into();
    let mut linked = identifier("idn_linked", "linked@example.org", true);
    linked["linked_to"] = json!([{"type": "oauth_google", "id": "idn_google"}]);
    for item in [
        second_factor,
        linked,
        identifier("idn_old", "old@example.org", true),
        identifier("idn_phone", "+12025550102", false),
    ] {
        add_identifier(&site.clerk, DAN, item);
    }
    add_identifier(
        &site.clerk,
        CLEO,
        identifier("idn_cleos", "cleo@example.org", true),
    );
    let remove = async |id: &str| {
        site.ada()
            .call("remove_identifier", &[("user_id", DAN), ("id", id), REASON])
            .await
    };

    let primary = site.at_clerk(DAN)["primary_email_address_id"].take();
    for (id, verdict) in [
        (primary.as_str().unwrap(), "403 NOT_ELIGIBLE"),
        ("idn_factor", "403 NOT_ELIGIBLE"),
        ("idn_cleos", "404 NOT_FOUND"),
        ("../users/user_sample_cleo", "404 NOT_FOUND"),
    ] {
        assert_eq!(remove(id).await.verdict(), verdict, "{id}");
    }
    assert_eq!(site.clerk_writes(), [""; 0]);
    assert!(
        remove("idn_linked")
            .await
            .body
            .contains("disconnect that account")
    );

    assert_eq!(remove("idn_old").await.verdict(), "200");
    assert_eq!(
        site.last_entry().await["details"]["before"]["identifier"],
        "old@example.org"
    );
    assert_eq!(remove("+12025550102").await.verdict(), "200");
    let dan = site.mirrored(DAN).await.unwrap();
    assert_eq!((dan.emails.len(), dan.phones.len()), (2, 1));
}

#[tokio::test]
async fn erasing_a_user_covers_what_was_edited_away() {
    let site = Site::with_users(4).await;
    add_identifier(
        &site.clerk,
        DAN,
        identifier("idn_old", "zebulon@old.test", true),
    );
    let ada = site.ada();
    ada.find(&[("q", "zebulon@old.test")]).await;
    ada.ok(
        "ban_user",
        &[("user_id", CLEO), ("reason", "Harassed Dan Sample")],
    )
    .await;
    assert_eq!(
        edit(&ada, DAN, &[("last_name", "Renamed")]).await.status,
        200
    );
    ada.ok(
        "remove_identifier",
        &[("user_id", DAN), ("id", "idn_old"), REASON],
    )
    .await;
    let run = site
        .run(&["audit", "erase", "--user", DAN, "--no-rewrite"])
        .await;
    assert!(run.success, "{}", run.text);
    let log = json!(site.entries().await).to_string();
    assert!(!log.contains("zebulon") && !log.contains("Dan Sample"));
}
