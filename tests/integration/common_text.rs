//! Text that many users have, which is counted and sorted in other ways than rare text.

use staffroom::clerk::User;
use staffroom::mirror::{self, Seen};
use staffroom_model::Identifier;

use crate::support::*;

const USERS: i64 = 12_600;

/// Five in six are at one domain. Some have no email, and a few of those name that domain.
fn user(n: i64) -> User {
    let scattered = n * 7_919 % USERS;
    let domain = match n % 12 {
        0 => None,
        1 => Some("hot.bigmail.test"),
        _ => Some("bigmail.test"),
    };
    let email = domain.map(|domain| Identifier {
        value: format!("p{scattered:05}@{domain}"),
        primary: true,
        verified: true,
    });
    let surname = match n % 600 {
        0 => "bigmail",
        rest if rest % 7 == 0 => "okafor-fitzgerald",
        _ => "other",
    };
    User {
        id: format!("user_{n}"),
        first_name: Some(format!("n{scattered:05}")),
        last_name: Some(surname.to_owned()),
        emails: Vec::from_iter(email),
        created_at: n,
        last_active_at: Some(scattered + 1),
        ..Default::default()
    }
}

fn expected(text: &str, sort: &str) -> Vec<String> {
    let mut users: Vec<User> = (0..USERS).map(user).collect();
    users.retain(|user| {
        format!("{} {}", user.email().unwrap_or(""), user.name().unwrap()).contains(text)
    });
    match sort.trim_start_matches('-') {
        "name" | "active" => users.sort_by_key(User::name),
        "email" => users.sort_by_key(|user| user.email().unwrap_or("~").to_owned()),
        _ => {}
    }
    if sort.starts_with('-') {
        users.reverse();
    }
    users.into_iter().map(|user| user.id).collect()
}

#[tokio::test]
async fn each_spelling_has_the_right_count_and_rows_in_each_order() {
    let site = Site::with_users(4).await;
    for start in (0..USERS).step_by(700) {
        let mut tx = site.app.db.write().await.unwrap();
        let users = (start..start + 700).map(user).collect();
        mirror::store(&mut tx, users, Seen::Written).await.unwrap();
        tx.commit().await.unwrap();
    }
    let ada = site.ada();
    let ids = |list: &Value| column(list["page"]["rows"].as_array().unwrap(), "/person/id");
    for text in [
        "bigmail",
        "@bigmail.test",
        "mail.te",
        "hot.bigmail.test",
        "@hot.",
        "0@bigmail",
        "okafor",
        "okafor-fitzgerald",
        "other",
    ] {
        for sort in ["-created", "name", "-active", "email", "-email"] {
            let (all, query) = (expected(text, sort), [("q", text), ("sort", sort)]);
            let page = async |name: &str, cursor: &Value| {
                let cursor = [(name, cursor.as_str().unwrap_or(""))];
                ada.ok("list_users", &[&query[..], &cursor].concat()).await
            };
            let first = page("after", &Value::Null).await;
            let second = page("after", &first["page"]["next"]).await;
            assert_eq!(
                [ids(&first), ids(&second)].concat(),
                all[..100],
                "{query:?}"
            );
            let back = page("before", &second["page"]["previous"]).await;
            assert_eq!(ids(&back), ids(&first), "{query:?}");
            assert_eq!(
                (&first["total"], &first["total_is_capped"]),
                (&json!(all.len().min(10_000)), &json!(all.len() > 10_000)),
                "{query:?}"
            );
        }
    }
}

#[tokio::test]
async fn common_text_narrows_a_filter_and_stays_literal() {
    let site = Site::with_users(4).await;
    let locked = |n: i64| User {
        locked: n % 10 == 0,
        ..user(n)
    };
    let mut tx = site.app.db.write().await.unwrap();
    mirror::store(&mut tx, (0..300).map(locked).collect(), Seen::Written)
        .await
        .unwrap();
    tx.commit().await.unwrap();
    let ada = site.ada();
    let find = async |text| ada.find(&[("q", text), ("status", "locked")]).await;
    let holders = (0..300).rev().filter(|n| n % 10 == 0 && n % 12 != 0);
    let holders: Vec<_> = holders.map(|n| format!("user_{n}")).collect();
    assert_eq!(find("@bigmail.test").await, holders);
    assert!(find("@big%.test").await.is_empty());
}

#[tokio::test]
async fn two_characters_are_found_beside_any_other() {
    let site = Site::with_users(4).await;
    let mut holders = Vec::new();
    for (n, name) in ["zq.", "azq.b", "山zq山q.", "zq😀q.", "q. zq", "(q.) zq-"]
        .iter()
        .enumerate()
    {
        let fields = json!({"id": format!("user_{n}"), "first_name": name, "email_addresses": []});
        holders.push(site.add_user(fields).await);
    }
    site.add_user(json!({"id": "user_9", "first_name": "z q, 山z q山", "email_addresses": []}))
        .await;
    for text in ["zq", "q."] {
        let mut found = site.ada().find(&[("q", text)]).await;
        found.sort();
        assert_eq!(found, holders, "{text}");
    }
}
