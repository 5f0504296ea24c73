//! CSV downloads, and one user's data as JSON.

use crate::support::*;

/// Each row as an object.
async fn download(site: &Site, address: &str) -> Vec<Value> {
    let reply = site.ada().get(address).await;
    assert_eq!(reply.header("content-type"), "text/csv; charset=utf-8");
    assert!(
        reply
            .header("content-disposition")
            .starts_with("attachment;")
    );
    assert!(reply.body.ends_with("\r\n"));
    let mut reader =
        csv::Reader::from_reader(reply.body.strip_prefix('\u{feff}').unwrap().as_bytes());
    let rows = reader.deserialize::<std::collections::BTreeMap<String, String>>();
    rows.map(|row| json!(row.unwrap())).collect()
}

#[tokio::test]
async fn the_file_has_all_that_the_list_has_and_the_entry_says_so() {
    let site = Site::with_users(1_200).await;
    for filters in [
        &[][..],
        &[("q", "example"), ("joined_from", "2001-01-01")],
        &[("status", "banned")],
        &[("q", "nobodyatall")],
    ] {
        let listed = site.ada().find(filters).await;
        let query = form_urlencoded::Serializer::new(String::new())
            .extend_pairs(filters)
            .finish();
        let rows = download(&site, &format!("/staff/users.csv?{query}")).await;
        assert_eq!(column(&rows, "/id"), listed, "{query}");
        assert!(!json!(rows).to_string().contains(fake_clerk::PRIVATE_MARKER));
        let details = site.entries_of("export_users").await.pop().unwrap()["details"].take();
        assert_eq!(details["rows"], listed.len());
        assert!(
            filters.iter().all(|(name, value)| details[name] == *value),
            "{details}"
        );
    }
    assert_eq!(
        site.ada().get("/staff/users.csv?status=nope").await.status,
        400
    );
}

#[tokio::test]
async fn text_stays_text_in_both_files() {
    let site = Site::with_users(4).await;
    let id = site
        .add_user(
            json!({"first_name": "=SUM(A1)", "last_name": "Zoë \"Z\",\n山田", "username": "@x"}),
        )
        .await;
    site.ada()
        .ok("ban_user", &[("user_id", &id), ("reason", "-2+3;=A1")])
        .await;
    let user = &download(&site, "/staff/users.csv?status=banned").await[0];
    assert_eq!(
        [&user["first_name"], &user["last_name"], &user["username"]],
        ["'=SUM(A1)", "Zoë \"Z\",\n山田", "'@x"]
    );
    let entries = download(&site, "/staff/audit-logs.csv?action=ban_user").await;
    assert_eq!(column(&entries, "/reason"), ["'-2+3;'=A1"]);
    assert!(entries[0]["target"].as_str().unwrap().starts_with("'=SUM"));
    assert_eq!(
        site.entries_of("export_audit_log").await[0]["details"]["rows"],
        1
    );
}

#[tokio::test]
async fn another_sites_link_starts_no_download() {
    let site = Site::start().await;
    let request = site
        .ada()
        .request("GET", "/staff/users.csv")
        .header("sec-fetch-site", "cross-site");
    assert_eq!(Reply::to(request).await.status, 403);
    assert!(site.entries_of("export_users").await.is_empty());
}

#[tokio::test]
async fn one_users_data_is_whole_but_for_private_metadata() {
    let site = Site::start().await;
    let ada = site.ada();
    ada.ok(
        "add_note",
        &[("user_id", BEN), ("text", "Asked for a copy")],
    )
    .await;
    for n in 0..60 {
        let name = ["add_tag", "remove_tag"][n % 2];
        ada.ok(name, &[("user_id", BEN), ("tag", "passing")]).await;
    }
    ada.ok("add_tag", &[("user_id", BEN), ("tag", "vip")]).await;
    site.signed_in(BEN);
    let data = ada.ok("export_user", &[("user_id", BEN)]).await;
    assert_eq!(data["profile"]["emails"][0]["value"], "ben@do.dev");
    assert_eq!(
        [&data["notes"][0]["text"], &data["tags"][0]],
        ["Asked for a copy", "vip"]
    );
    let sessions = data["sessions"].as_array().unwrap();
    assert!(!sessions.is_empty() && sessions.len() == site.clerk.sessions(BEN).len());
    assert!(data["history"].as_array().unwrap().len() >= 62);
    for secret in [
        fake_clerk::PRIVATE_MARKER,
        "staffDashboardAccess",
        "private_metadata",
    ] {
        assert!(!data.to_string().contains(secret), "{secret}");
    }
    assert_eq!(
        column(&site.entries_of("export_user").await, "/target_id"),
        [BEN]
    );
}
