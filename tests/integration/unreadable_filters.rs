//! A filter that is not blank never means everyone, and no filter or cursor causes a server error.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;

use crate::support::*;

fn query_string(pairs: &[(&str, &str)]) -> String {
    let mut query = form_urlencoded::Serializer::new(String::new());
    query.extend_pairs(pairs).finish()
}

/// The status from each place that takes the user list's query string.
async fn statuses(free: &Site, guarded: &Site, query: &str) -> [u16; 4] {
    let filter = format!("?{query}");
    let ada = free.ada();
    let replies = [
        ada.get(&format!("/staff/users.csv?{query}")).await,
        ada.call("save_view", &[("name", "A view"), ("query", query)])
            .await,
        ada.call("preview_bulk", &[("action", "ban"), ("filter", &filter)])
            .await,
        request_export(guarded, "users", query).await,
    ];
    replies.map(|reply| reply.status)
}

async fn request_export(site: &Site, list: &str, query: &str) -> Reply {
    let arguments = [("list", list), ("query", query), ("reason", "A test")];
    site.ada().call("request_export", &arguments).await
}

#[tokio::test]
async fn a_filter_that_reduces_to_nothing_is_refused_wherever_it_is_taken() {
    let free = Site::with_users(4).await;
    let guarded = Site::with_setting("STAFFROOM_TWO_PERSON", "export").await;
    for pair in [
        ("domain", "acme.example@"),
        ("domain", "@"),
        ("domain", "\u{200b}"),
        ("domain", "<>"),
        ("domain", "a.test, b.test"),
        ("q", "\u{200b}"),
        ("q", "\u{301} \u{640}"),
        ("q", "\u{ad}"),
        ("tag", "\u{200b}"),
        ("meta_key", "\"\""),
        ("meta_key", "\u{200b}"),
    ] {
        assert_eq!(
            free.ada().call("list_users", &[pair]).await.verdict(),
            "400 INVALID_INPUT",
            "{pair:?}"
        );
        assert_eq!(
            statuses(&free, &guarded, &query_string(&[pair])).await,
            [400; 4],
            "{pair:?}"
        );
    }
    for query in [
        "domian=acme.example",
        "acme.example",
        "sort=name&Domain=a.test",
        "domain=&domain=a.test",
    ] {
        assert_eq!(statuses(&free, &guarded, query).await, [400; 4], "{query}");
    }
    assert_eq!(
        statuses(&free, &guarded, "domain=%40example.com&tag=").await,
        [200; 4]
    );
    for query in [
        "q=%E2%80%8B",
        "actor=%E2%80%8B",
        "target=%CC%81",
        "actr=ben%40do.dev",
    ] {
        let export = free
            .ada()
            .get(&format!("/staff/audit-logs.csv?{query}"))
            .await;
        assert_eq!(export.status, 400, "{query}");
        assert_eq!(
            request_export(&guarded, "audit-logs", query).await.status,
            400,
            "{query}"
        );
    }
    // With the mark that starts it in an address, it is still read.
    assert_eq!(
        request_export(&guarded, "users", "?q=marked").await.status,
        200
    );
    let requests = guarded.ada().ok("list_requests", NO_ARGUMENTS).await;
    assert!(requests.to_string().contains("marked"), "{requests}");
}

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "@", ".", "example.com", "dan", "user_", "mailto:", "https://", "%", "_", "*", "\"", "'", "\\",
    "<", ">", "(", ")", "[", "]", "?", ",", ":", " ", "\0", "\u{301}", "\u{200b}", "\u{640}", "٣",
    "ö", "🙂", "-", "0", "2025-01-01", "9999-12-31", "-9999-01-01", " OR ", "NEAR(", "^", "$",
];

fn noise(rng: &mut fastrand::Rng) -> String {
    (0..rng.usize(1..5))
        .map(|_| PIECES[rng.usize(..PIECES.len())])
        .collect()
}

#[tokio::test]
async fn a_random_filter_is_refused_or_leaves_someone_out() {
    let site = Site::with_users(4).await;
    let (ada, mut rng) = (site.ada(), fastrand::Rng::with_seed(1));
    // Nothing but part of this id can find them.
    let bystander = site
        .add_user(json!({"id": "user_q", "created_at": 0}))
        .await;
    let mut answered = 0;
    for _ in 0..400 {
        let text = noise(&mut rng);
        let name = *rng
            .choice(&[
                "q",
                "q",
                "q",
                "domain",
                "meta_key",
                "tag",
                "status",
                "active_from",
            ])
            .unwrap();
        let reply = ada.call("list_users", &[(name, &text)]).await;
        assert!(
            [200, 400].contains(&reply.status),
            "{name}={text:?}: {}",
            reply.body
        );
        let is_blank = text.chars().all(|c| c == ' ' || c == '\0' && name == "q");
        if reply.status == 200 && !is_blank && !text.contains('_') {
            answered += 1;
            let found = column(
                reply.json()["page"]["rows"].as_array().unwrap(),
                "/person/id",
            );
            assert!(!found.contains(&bystander), "{name}={text:?}");
        }
    }
    assert!(answered > 100, "{answered}");
}

#[tokio::test]
async fn a_random_audit_filter_is_refused_or_leaves_an_entry_out() {
    let site = Site::with_users(4).await;
    let mut rng = fastrand::Rng::with_seed(2);
    let bystander = site.add_user(json!({"id": "user_q"})).await;
    let member = site.add_member("q", "admin").await;
    site.signed_in(&member)
        .ok("get_user", &[("user_id", &bystander)])
        .await;
    // Their entry has no text, and neither of them can be found any more.
    site.announced(|clerk| {
        clerk.delete_user(&bystander);
        clerk.delete_user(&member);
    })
    .await;
    for _ in 0..300 {
        let text = noise(&mut rng) + ["", "@example.com"][rng.usize(..2)];
        let name = ["q", "actor", "target"][rng.usize(..3)];
        let reply = site
            .ada()
            .call("list_audit_log", &[(name, &text), ("action", "view_user")])
            .await;
        assert!(
            [200, 400].contains(&reply.status),
            "{name}={text:?}: {}",
            reply.body
        );
        let is_blank = text.chars().all(|c| c == ' ' || c == '\0');
        assert_eq!(reply.body.contains(&bystander), is_blank, "{name}={text:?}");
    }
}

#[tokio::test]
async fn a_forged_cursor_is_refused_or_gives_a_stretch_of_the_same_list() {
    let site = Site::with_users(30).await;
    let (ada, mut rng) = (site.ada(), fastrand::Rng::with_seed(3));
    let mut answered = 0;
    for sort in ["", "name", "-email", "active"] {
        let query = [("sort", sort), ("q", "example")];
        let whole = ada.find(&query).await;
        for _ in 0..60 {
            let number = [i64::MIN, -1, 0, i64::MAX, rng.i64(..)][rng.usize(..5)];
            let key = [
                json!(null),
                json!(number),
                json!(noise(&mut rng)),
                json!(1.5),
                json!([]),
            ];
            let mut cursor =
                URL_SAFE_NO_PAD.encode(json!([key[rng.usize(..5)], number]).to_string());
            if rng.usize(..5) == 0 {
                cursor = cursor[..rng.usize(1..cursor.len())].to_owned() + &noise(&mut rng);
            }
            let position = (["after", "before"][rng.usize(..2)], &*cursor);
            let reply = ada
                .call("list_users", &[query[0], query[1], position])
                .await;
            assert!(
                [200, 400].contains(&reply.status),
                "{cursor}: {}",
                reply.body
            );
            if reply.status == 200 {
                answered += 1;
                let rows = column(
                    reply.json()["page"]["rows"].as_array().unwrap(),
                    "/person/id",
                );
                assert!(
                    whole.starts_with(&rows) || whole.ends_with(&rows),
                    "{sort} {cursor}"
                );
            }
            for (function, subject) in [
                ("list_audit_log", ("q", "")),
                ("get_timeline", ("user_id", DAN)),
            ] {
                let reply = ada.call(function, &[subject, ("after", &cursor)]).await;
                assert!(
                    [200, 400].contains(&reply.status),
                    "{function} {cursor}: {}",
                    reply.body
                );
            }
        }
    }
    assert!(answered > 20, "{answered}");
}
