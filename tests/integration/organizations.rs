//! Organisations: their lists, their members, and deleting one.

use crate::support::*;

const REASON: (&str, &str) = ("reason", "A test");
const IN_BAKERY: (&str, &str) = ("organization_id", BAKERY);

async fn set_member(site: &Site, function: &str, user: &str, role: &str) -> Reply {
    site.ada()
        .call(
            function,
            &[IN_BAKERY, ("user_id", user), ("role", role), REASON],
        )
        .await
}

async fn invite(site: &Site, organization: &str, email: &str) -> Reply {
    let arguments = [
        ("organization_id", organization),
        ("email", email),
        ("role", "org:admin"),
        REASON,
    ];
    site.ada().call("invite_to_organization", &arguments).await
}

async fn admins(site: &Site) -> Vec<String> {
    let path = format!("/organizations/{BAKERY}/memberships?role=org:admin");
    column(
        &site.listed_at_clerk(&path).await,
        "/public_user_data/user_id",
    )
}

async fn exists(site: &Site, id: &str) -> bool {
    site.clerk_api("GET", &format!("/organizations/{id}"), json!({}))
        .await["id"]
        == id
}

#[tokio::test]
async fn lists_are_searched_and_paged_at_clerk() {
    let site = Site::with_users(1_500).await;
    let ada = site.ada();
    let found = ada.ok("list_organizations", &[("q", " BAKERY ")]).await["available"].take();
    assert_eq!(
        (&found["total"], &found["page"]["rows"][0]["members"]),
        (&json!(1), &json!(3))
    );

    let large =
        ada.ok("list_organizations", &[("q", "Demo Health")]).await["available"]["page"]["rows"][0]
            .take();
    let (mut seen, mut after) = (Vec::new(), Some(String::new()));
    while let Some(cursor) = after {
        let arguments = [
            ("organization_id", large["id"].as_str().unwrap()),
            ("after", &cursor),
        ];
        let page =
            ada.ok("list_organization_members", &arguments).await["available"]["page"].take();
        assert_eq!(page["previous"].is_null(), cursor.is_empty());
        seen.extend(column(
            page["rows"].as_array().unwrap(),
            "/member/person/id",
        ));
        after = page["next"].as_str().map(str::to_owned);
    }
    seen.sort();
    seen.dedup();
    assert!(seen.len() > 50 && large["members"] == seen.len());
    assert_eq!(
        ada.call("list_organizations", &[("after", "-1")])
            .await
            .verdict(),
        "400 INVALID_INPUT"
    );
}

#[tokio::test]
async fn an_unknown_organisation_is_not_found_and_its_id_stays_in_its_path() {
    let site = Site::with_users(4).await;
    for id in [
        "org_unknown",
        "sample-bakery",
        "org_x/../../users",
        "pat@example.org",
    ] {
        for function in [
            "get_organization",
            "list_organization_members",
            "update_organization",
        ] {
            let reply = site
                .ada()
                .call(
                    function,
                    &[("organization_id", id), ("name", "New"), REASON],
                )
                .await;
            assert!(
                reply.status == 404 && reply.body.contains("no such organisation"),
                "{function} {id}: {reply:?}"
            );
            let target = site.last_entry().await["target_id"].take();
            assert_eq!(target, json!((id == "org_unknown").then_some(id)));
        }
    }
    assert_eq!(
        site.ada()
            .get("/staff/organizations/org_unknown")
            .await
            .status,
        404
    );
    assert_eq!(
        site.calls_to("/organizations/"),
        site.calls_to("/organizations/org_unknown")
    );
}

#[tokio::test]
async fn what_the_instance_lacks_is_explained_on_a_page_that_works() {
    let site = Site::with_users(4).await;
    let domains = format!("/staff/organizations/{BAKERY}?tab=domains");
    for (quirks, page) in [
        (
            Quirks {
                organizations_disabled: true,
                ..Quirks::default()
            },
            "/staff/organizations",
        ),
        (
            Quirks {
                organizations_disabled: true,
                ..Quirks::default()
            },
            &domains,
        ),
        (
            Quirks {
                organization_domains_disabled: true,
                ..Quirks::default()
            },
            &domains,
        ),
    ] {
        site.clerk.set_quirks(quirks);
        let reply = site.ada().get(page).await;
        assert!(
            reply.status == 200 && reply.body.contains("are switched off"),
            "{page}"
        );
    }
}

#[tokio::test]
async fn the_only_admin_goes_only_after_another_is_made() {
    let site = Site::start().await;
    site.clerk.set_quirks(Quirks {
        last_admin_can_leave: true,
        ..Quirks::default()
    });
    let leaver = admins(&site).await.remove(0);
    for function in ["remove_organization_member", "change_organization_role"] {
        assert_eq!(
            set_member(&site, function, &leaver, "org:member")
                .await
                .verdict(),
            "403 NOT_ELIGIBLE"
        );
    }
    for (function, user, role, verdict) in [
        (
            "change_organization_role",
            DAN,
            "org:admin",
            "404 NOT_FOUND",
        ),
        (
            "add_organization_member",
            DAN,
            "org:owner",
            "400 INVALID_INPUT",
        ),
        (
            "add_organization_member",
            "nobody@example.org",
            "org:member",
            "404 NOT_FOUND",
        ),
        (
            "add_organization_member",
            "Dan <DAN@example.com>",
            "org:member",
            "200",
        ),
        ("add_organization_member", DAN, "org:admin", "409 NO_CHANGE"),
        ("change_organization_role", DAN, "org:admin", "200"),
        ("remove_organization_member", &leaver, "", "200"),
    ] {
        assert_eq!(
            set_member(&site, function, user, role).await.verdict(),
            verdict,
            "{function} {user}"
        );
    }
    assert_eq!(admins(&site).await, [DAN]);

    let timeline = site.ada().ok("get_timeline", &[("user_id", DAN)]).await;
    assert_eq!(
        timeline["rows"][0]["summary"],
        "Changed organisation role: Sample Bakery"
    );
    site.ada()
        .ok(
            "update_organization",
            &[IN_BAKERY, ("name", "Sample Bread"), REASON],
        )
        .await;
    let log = site
        .ada()
        .ok(
            "list_audit_log",
            &[("q", BAKERY), ("outcome", "success"), ("reads", "hide")],
        )
        .await;
    let rows = log["rows"].as_array().unwrap();
    assert_eq!(rows.len(), 4);
    assert_eq!(rows[0]["target"]["name"], "Sample Bakery");
}

#[tokio::test]
async fn an_address_adds_only_someone_who_has_verified_it() {
    let site = Site::with_users(4).await;
    site.add_user(json!({"email": "victim@example.org", "verified": false}))
        .await;
    let reply = set_member(
        &site,
        "add_organization_member",
        "victim@example.org",
        "org:member",
    )
    .await;
    assert_eq!(reply.verdict(), "404 NOT_FOUND");
}

#[tokio::test]
async fn staff_cannot_get_in_by_any_address_of_theirs() {
    let site = Site::start().await;
    // The mirror has seen neither.
    add_identifier(
        &site.clerk,
        BEN,
        identifier("idn_home", "ben.home@gmail.com", true),
    );
    add_identifier(
        &site.clerk,
        ADA,
        identifier("idn_new", "ada@unverified.test", false),
    );
    let second_account = site
        .clerk
        .create_user(json!({"email": "benhome+2@gmail.com"}));
    for email in [
        "ada@do.dev",
        "ada@unverified.test",
        "Anyone <NEW@DO.DEV>",
        "ben.home@gmail.com",
        "b.enhome+x@googlemail.com",
    ] {
        assert_eq!(
            invite(&site, BAKERY, email).await.verdict(),
            "403 TARGET_IS_STAFF",
            "{email}"
        );
    }
    let reply = set_member(
        &site,
        "add_organization_member",
        &second_account,
        "org:member",
    )
    .await;
    assert_eq!(reply.verdict(), "403 TARGET_IS_STAFF");
    assert_eq!(site.clerk_writes(), [""; 0]);
    assert_eq!(
        invite(&site, BAKERY, "ben@notdo.dev").await.verdict(),
        "200"
    );
    assert_eq!(
        invite(&site, BAKERY, "BEN@notdo.dev").await.verdict(),
        "409 NO_CHANGE"
    );
}

#[tokio::test]
async fn a_full_organisation_says_how_to_make_room() {
    let site = Site::start().await;
    assert!(
        invite(&site, FULL_HOUSE, "third@example.org")
            .await
            .body
            .contains("Raise the seat limit")
    );
    let set_seats = async |seats: &str| {
        let arguments = [
            ("organization_id", FULL_HOUSE),
            ("max_allowed_memberships", seats),
            REASON,
        ];
        site.ada()
            .call("update_organization", &arguments)
            .await
            .verdict()
    };
    for (seats, verdict) in [
        ("", "400 INVALID_INPUT"),
        ("-1", "400 INVALID_INPUT"),
        ("2", "409 NO_CHANGE"),
        ("3", "200"),
    ] {
        assert_eq!(set_seats(seats).await, verdict, "{seats}");
    }
    assert_eq!(
        invite(&site, FULL_HOUSE, "third@example.org")
            .await
            .verdict(),
        "200"
    );
}

#[tokio::test]
async fn a_deletion_takes_its_name_and_under_the_two_person_rule_a_standing_approval() {
    let delete = async |site: &Site, confirm: &str| {
        site.ada()
            .call(
                "delete_organization",
                &[IN_BAKERY, ("confirm", confirm), REASON],
            )
            .await
    };
    let site = Site::start().await;
    for wrong in ["", " ", "sample bakery", FULL_HOUSE] {
        assert_eq!(
            delete(&site, wrong).await.verdict(),
            "400 INVALID_INPUT",
            "{wrong}"
        );
    }
    assert_eq!(delete(&site, "Sample Bakery").await.verdict(), "200");
    assert!(!exists(&site, BAKERY).await);

    let site = Site::with_setting("STAFFROOM_TWO_PERSON", "delete").await;
    let approve = async |by: &str, id: &str| {
        site.signed_in(by)
            .call("approve_request", &[("id", id)])
            .await
            .verdict()
    };
    assert_eq!(delete(&site, "Wrong").await.verdict(), "400 INVALID_INPUT");
    assert_eq!(delete(&site, BAKERY).await.json()["request"], 1);
    assert_eq!(approve(ADA, "1").await, "403 SELF_ACTION");
    site.set_role(ADA, "support").await;
    site.set_role(ADA, "admin").await;
    assert_eq!(approve(BEN, "1").await, "409 CONFLICT");
    assert!(exists(&site, BAKERY).await);

    eventually("the void request closes", async || {
        delete(&site, BAKERY).await.status == 200
    })
    .await;
    let request = site.ada().ok("list_requests", NO_ARGUMENTS).await["requests"][0].take();
    assert_eq!(
        [&request["target"]["name"], &request["effect"]],
        [
            "Sample Bakery",
            "Delete this organisation, which has 3 members, for good"
        ]
    );
    assert_eq!(approve(BEN, "2").await, "200");
    let entry = site.successes("delete_organization", 1).await.remove(0);
    assert_eq!(
        [
            &entry["actor_id"],
            &entry["target_id"],
            &entry["request_id"]
        ],
        [ADA, BAKERY, "request-2"]
    );
    assert!(!exists(&site, BAKERY).await);
}
