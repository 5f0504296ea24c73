//! Finding people by what a ticket holds, alike in the list, bulk actions and the audit filters.

use crate::support::*;

async fn search(site: &Site, q: &str) -> Vec<String> {
    let mut ids = site.ada().find(&[("q", q)]).await;
    ids.sort();
    ids
}

async fn offered(site: &Site, q: &str) -> Vec<String> {
    let list = site.ada().ok("list_users", &[("q", q)]).await;
    assert_eq!(list["total"], 0, "{q}");
    column(list["near"].as_array().unwrap(), "/id")
}

async fn previewed(site: &Site, field: &str, value: &str) -> Vec<Value> {
    let ada = site.ada();
    let run = ada
        .ok("preview_bulk", &[("action", "ban"), (field, value)])
        .await;
    let detail = ada
        .ok("get_bulk", &[("id", &run["bulk"].to_string())])
        .await;
    detail["items"]["rows"].as_array().unwrap().clone()
}

/// For each item of a preview, whom it matched, or else its state.
async fn preview(site: &Site, field: &str, value: &str) -> Vec<String> {
    let name = |item: &Value| {
        let name = item["person"]["id"].as_str().or(item["state"].as_str());
        name.unwrap().to_owned()
    };
    previewed(site, field, value)
        .await
        .iter()
        .map(name)
        .collect()
}

fn filter(q: &str) -> String {
    let mut query = form_urlencoded::Serializer::new(String::new());
    format!("?{}", query.append_pair("q", q).finish())
}

async fn tag(by: &Caller, user_id: &str, tag: &str) {
    by.ok("add_tag", &[("user_id", user_id), ("tag", tag)])
        .await;
}

/// The targets of the `add_tag` entries that one audit filter selects, newest first.
async fn tagged(site: &Site, name: &str, value: &str) -> Vec<String> {
    let mut answers = Vec::new();
    // Each is served by other indexes.
    for other in [("action", "add_tag"), ("outcome", "success")] {
        let log = site
            .signed_in(ADA)
            .ok("list_audit_log", &[(name, value), other])
            .await;
        let mut rows = log["rows"].as_array().unwrap().clone();
        rows.retain(|row| row["action"] == "add_tag");
        answers.push(column(&rows, "/target/id"));
    }
    assert_eq!(answers[0], answers[1], "{name}={value}");
    answers.remove(0)
}

async fn user(site: &Site, id: &str, mut fields: Value) -> String {
    fields["id"] = format!("user_{id}").into();
    site.add_user(fields).await
}

#[tokio::test]
async fn a_whole_address_or_id_means_its_owner_alone_everywhere() {
    let site = Site::with_users(4).await;
    let al = user(
        &site,
        "1",
        json!({"email": "al@shop.example", "first_name": "Al"}),
    )
    .await;
    let val = user(
        &site,
        "12",
        json!({"email": "val@shop.example", "first_name": "Val", "banned": true}),
    )
    .await;
    let far = user(&site, "3", json!({"email": "al@shop.example.org"})).await;
    tag(&site.ada(), &al, "one").await;
    tag(&site.ada(), &val, "val@shop.example").await;
    tag(&site.ada(), &far, "al@shop.example.org").await;
    for text in [
        "al@shop.example",
        "E-mail: AL@shop.example",
        "\"Smith, Al\" <al@shop.example>",
        "al@shop.example (Al)",
        "ａｌ＠ｓｈｏｐ．ｅｘａｍｐｌｅ",
        "User ID: user_1",
        "https://dashboard.example/users/user_1",
    ] {
        assert_eq!(search(&site, text).await, [&*al], "{text}");
        assert_eq!(
            preview(&site, "filter", &filter(text)).await,
            [&*al],
            "{text}"
        );
        assert_eq!(preview(&site, "list", text).await, [&*al], "{text}");
        assert_eq!(tagged(&site, "target", text).await, [&*al], "{text}");
        assert_eq!(tagged(&site, "q", text).await, [&*al], "{text}");
    }
    assert_eq!(search(&site, "Al al@shop.example").await, [&*al]);
    assert_eq!(
        offered(&site, "Please close al@shop.example today").await[0],
        al
    );
    let banned = [("q", "al@shop.example"), ("status", "banned")];
    assert!(site.ada().find(&banned).await.is_empty());
    let line = "Al <al@shop.example>, val@shop.example";
    assert_eq!(search(&site, line).await, [&*al, &*val]);
    assert_eq!(tagged(&site, "target", line).await, [&*val, &*al]);
    tag(&site.ada(), DAN, "ask al@shop.example.").await;
    assert_eq!(tagged(&site, "q", "al@shop.example").await, [DAN, &*al]);

    let page = site
        .ada()
        .get("/staff/users?q=al%40shop.example")
        .await
        .body;
    assert!(page.contains("href=\"/staff/users?q=*al%40shop.example\""));
    assert_eq!(
        search(&site, "*al@shop.example").await,
        [&*al, &*val, &*far]
    );
    assert_eq!(
        preview(&site, "filter", &filter("*al@shop.example"))
            .await
            .len(),
        3
    );

    // With its owner gone, it does not pass to the others.
    site.announced(|clerk| clerk.delete_user(&al)).await;
    assert!(offered(&site, "al@shop.example").await.contains(&val));
    // Half typed, it finds them, but they are not acted on.
    assert_eq!(search(&site, "al@shop.exa").await, [&*val, &*far]);
    for guess in ["al@shop.example", "al@shop.exa", "vál@shop.example"] {
        let arguments = [("action", "ban"), ("filter", &filter(guess))];
        assert_eq!(
            site.ada().call("preview_bulk", &arguments).await.status,
            400
        );
    }
}

#[tokio::test]
async fn punctuation_labels_keyboards_and_digits_make_no_difference() {
    let site = Site::with_users(4).await;
    let phone = json!([{"id": "idn_p", "phone_number": "+442079460123"}]);
    let noor = user(&site, "a", json!({"first_name": "Noor", "last_name": "Haddad", "email": "nh4@example.com", "username": "kestrel", "phone_numbers": phone})).await;
    let karim = user(
        &site,
        "b",
        json!({"first_name": "كريم", "last_name": "فاطمة"}),
    )
    .await;
    let sakura = user(
        &site,
        "c",
        json!({"first_name": "サクラ", "last_name": "یحیی"}),
    )
    .await;
    tag(&site.ada(), &noor, "one").await;
    tag(&site.ada(), &karim, "two").await;
    tag(&site.ada(), &sakura, "three").await;
    for (id, texts) in [
        (
            &noor,
            &[
                "Haddad, Noor",
                "Haddad,Noor",
                "Haddad, N.",
                "\"Noor Haddad\"",
                "Name: Noor Haddad",
                "Noor (@kestrel)",
                "@kestrel",
                "Username: @Kestrel",
                "E-mail: nh4@example.com",
                "Contact: nh4@example.com",
                "From: nh4@example.com",
                "nh٤@example.com",
                "Phone: +44 20 7946 0123",
                "+٤٤ ٢٠ ٧٩٤٦ ٠١٢٣",
                "۰۲۰۷۹۴۶۰۱۲۳",
                "+४४ २० ७९४६ ०१२३",
                "＋４４２０７９４６０１２３",
            ][..],
        ),
        (&karim, &["كريم", "کریم", "کـریم", "فاطمه، کریم", "فاطمہ"]),
        (&sakura, &["さくら", "ｻｸﾗ", "يحيى"]),
    ] {
        for text in texts {
            assert_eq!(search(&site, text).await, [id.as_str()], "{text}");
            assert_eq!(tagged(&site, "q", text).await, [id.as_str()], "{text}");
            assert_eq!(tagged(&site, "target", text).await, [id.as_str()], "{text}");
        }
    }
    // A username does not hide a domain that begins alike, nor the other way round.
    let at_domain = user(&site, "d", json!({"email": "x@kestrel.example"})).await;
    assert_eq!(search(&site, "@kestrel").await, [noor, at_domain]);
    assert!(search(&site, "@estrel.example").await.is_empty());
}

#[tokio::test]
async fn another_spelling_of_a_mailbox_is_offered_and_never_acted_on() {
    let site = Site::with_users(4).await;
    let dotted = user(&site, "a", json!({"email": "j.p.sample@gmail.com"})).await;
    let plain = user(&site, "b", json!({"email": "kimsample@gmail.com"})).await;
    let tagged = user(&site, "c", json!({"email": "l.e.e+shopping@mail.test"})).await;
    for (text, id) in [
        ("jpsample@gmail.com", &dotted),
        ("JPSample+news@googlemail.com", &dotted),
        ("k.i.m.sample@gmail.com", &plain),
        ("l.e.e@mail.test", &tagged),
    ] {
        assert_eq!(offered(&site, text).await, [id.as_str()], "{text}");
        let items = previewed(&site, "list", text).await;
        assert_eq!(column(&items, "/state"), ["unmatched"]);
        assert!(
            column(&items, "/note")[0].contains("another spelling"),
            "{text}"
        );
    }
    assert!(
        offered(&site, "lee@mail.test").await.is_empty(),
        "dots count elsewhere"
    );
}

#[tokio::test]
async fn every_identifier_that_clerk_keeps_is_found_and_shown() {
    let site = Site::with_users(4).await;
    let wallet = "0x00000000000000000000000000000000Ab12cD34";
    let id = user(&site, "a", json!({
        "email": "own@mail.test",
        "external_accounts": [
            {"provider": "oauth_github", "provider_user_id": "5550123", "email_address": "hub@code.test", "username": "pine-otter"},
            {"object": "google_account", "google_id": "100000000000000000042", "email_address": "own@mail.test", "phone_number": "+12025550142"},
        ],
        "enterprise_accounts": [{"provider": "saml_okta", "provider_user_id": "00uSample7", "email_address": "e.sample@corp.test"}],
        "saml_accounts": [{"provider": "saml_custom", "provider_user_id": "legacy-77", "email_address": "old@corp.test"}],
        "web3_wallets": [{"id": "idn_w", "web3_wallet": wallet}],
    })).await;
    site.announced(|clerk| {
        clerk.update_user(
            &id,
            json!({"scim": {"directory_id": "dir_1", "external_id": "hr-9041"}}),
        )
    })
    .await;
    // Reads lack it.
    site.clerk.update_user(&id, json!({"scim": null}));
    site.sweep().await;
    tag(&site.ada(), &id, "one").await;
    let page = site.ada().get(&format!("/staff/users/{id}")).await.body;
    for text in [
        "pine-otter",
        "5550123",
        "hub@code.test",
        "100000000000000000042",
        "+12025550142",
        "00uSample7",
        "e.sample@corp.test",
        "legacy-77",
        "old@corp.test",
        wallet,
        "hr-9041",
    ] {
        assert_eq!(search(&site, text).await, [&*id], "{text}");
        assert_eq!(tagged(&site, "target", text).await, [&*id], "{text}");
        assert!(page.contains(&format!("<bdi>{text}<")), "{text}");
    }
    assert!(page.contains("GitHub username") && page.contains("Okta ID"));
    for text in ["@pine-otter", "pine-ot", "GitHub ID: 5550123", "ab12cd34"] {
        assert_eq!(search(&site, text).await, [&*id], "{text}");
    }
    // The provider may not have verified it, so nothing is done by it.
    let items = previewed(&site, "list", "hub@code.test").await;
    assert_eq!(column(&items, "/state"), ["unmatched"]);
    assert!(column(&items, "/note")[0].contains("connected account"));
    for text in ["hub@code.test", "hub@code.test, dan@example.com"] {
        let arguments = [("action", "ban"), ("filter", &filter(text))];
        assert_eq!(
            site.ada().call("preview_bulk", &arguments).await.status,
            400
        );
    }
    let external = user(&site, "c", json!({"external_id": "Jane@example.com"})).await;
    assert_eq!(search(&site, "jane@example.com").await, [external]);

    // An id at a provider is listed with those whose text has the same digits.
    let phone = json!([{"id": "idn_p", "phone_number": "+12015550123"}]);
    let other = user(
        &site,
        "b",
        json!({"email": "hub@code.test", "phone_numbers": phone}),
    )
    .await;
    assert_eq!(search(&site, "5550123").await, [&*id, &*other]);
    // Whoever has an address as their own comes before a connected account.
    assert_eq!(search(&site, "hub@code.test").await, [&*other]);
    assert_eq!(preview(&site, "list", "hub@code.test").await, [&*other]);

    site.announced(|clerk| clerk.update_user(&id, json!({"external_accounts": []})))
        .await;
    for text in ["pine-otter", "100000000000000000042"] {
        assert!(search(&site, text).await.is_empty(), "{text}");
    }
}

#[tokio::test]
async fn an_international_domain_is_one_domain_in_either_spelling() {
    let site = Site::with_setting("STAFFROOM_STAFF_DOMAINS", "do.dev, Bücher.example").await;
    let ada = site.ada();
    let (ascii, unicode) = ("xn--bcher-kva.example", "bücher.example");
    let ivo = user(&site, "b", json!({"email": format!("ivo@{unicode}")})).await;
    let eva = user(&site, "a", json!({"email": format!("eva@{ascii}")})).await;
    let plain = user(&site, "c", json!({"email": "eva@bucher.example"})).await;
    tag(&ada, &eva, "one").await;
    tag(&ada, &ivo, "two").await;
    for domain in [ascii, unicode, "BU\u{308}CHER.example"] {
        for (name, id) in [("eva", &*eva), ("ivo", &*ivo)] {
            let email = format!("{name}@{domain}");
            assert_eq!(search(&site, &email).await, [id], "{email}");
            assert_eq!(preview(&site, "list", &email).await, [id], "{email}");
            assert_eq!(tagged(&site, "target", &email).await, [id], "{email}");
        }
        let mut found = ada.find(&[("domain", domain)]).await;
        found.sort();
        assert_eq!(found, [&*eva, &*ivo], "{domain}");
    }
    assert!(search(&site, "@bücher").await.contains(&eva));

    for (email, id) in [
        (format!("Eva <eva@{unicode}>"), &eva),
        (format!("ivo@{ascii}"), &ivo),
    ] {
        ada.ok(
            "add_staff_member",
            &[("email", &email), ("reason", "A test")],
        )
        .await;
        assert!(site.signed_in(id).is_admitted().await, "{email}");
    }
    assert_eq!(
        ada.act("grant_staff_access", &plain).await,
        "403 NOT_ELIGIBLE"
    );
    tag(&site.signed_in(&eva), DAN, "three").await;
    assert_eq!(tagged(&site, "actor", "eva@bücher.example").await, [DAN]);
    assert_eq!(ada.act("revoke_staff_access", &eva).await, "200");
    for (confirm, status) in [("eva@bucher.example", 400), ("Eva@Bücher.example", 200)] {
        let arguments = [
            ("user_id", &*eva),
            ("reason", "A test"),
            ("confirm", confirm),
        ];
        assert_eq!(ada.call("delete_user", &arguments).await.status, status);
    }
    assert_eq!(tagged(&site, "target", "eva@bücher.example").await, [&*eva]);
}

#[tokio::test]
async fn metadata_is_found_as_it_is_copied_from_the_page() {
    let site = Site::with_users(4).await;
    let metadata =
        json!({"plan": "team", "seats": 5, "betas": ["x", "y"], "motto": "\"a\\b\"", "v": "1.10"});
    let id = user(&site, "a", json!({"public_metadata": metadata})).await;
    site.announced(|clerk| {
        for other in [ADA, BEN, CLEO, DAN] {
            clerk.update_user(
                other,
                json!({"public_metadata": {"plan": "free", "betas": ["x"]}}),
            );
        }
    })
    .await;
    for (key, value) in [
        ("plan", "\"team\""),
        ("\"plan\"", "\"team\","),
        ("\"plan\":", "“team”"),
        ("\"plan\": \"team\",", ""),
        ("seats", "5,"),
        ("seats", "٥"),
        ("betas", "[\"x\", \"y\"]"),
        ("motto", r#""\"a\\b\"""#),
        ("motto", r#""a\b""#),
        ("v", "1.10"),
    ] {
        let found = site
            .ada()
            .find(&[("meta_key", key), ("meta_value", value)])
            .await;
        assert_eq!(found, [&*id], "{key} {value}");
    }
}

#[tokio::test]
async fn the_audit_filters_take_either_address_of_someone_who_changed_it() {
    let site = Site::with_users(4).await;
    let ben = site.signed_in(BEN);
    tag(&ben, DAN, "before").await;
    site.announced(|clerk| {
        clerk.update_user(BEN, json!({"email": "benjamin@do.dev"}));
        clerk.update_user(DAN, json!({"email": "daniel@example.com"}));
    })
    .await;
    tag(&ben, CLEO, "after").await;
    tag(&site.ada(), DAN, "later").await;
    for email in ["ben@do.dev", "Ben <benjamin@do.dev>"] {
        assert_eq!(tagged(&site, "actor", email).await, [CLEO, DAN], "{email}");
        assert_eq!(tagged(&site, "q", email).await, [CLEO, DAN], "{email}");
    }
    for email in ["dan@example.com", "daniel@example.com"] {
        assert_eq!(tagged(&site, "target", email).await, [DAN, DAN], "{email}");
        assert_eq!(tagged(&site, "q", email).await, [DAN, DAN], "{email}");
    }
    assert_eq!(offered(&site, "dan@example.com").await, [DAN]);
    assert_eq!(
        preview(&site, "list", "dan@example.com").await,
        ["unmatched"]
    );

    site.announced(|clerk| clerk.update_user(BEN, json!({"email": "b@do.dev"})))
        .await;
    for email in ["ben@do.dev", "benjamin@do.dev", "b@do.dev"] {
        assert_eq!(tagged(&site, "actor", email).await, [CLEO, DAN], "{email}");
    }

    // The log itself knows a staff member's old address, as after an upgrade.
    site.sql(&format!(
        "DELETE FROM former_emails WHERE user_id = '{BEN}'"
    ))
    .await;
    assert_eq!(tagged(&site, "actor", "ben@do.dev").await, [CLEO, DAN]);
    assert_eq!(site.ada().act("delete_user", DAN).await, "200");
    assert_eq!(site.count("former_emails").await, 0);
}

#[tokio::test]
async fn a_list_is_read_as_its_author_meant_it() {
    let site = Site::with_users(4).await;
    let ola = user(&site, "a", json!({"email": "ola@example.com"})).await;
    let jon = user(&site, "b", json!({"email": "jon@example.com"})).await;
    for list in [
        "\"Diaz, Ola\" <ola@example.com>, \"Ek, Jon\" <jon@example.com>",
        "To: Diaz, Ola <ola@example.com>; Ek, Jon <jon@example.com>",
        "To: \"Diaz, Ola\" <ola@example.com>, \"Ek,\r\n Jon\"\r\n\t<jon@example.com>",
        "mailto:ola@example.com,jon@example.com",
        "Email,Email 2\nola@example.com,dan@example.com\njon@example.com,",
        "Email 2,Email\ndan@example.com,ola@example.com\n,jon@example.com",
        "Primary email,Email\ndan@example.com,ola@example.com\n,jon@example.com",
        "Email,Reported by\nOla <ola@example.com>,Dan <dan@example.com>\njon@example.com,",
        "customer.email\nola@example.com\njon@example.com",
    ] {
        assert_eq!(preview(&site, "list", list).await, [&*ola, &*jon], "{list}");
    }
    for first in [
        "ola@example,com",
        "ola.example.com",
        "ola at example dot com",
        "ola(at)example.com",
        "usr_2aB3dE5gH7jK9mN1pQ3sT5vW7yZ",
        "Reported by: dan@example.com",
        "From: dan@example.com",
        "\"Diaz, Ola\" <ola@example,com>",
    ] {
        for second in ["jon@example.com", "\"Ek, Jon\" <jon@example.com>"] {
            let list = format!("{first}\n{second}");
            assert_eq!(
                preview(&site, "list", &list).await,
                ["unmatched", &*jon],
                "{list}"
            );
        }
    }
    let only_the_second = "Email,Email 2\n,dan@example.com";
    assert_eq!(preview(&site, "list", only_the_second).await, ["unmatched"]);
}

#[tokio::test]
async fn a_comma_within_an_exported_value_differs_from_one_between_values() {
    let site = Site::with_users(4).await;
    let ada = site.ada();
    for (user_id, text) in [(DAN, "late, twice"), (CLEO, "late"), (CLEO, "twice")] {
        tag(&ada, user_id, text).await;
    }
    let cells = async |path: &str, heading: &str| -> Vec<String> {
        let body = ada.get(path).await.body;
        let mut reader = csv::Reader::from_reader(body.as_bytes());
        let place = reader
            .headers()
            .unwrap()
            .iter()
            .position(|one| one == heading);
        reader
            .records()
            .map(|row| row.unwrap()[place.unwrap()].to_owned())
            .collect()
    };
    assert_eq!(
        cells("/staff/users.csv?q=dan%40", "tags").await,
        ["\"late, twice\""]
    );
    assert_eq!(
        cells("/staff/users.csv?q=cleo%40", "tags").await,
        ["late, twice"]
    );
    ada.find(&[("q", "a, status: banned")]).await;
    let details = cells("/staff/audit-logs.csv?action=list_users", "details").await;
    assert_eq!(details, ["q: \"a, status: banned\""]);
}

#[tokio::test]
async fn erasure_reaches_searches_by_any_of_their_identifiers_and_spellings() {
    for is_deleted in [false, true] {
        let site = Site::with_users(4).await;
        let account = json!([{"provider": "oauth_github", "provider_user_id": "5550123", "username": "pine-otter"}]);
        let id = user(
            &site,
            "a",
            json!({"email": "first@mail.test", "first_name": "كريم", "external_accounts": account}),
        )
        .await;
        site.announced(|clerk| {
            clerk.update_user(&id, json!({"email": "eva@xn--bcher-kva.example"}))
        })
        .await;
        let searches = ["eva@bücher.example", "@pine-otter", "5550123", "کریم"];
        for q in searches.into_iter().chain(["cleo"]) {
            assert_eq!(search(&site, q).await.len(), 1, "{q}");
        }
        if is_deleted {
            assert_eq!(site.ada().act("delete_user", &id).await, "200");
        }
        let erased = site.run(&["audit", "erase", "--user", &id]).await;
        assert!(erased.success, "{}", erased.text);
        let log = Value::from(site.entries_of("list_users").await).to_string();
        assert!(
            log.contains("cleo") && !searches.iter().any(|q| log.contains(q)),
            "{log}"
        );
        assert_eq!(site.count("former_emails").await, 0);
    }
}
