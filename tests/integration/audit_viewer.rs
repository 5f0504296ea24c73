//! Searching the audit log, and an entry's own page.

use crate::support::*;

async fn actions(site: &Site, filters: &[(&str, &str)]) -> Vec<String> {
    let log = site.ada().ok("list_audit_log", filters).await;
    column(log["rows"].as_array().unwrap(), "/action")
}

#[tokio::test]
async fn search_finds_reasons_details_and_people_and_reads_can_be_hidden() {
    let site = Site::start().await;
    let (ada, ben) = (site.ada(), site.signed_in(BEN));
    ada.ok(
        "ban_user",
        &[("user_id", DAN), ("reason", "Café 100% \"fraud\"")],
    )
    .await;
    ada.ok("get_user", &[("user_id", DAN)]).await;
    ben.ok("add_tag", &[("user_id", CLEO), ("tag", "chargeback")])
        .await;
    assert_eq!(
        actions(&site, &[("reads", "hide")]).await,
        ["add_tag", "ban_user"]
    );
    assert_eq!(
        actions(&site, &[("q", "dan@example.com")]).await,
        ["view_user", "ban_user"]
    );
    for (text, expected) in [
        ("FRAUD cafe", &["ban_user"][..]),
        ("0% \"f", &["ban_user"]),
        ("chargeb", &["add_tag"]),
        ("ben@do.dev", &["add_tag"]),
        ("fraud chargeback", &[]),
        ("f%d", &[]),
        ("fraud OR x", &[]),
    ] {
        assert_eq!(
            actions(&site, &[("q", text), ("reads", "hide")]).await,
            expected,
            "{text}"
        );
    }
}

#[tokio::test]
async fn a_search_pages_without_gap_or_repeat() {
    let site = Site::start().await;
    let ada = site.ada();
    for n in 0..70 {
        let (user_id, tag) = [
            (DAN, format!("a{n}")),
            (CLEO, format!("dan@example.com {n}")),
        ][n % 2]
            .clone();
        ada.ok("add_tag", &[("user_id", user_id), ("tag", &tag)])
            .await;
    }
    let (mut seqs, mut after) = (Vec::new(), Some(String::new()));
    while let Some(cursor) = after {
        let filters = [
            ("q", "dan@example.com"),
            ("reads", "hide"),
            ("after", &cursor),
        ];
        let page = ada.ok("list_audit_log", &filters).await;
        seqs.extend(
            page["rows"]
                .as_array()
                .unwrap()
                .iter()
                .map(|row| row["seq"].as_i64().unwrap()),
        );
        after = page["next"].as_str().map(str::to_owned);
    }
    assert_eq!(seqs, (1..=70).rev().collect::<Vec<_>>());
}

#[tokio::test]
async fn an_entry_has_a_page_that_names_people() {
    let site = Site::start().await;
    let ada = site.ada();
    ada.ok("ban_user", &[("user_id", DAN), ("reason", "<b>Spam</b>")])
        .await;
    let entry = ada.ok("get_audit_entry", &[("seq", "2")]).await;
    let (actor, target) = (
        site.mirrored(ADA).await.unwrap(),
        site.mirrored(DAN).await.unwrap(),
    );
    assert_eq!(
        [&entry["actor_name"], &entry["target"]["name"]],
        [&json!(actor.name()), &json!(target.name())]
    );
    assert!(
        ada.get("/staff/audit-logs")
            .await
            .body
            .contains("href=\"/staff/audit-logs/2\"")
    );
    let page = ada.get("/staff/audit-logs/2").await.body;
    assert!(page.contains(entry["hash"].as_str().unwrap()) && page.contains("&lt;b&gt;Spam"));
    assert!(!page.contains("<b>Spam"));
    for missing in ["999", "x", "-1"] {
        assert_eq!(
            ada.get(&format!("/staff/audit-logs/{missing}"))
                .await
                .status,
            404,
            "{missing}"
        );
    }
}

#[tokio::test]
async fn changes_and_refusals_include_refused_reads_and_no_other_read() {
    let site = Site::start().await;
    let ada = site.ada();
    ada.ok("ban_user", &[("user_id", DAN), ("reason", "Spam")])
        .await;
    ada.ok("get_user", &[("user_id", DAN)]).await;
    ada.call("get_user", &[("user_id", "user_nobody")]).await;
    ada.call("ban_user", &[("user_id", ADA), ("reason", "Oneself")])
        .await;
    ada.call("list_users", &[("status", "nonsense")]).await;

    let refused = ("reads", "refused");
    assert_eq!(
        actions(&site, &[refused]).await,
        ["list_users", "ban_user", "ban_user"]
    );
    assert_eq!(
        actions(&site, &[refused, ("outcome", "denied")]).await,
        ["list_users", "ban_user"]
    );
    assert_eq!(
        actions(&site, &[refused, ("outcome", "success")]).await,
        ["ban_user"]
    );
    assert_eq!(
        actions(&site, &[refused, ("q", "oneself")]).await,
        ["ban_user"]
    );
    assert_eq!(
        actions(&site, &[("reads", "hide")]).await,
        ["ban_user", "ban_user"]
    );
    // A heading and each entry once, though a refused change matches both halves of the filter.
    let csv = ada.get("/staff/audit-logs.csv?reads=refused").await.body;
    assert_eq!(csv.lines().count(), 4, "{csv}");
}

#[tokio::test]
async fn the_page_without_a_query_shows_reads_and_is_recorded_once() {
    let site = Site::start().await;
    let ada = site.ada();
    ada.ok("get_user", &[("user_id", DAN)]).await;

    let page = ada.get("/staff/audit-logs").await.body;

    assert!(page.contains("<span>Viewed user<") && page.contains("Not verified yet."));
    assert_eq!(site.entries_of("view_audit_log").await.len(), 1);
    let changes = ada.get("/staff/audit-logs?reads=refused").await.body;
    assert!(!changes.contains("<span>Viewed user<"));
}
