use super::*;

const EMAIL: &str = "olivia.quartz@example.org";

struct Desk {
    site: Site,
    sam_id: String,
    sam: Caller,
    customer: String,
}

async fn desk() -> Desk {
    let site = site_with(&[("STAFFROOM_MASK", "viewer,support")]).await;
    let sam_id = site.add_member("sam", "support").await;
    let phone = identifier("idn_phone", "+12025557391", true);
    let fields = json!({"first_name": "Sample", "last_name": "Zyxw", "username": null, "email": EMAIL, "phone_numbers": [phone], "locked": true});
    let customer = site.add_user(fields).await;
    Desk {
        sam: site.signed_in(&sam_id),
        site,
        sam_id,
        customer,
    }
}

async fn email_shown(who: &Caller, user_id: &str) -> Value {
    who.ok("get_user", &[("user_id", user_id)]).await["emails"][0]["value"].take()
}

#[tokio::test]
async fn a_whole_address_or_number_finds_its_owner_and_a_part_finds_nobody() {
    let Desk {
        site,
        sam,
        customer,
        ..
    } = desk().await;
    let whole = [
        EMAIL,
        "Olivia <OLIVIA.Quartz@example.org>",
        "+12025557391",
        "(202) 555-7391",
        "zyxw",
        "zyxw example.org",
        "zyxw olivia.quartz@example.org",
        &customer,
    ];
    for text in whole {
        assert_eq!(
            sam.find(&[("q", text)]).await,
            [customer.as_str()],
            "{text}"
        );
    }
    let nobody = sam.ok("list_users", &[("q", "qqqqqqqq")]).await;
    for text in [
        "quartz",
        "zyxw ol",
        "zyxw z@ex",
        "quartz@example.org",
        "*quartz@example.org",
        "olivia.quartz@example.o",
        "olivia.quarts@example.org",
        "olivia.quartz+x@example.org",
        "olivia.quartz@",
        "5557391",
        "+1202555739",
        "zyxw 739",
    ] {
        assert_eq!(sam.ok("list_users", &[("q", text)]).await, nobody, "{text}");
        assert_ne!(
            site.ada().ok("list_users", &[("q", text)]).await,
            nobody,
            "{text}"
        );
        let filter = format!(
            "?q={}",
            form_urlencoded::byte_serialize(text.as_bytes()).collect::<String>()
        );
        let preview = sam
            .call("preview_bulk", &[("action", "ban"), ("filter", &filter)])
            .await;
        assert_eq!(preview.json()["message"], "No users match.", "{text}");
    }
}

#[tokio::test]
async fn no_order_or_cursor_depends_on_an_address() {
    let site = Site::with(Setup {
        users: 130,
        settings: vec![("STAFFROOM_MASK", "viewer")],
        ..Setup::default()
    })
    .await;
    let vera = site.signed_in(&site.add_member("vera", "viewer").await);
    for sort in ["email", "-email"] {
        assert_eq!(
            vera.call("list_users", &[("sort", sort)]).await.verdict(),
            "403 FORBIDDEN"
        );
    }
    for sort in ["name", "-name"] {
        assert_eq!(
            vera.find(&[("sort", sort)]).await,
            site.ada().find(&[("sort", sort)]).await
        );
    }
}

#[tokio::test]
async fn the_log_and_clerks_lists_answer_only_to_a_whole_address() {
    let Desk {
        site,
        sam,
        customer,
        ..
    } = desk().await;
    let ada = site.ada();
    ada.ok(
        "unlock_user",
        &[
            ("user_id", &customer),
            ("reason", "Asked by quartz@example.org"),
        ],
    )
    .await;
    for field in ["q", "target", "actor", "seen"] {
        assert_eq!(
            sam.call("get_audit_log", &[(field, "quartz")])
                .await
                .verdict(),
            "403 FORBIDDEN"
        );
    }
    for (text, found) in [
        (EMAIL, 1),
        ("quartz@example.org", 0),
        ("olivia.quartz@example.o", 0),
    ] {
        let log = sam
            .ok("list_audit_log", &[("q", text), ("action", "unlock_user")])
            .await;
        assert_eq!(items(&log["rows"]).len(), found, "{text}");
    }

    let invitee = "quartz@example.net";
    ada.ok("create_invitation", &[("email", invitee), REASON])
        .await;
    ada.ok(
        "add_restriction",
        &[("list", "block"), ("identifier", EMAIL), REASON],
    )
    .await;
    let member = [
        ("organization_id", BAKERY),
        ("user_id", &customer),
        ("role", "org:member"),
        REASON,
    ];
    ada.ok("add_organization_member", &member).await;
    for (name, whole, list) in [
        ("list_invitations", invitee, "/available/sent/list"),
        ("list_restrictions", EMAIL, "/available/entries"),
        ("list_organization_members", EMAIL, "/available"),
    ] {
        let search = async |who: &Caller, q| {
            let arguments = [("organization_id", BAKERY), ("list", "block"), ("q", q)];
            who.ok(name, &arguments)
                .await
                .pointer(list)
                .unwrap()
                .clone()
        };
        assert_eq!(
            search(&sam, "quartz").await,
            search(&sam, "qqqqqq").await,
            "{name}"
        );
        assert_eq!(
            items(&search(&ada, "quartz").await["page"]["rows"]).len(),
            1,
            "{name}"
        );
        assert_eq!(
            items(&search(&sam, whole).await["page"]["rows"]).len(),
            1,
            "{name}"
        );
    }
}

#[tokio::test]
async fn a_reveal_opens_one_user_to_one_person_for_a_while() {
    let Desk {
        site,
        sam,
        customer,
        ..
    } = desk().await;
    let vera = site.signed_in(&site.add_member("vera", "viewer").await);
    site.add_user(json!({"email": "olivia.quartz+2@example.org"}))
        .await;
    let user = ("user_id", customer.as_str());
    assert_eq!(email_shown(&site.ada(), &customer).await, EMAIL);
    assert_eq!(
        sam.call("reveal_user", &[user, ("reason", " ")])
            .await
            .verdict(),
        "400 INVALID_INPUT"
    );
    assert_eq!(sam.act("reveal_user", "user_nobody").await, "404 NOT_FOUND");
    assert_eq!(email_shown(&sam, &customer).await, "o•••@example.org");

    sam.ok("reveal_user", &[user, ("reason", "Ticket 7")]).await;
    let entry = site.last_entry().await;
    assert_eq!(
        [&entry["action"], &entry["target_id"], &entry["reason"]],
        ["reveal_user", &customer, "Ticket 7"]
    );
    assert_eq!(email_shown(&sam, &customer).await, EMAIL);
    assert!(sam.call("export_user", &[user]).await.body.contains(EMAIL));
    assert_eq!(email_shown(&sam, DAN).await, "d•••@example.com");
    assert_eq!(email_shown(&vera, &customer).await, "o•••@example.org");
    let related = sam.call("list_related", &[user]).await.body;
    assert!(
        related.contains("o•••@") && !related.contains("quartz"),
        "{related}"
    );
    let left = sam.ok("get_user_profile", &[user]).await["revealed_until"]["unix_ms"]
        .as_i64()
        .unwrap()
        - staffroom::clock::now_ms();
    assert!((14 * 60_000..=15 * 60_000).contains(&left), "{left}");

    site.sql("UPDATE reveals SET ends_at = 1").await;
    assert_eq!(email_shown(&sam, &customer).await, "o•••@example.org");
}

#[tokio::test]
async fn the_mask_follows_the_role_from_one_request_to_the_next() {
    let Desk {
        site,
        sam,
        sam_id,
        customer,
    } = desk().await;
    for (role, shown) in [("admin", EMAIL), ("viewer", "o•••@example.org")] {
        site.set_role(&sam_id, role).await;
        assert_eq!(email_shown(&sam, &customer).await, shown);
    }
}

#[tokio::test]
async fn a_masked_role_can_act_but_never_saves_a_mask_over_the_real_value() {
    let Desk {
        site,
        sam,
        customer,
        ..
    } = desk().await;
    let user = ("user_id", customer.as_str());
    let unlock = async |seen| {
        sam.call("unlock_user", &[user, REASON, ("if_email", seen)])
            .await
            .verdict()
    };
    assert_eq!(unlock("x•••@example.org").await, "409 CONFLICT");
    assert_eq!(unlock("o•••@example.org").await, "200");

    let real = json!({"contact": EMAIL}).to_string();
    site.ada()
        .ok(
            "update_custom_data",
            &[user, ("base", "{}"), ("json", &real)],
        )
        .await;
    let shown = sam.ok("get_user", &[user]).await["custom_data"].take();
    let shown = shown.as_str().unwrap();
    let edited = shown.replace('{', "{\"a\": 1,");
    let saved = sam
        .call(
            "update_custom_data",
            &[user, ("base", shown), ("json", &edited)],
        )
        .await;
    assert_eq!(saved.verdict(), "400 INVALID_INPUT");
    let renamed = sam
        .call(
            "update_profile",
            &[user, REASON, ("first_name", "o•••@example.org")],
        )
        .await;
    assert_eq!(renamed.verdict(), "400 INVALID_INPUT");
    assert!(
        site.ada()
            .call("get_user", &[user])
            .await
            .body
            .contains("contact")
    );
    site.ada()
        .ok("add_tag", &[user, ("tag", "card •••• 4242")])
        .await;
    sam.add_note(&customer, "Wrote from o•••@example.org").await;
}

#[tokio::test]
async fn a_hidden_match_takes_up_no_place_in_one_of_clerks_lists() {
    let Desk {
        site,
        sam,
        customer,
        ..
    } = desk().await;
    let probe = async || {
        site.add_user(json!({"first_name": "quartz quarts", "email": format!("{}@example.net", fastrand::u16(..))})).await
    };
    for id in [probe().await, customer, probe().await] {
        let member = [
            ("organization_id", BAKERY),
            ("user_id", &id),
            ("role", "org:member"),
            REASON,
        ];
        site.ada().ok("add_organization_member", &member).await;
    }
    for after in ["", "1", "2"] {
        let search = async |q| {
            sam.ok(
                "list_organization_members",
                &[("organization_id", BAKERY), ("q", q), ("after", after)],
            )
            .await
        };
        assert_eq!(search("quartz").await, search("quarts").await, "{after}");
    }
}

#[tokio::test]
async fn a_bulk_list_is_no_way_to_try_thousands_of_addresses() {
    let Desk { site, sam, .. } = desk().await;
    let guesses = String::from_iter((0..101).map(|n| format!("o{n}@example.org\n")));
    let arguments = [("action", "ban"), ("list", &guesses)];
    assert_eq!(
        sam.call("preview_bulk", &arguments).await.verdict(),
        "403 FORBIDDEN"
    );
    site.ada().ok("preview_bulk", &arguments).await;
}
