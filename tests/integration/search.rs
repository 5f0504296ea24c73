//! The user list.

use staffroom::mirror::fold;

use crate::support::*;

#[tokio::test]
async fn search_ignores_case_accents_and_order_and_takes_symbols_literally() {
    let site = Site::with_users(4).await;
    let phone = json!([{"id": "idn_p", "phone_number": "+15555550123"}]);
    let emails = json!([{"id": "idn_1", "email_address": "jose+shop@mail.test"}, {"id": "idn_2", "email_address": "second@other.test"}]);
    let jose = site.add_user(json!({"id": "user_1", "first_name": "José", "last_name": "Müller-Ørsted", "username": "j_m", "email_addresses": emails, "phone_numbers": phone})).await;
    let taro = site
        .add_user(json!({"id": "user_2", "first_name": "太郎", "last_name": "山田"}))
        .await;
    let odd = site.add_user(json!({"id": "user_3XyZ", "first_name": "100% \"real\"", "last_name": "O'Brien\\x", "username": "jxm"})).await;
    let ada = site.ada();
    for (expected, queries) in [
        (
            vec![jose],
            vec![
                "MULLER jose",
                "orsted",
                "Jose\u{301}",
                "+shop",
                "jose+shop@mail.test",
                "SECOND@other",
                "+1555555",
                "0123",
                "j_m",
                "+",
                "jo mü",
            ],
        ),
        (
            vec![taro],
            vec!["山", "山田", "山田太郎", "太郎 山田", "user_2"],
        ),
        (
            vec![odd],
            vec![
                "%",
                "0% ",
                "\"real\"",
                "\"",
                "o'b",
                "O’Brien",
                "n\\x",
                "\\",
                "user_3xyz",
            ],
        ),
        (
            vec![],
            vec![
                "jose 山田",
                "j%m",
                "j__",
                "jos*",
                "jose OR taro",
                "NEAR(",
                "mülleros",
                "' OR 1=1 --",
                "?",
                "\"\"\"",
            ],
        ),
    ] {
        for query in queries {
            assert_eq!(ada.find(&[("q", query)]).await, expected, "{query}");
        }
    }
    assert_eq!(ada.find(&[("q", " \0 ")]).await.len(), 7);
    assert_eq!(
        ada.call("list_users", &[("q", &"x".repeat(321))])
            .await
            .verdict(),
        "400 INVALID_INPUT"
    );
}

#[tokio::test]
async fn random_substrings_find_exactly_what_a_scan_of_clerk_finds() {
    let site = Site::with_users(300).await;
    let texts = |user: &Value| {
        let mut texts = column(
            user["email_addresses"].as_array().unwrap(),
            "/email_address",
        );
        texts.extend(column(
            user["phone_numbers"].as_array().unwrap(),
            "/phone_number",
        ));
        texts.extend(
            ["id", "external_id", "first_name", "last_name", "username"]
                .iter()
                .filter_map(|field| Some(user[field].as_str()?.to_owned())),
        );
        texts
    };
    let users = site.clerk.users();
    let folded: Vec<String> = users
        .iter()
        .map(|user| fold(&texts(user).join(" ")))
        .collect();
    let (ada, mut rng) = (site.ada(), fastrand::Rng::with_seed(7));
    for _ in 0..80 {
        let user = rng.choice(&users).unwrap();
        let text: Vec<char> = rng.choice(texts(user)).unwrap().chars().collect();
        let start = rng.usize(..text.len());
        let query = String::from_iter(&text[start..rng.usize(start + 1..=text.len())]);
        let matches = |index: &usize| {
            fold(&query)
                .split_whitespace()
                .all(|term| folded[*index].contains(term))
        };
        let mut expected: Vec<&str> = (0..users.len())
            .filter(matches)
            .map(|index| users[index]["id"].as_str().unwrap())
            .collect();
        let mut found = ada.find(&[("q", &query)]).await;
        expected.sort_unstable();
        found.sort();
        assert_eq!(found, expected, "{query}");
    }
}

#[tokio::test]
async fn every_sort_pages_through_everyone_once_in_both_directions() {
    let site = Site::with_users(100).await;
    for _ in 0..60 {
        site.clerk
            .create_user(json!({"first_name": "Same", "created_at": 1_700_000_000_000_i64}));
    }
    site.sweep().await;
    let ada = site.ada();
    let key = |sort: &str, row: &Value| match sort {
        "created" => format!("{:020}", row["created"]["unix_ms"].as_i64().unwrap()),
        "active" => row["last_active_day"].as_str().unwrap_or("").to_owned(),
        field => fold(row["person"][field].as_str().unwrap_or("\u{10ffff}")),
    };
    for sort in ["created", "name", "email", "active"] {
        for q in ["", "user_"] {
            let rising = ada.all_rows(&[("sort", sort), ("q", q)]).await;
            let ids = column(&rising, "/person/id");
            assert!(rising.is_sorted_by_key(|row| key(sort, row)), "{sort}");
            assert_eq!(
                (
                    ids.len(),
                    std::collections::HashSet::<&String>::from_iter(&ids).len()
                ),
                (160, 160)
            );
            assert!(
                ada.find(&[("sort", &format!("-{sort}")), ("q", q)])
                    .await
                    .iter()
                    .rev()
                    .eq(&ids),
                "{sort}"
            );
        }
        let page = async |name: &str, cursor: &Value| {
            ada.ok(
                "list_users",
                &[("sort", sort), (name, cursor.as_str().unwrap_or(""))],
            )
            .await["page"]
                .take()
        };
        let first = page("after", &Value::Null).await;
        let second = page("after", &first["next"]).await;
        assert_eq!(
            page("before", &page("after", &second["next"]).await["previous"]).await,
            second
        );
        assert_eq!(page("before", &second["previous"]).await, first);
    }
    for bad in [
        ("sort", "id; --"),
        ("status", "nope"),
        ("after", "!!"),
        ("after", "WyJhIiwxXQ"),
    ] {
        assert_eq!(
            ada.call("list_users", &[bad]).await.verdict(),
            "400 INVALID_INPUT",
            "{bad:?}"
        );
    }
}

#[tokio::test]
async fn each_status_matches_clerks_data() {
    let site = Site::with_users(400).await;
    site.add_user(json!({"locked": true})).await;
    site.add_user(flagged("holder@example.com")).await;
    let unverified = |user: &Value| {
        let mut emails = user["email_addresses"].as_array().unwrap().iter();
        emails.any(|email| {
            email["id"] == user["primary_email_address_id"]
                && email["verification"]["status"] != "verified"
        })
    };
    for status in ["active", "banned", "locked", "staff", "unverified"] {
        let mut users = site.clerk.users();
        users.retain(|user| match status {
            "active" => user["banned"] == false && user["locked"] == false,
            "staff" => user["id"] == ADA || user["id"] == BEN,
            "unverified" => unverified(user),
            field => user[field] == true,
        });
        let (mut expected, mut found) = (
            column(&users, "/id"),
            site.ada().find(&[("status", status)]).await,
        );
        expected.sort();
        found.sort();
        assert!(!expected.is_empty() && found == expected, "{status}");
        assert_eq!(
            site.ada().ok("list_users", &[("status", status)]).await["total"],
            expected.len()
        );
    }
}

#[tokio::test]
async fn a_changed_address_is_found_only_by_its_new_text() {
    let site = Site::start().await;
    site.announced(|clerk| clerk.update_user(DAN, json!({"email": "moved@elsewhere.test"})))
        .await;
    assert_eq!(site.ada().find(&[("q", "moved@else")]).await, [DAN]);
    assert!(
        !site
            .ada()
            .find(&[("q", "dan@example.com")])
            .await
            .contains(&DAN.to_owned())
    );
}

/// Past the cap, lists are found by other plans than small ones are.
#[tokio::test]
async fn a_list_past_the_cap_is_still_right() {
    let site = Site::with_users(4).await;
    // The matches lie at the far end of the order by name, beyond any walk along it.
    let user = |n: i64| staffroom::clerk::User {
        id: format!("user_{n}"),
        first_name: Some(format!("{} {n:05}", if n < 8_100 { "Aab" } else { "Zoe" })),
        created_at: n,
        last_active_at: Some(staffroom::clock::now_ms() - n),
        ..Default::default()
    };
    for start in (0..18_200).step_by(700) {
        let mut tx = site.app.db.write().await.unwrap();
        let users = (start..start + 700).map(user).collect();
        staffroom::mirror::store(&mut tx, users, staffroom::mirror::Seen::Written)
            .await
            .unwrap();
        tx.commit().await.unwrap();
    }
    for (query, first, step) in [
        (vec![("q", "zoe")], 18_199, -1),
        (vec![("q", "zo"), ("sort", "name")], 8_100, 1),
        (vec![("q", "zoe"), ("sort", "-name")], 18_199, -1),
        (vec![("status", "active"), ("sort", "name")], 0, 1),
        (vec![("active", "7d"), ("sort", "created")], 0, 1),
    ] {
        let list = site.ada().ok("list_users", &query).await;
        assert_eq!(
            (&list["total"], &list["total_is_capped"]),
            (&json!(10_000), &json!(true))
        );
        let after = [("after", list["page"]["next"].as_str().unwrap())];
        let second = site
            .ada()
            .ok("list_users", &[&query[..], &after].concat())
            .await;
        let found = [&list, &second]
            .map(|list| column(list["page"]["rows"].as_array().unwrap(), "/person/id"));
        let expected: Vec<String> = (0..100)
            .map(|n| format!("user_{}", first + n * step))
            .collect();
        assert_eq!(found.concat(), expected, "{query:?}");
    }
}
