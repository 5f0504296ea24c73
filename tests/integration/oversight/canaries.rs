//! Plants addresses and numbers wherever text can be kept, and looks for them in every answer.

use staffroom::paging::decoded;

use super::*;
use crate::live::Stream;

const EMAIL: &str = "canarybird@example.org";
const PHONE: &str = "+12025557391";
const TEXT: &str = "canarybird@example.org, +1 (202) 555-7391, 198.51.100.77, 2001:db8::cafe";
/// The parts that a mask must not leave. `dan@` is in the sample data.
const HIDDEN: [&str; 8] = [
    "anarybird",
    "5557391",
    "555-7391",
    "51.100.77",
    "db8::cafe",
    "dan@",
    "dan%40",
    "narybi",
];

async fn plant(site: &Site) {
    let (ben, dan) = (site.signed_in(BEN), ("user_id", DAN));
    let data = json!({"contact": TEXT, EMAIL: {"id": EMAIL, "phone": 12_025_557_391_u64, "lines": format!("a\n{EMAIL}")}});
    add_identifier(&site.clerk, DAN, identifier("idn_canary", EMAIL, true));
    add_identifier(
        &site.clerk,
        DAN,
        identifier("idn_canary_phone", PHONE, true),
    );
    let account = json!({"provider": "oauth_google", "email_address": "canarybird@gmail.com"});
    site.clerk.update_user(
        DAN,
        json!({"public_metadata": data, "external_id": PHONE, "external_accounts": [account]}),
    );
    site.clerk.fail_sign_in(DAN);
    site.refresh(DAN).await;
    // Enough to give the sort by name a second page, with this name in its cursor.
    for n in 0..60 {
        site.clerk.create_user(json!({"first_name": EMAIL, "last_name": null, "email": format!("canarybird+{n}@example.org")}));
    }
    site.sweep().await;
    let (reason, data) = (("reason", TEXT), data.to_string());
    let search = format!("q={}", EMAIL.replace('@', "%40"));
    let calls: [(&str, &[(&str, &str)]); 19] = [
        ("add_note", &[dan, ("text", TEXT)]),
        ("add_note", &[dan, ("text", TEXT)]),
        ("strike_note", &[dan, ("note_id", "2"), reason]),
        ("add_tag", &[dan, ("tag", EMAIL)]),
        (
            "update_custom_data",
            &[dan, ("base", "{}"), ("json", &data)],
        ),
        ("ban_user", &[dan, reason, ("until", "7d")]),
        ("list_users", &[("q", "narybi")]),
        (
            "list_users",
            &[("meta_key", "contact"), ("meta_value", "narybi")],
        ),
        ("list_invitations", &[("q", "narybi")]),
        (
            "save_view",
            &[("name", "Whole"), ("query", &search), ("shared", "true")],
        ),
        (
            "save_view",
            &[("name", "Part"), ("query", "q=narybi"), ("shared", "true")],
        ),
        (
            "save_view",
            &[
                ("name", EMAIL),
                ("query", "status=locked"),
                ("shared", "true"),
            ],
        ),
        (
            "request_export",
            &[("list", "users"), ("query", "q=narybi"), reason],
        ),
        (
            "preview_bulk",
            &[
                ("action", "tag"),
                ("tag", "x"),
                ("list", "dan@example.com\nnarybi x\ncanarybird@example.net"),
            ],
        ),
        ("start_bulk", &[("id", "2"), reason]),
        (
            "create_invitation",
            &[("email", "canarybird@example.net"), reason],
        ),
        (
            "invite_to_organization",
            &[
                ("organization_id", BAKERY),
                ("email", "canarybird@example.net"),
                ("role", "org:member"),
                reason,
            ],
        ),
        (
            "update_organization",
            &[("organization_id", BAKERY), ("name", EMAIL), reason],
        ),
        (
            "add_restriction",
            &[
                ("list", "block"),
                ("identifier", "canarybird@example.com"),
                reason,
            ],
        ),
    ];
    for (name, arguments) in calls {
        ben.ok(name, arguments).await;
    }
    // A search by someone who is not masked leaves a cursor with an address in it.
    let cursor = staffroom::paging::encode(&(EMAIL, 1));
    ben.ok("list_users", &[("sort", "name"), ("after", &cursor)])
        .await;
}

/// Every answer to Ada, with each cursor in it decoded.
async fn walk(site: &Site) -> Vec<(String, String)> {
    let functions = site.functions().await;
    plant(site).await;
    let ada = site.ada();
    let mut stream = Stream::open(&ada, "").await;
    let mut answers = Vec::new();
    let more = [
        "users?sort=name",
        "users?sort=-name",
        "bulk/2",
        "restrictions?wait=1",
        "audit-logs?actor=user_sample_ben",
    ];
    let pages = surface::pages()
        .into_iter()
        .chain(more.map(|page| format!("/staff/{page}")));
    for page in pages {
        let joint = if page.contains('?') { '&' } else { '?' };
        answers.push((
            page.clone(),
            ada.get(&format!("{page}{joint}wait=1")).await.body,
        ));
    }
    for list in ["users", "audit-logs"] {
        let asked =
            ada.ok("request_export", &[("list", list), REASON]).await["request"].to_string();
        site.signed_in(BEN)
            .ok("approve_request", &[("id", &asked)])
            .await;
        let file = ada.get(&format!("/staff/{list}.csv")).await;
        assert_eq!(file.status, 200);
        answers.push((format!("{list}.csv"), file.body));
    }
    for seq in 1..=site.entries().await.len().min(120) {
        let entry = ada
            .call("get_audit_entry", &[("seq", &seq.to_string())])
            .await;
        answers.push((format!("entry {seq}"), entry.body));
    }
    // A reveal is meant to show him.
    for Function {
        name, arguments, ..
    } in functions
        .into_iter()
        .filter(|one| one.name != "reveal_user")
    {
        answers.push((name.to_owned(), ada.call(name, &arguments).await.body));
    }
    while stream.read().await {}
    answers.push(("the live stream".to_owned(), stream.text));
    for (_, body) in &mut answers {
        let words = body.split(|c: char| !c.is_ascii_alphanumeric() && !"-_".contains(c));
        let cursors: Vec<String> = words
            .filter(|word| word.len() > 16)
            .filter_map(decoded)
            .collect();
        body.extend(cursors);
    }
    answers
}

#[tokio::test]
async fn no_route_or_function_shows_a_masked_role_an_address_or_a_number() {
    let mut setup = surface::setup();
    // An admin can reach everything, so nothing escapes the walk by being refused.
    setup
        .settings
        .push(("STAFFROOM_MASK", "viewer,support,admin"));
    let site = Site::with(setup).await;
    let mut hidden = HIDDEN.map(str::to_owned).to_vec();
    hidden.push("127.0.0.1\"".to_owned());
    let sessions = site.clerk.sessions(DAN);
    hidden.extend(column(&sessions, "/latest_activity/ip_address"));
    hidden.extend(column(
        &site.clerk.users(),
        "/email_addresses/0/email_address",
    ));
    hidden.retain(|text| !text.is_empty() && !text.ends_with("@do.dev"));
    for (what, body) in walk(&site).await {
        for text in &hidden {
            let around = body
                .split_once(text.as_str())
                .map(|(before, _)| before.chars().rev().take(120).collect::<Vec<_>>());
            let around = around.map(|before| String::from_iter(before.iter().rev()));
            assert_eq!(around, None, "{what} shows {text}");
        }
    }
}

#[tokio::test]
async fn without_masking_the_same_walk_finds_every_canary() {
    let site = Site::with(surface::setup()).await;
    let answers = walk(&site).await;
    for text in HIDDEN.iter().filter(|text| !text.contains('%')) {
        assert!(
            answers
                .iter()
                .filter(|(_, body)| body.contains(text))
                .count()
                >= 5,
            "{text}"
        );
    }
}
