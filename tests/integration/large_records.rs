//! Users, notes and entries too large or too many for one page: each is still reached, once.

use staffroom::audit::{self, Verdict};

use crate::convergence::assert_converged;
use crate::support::*;

fn metadata(letter: &str) -> Value {
    json!({"public_metadata": {"plan": "large"}, "unsafe_metadata": {"text": letter.repeat(80_000)}})
}

#[tokio::test]
async fn users_with_large_metadata_are_swept_polled_listed_and_exported_whole() {
    let site = Site::start().await;
    site.poll().await;
    let ids: Vec<String> = (0..90)
        .map(|_| site.clerk.create_user(metadata("a")))
        .collect();
    site.clerk.clear_calls();
    site.sweep().await;
    assert_converged(&site).await;
    assert!(
        site.calls_to("starting_after") > 0,
        "{:?}",
        site.clerk.calls()
    );

    for id in &ids {
        site.clerk.update_user(id, metadata("b"));
    }
    site.poll().await;
    for id in &ids {
        let mirrored = site.mirrored(id).await.unwrap().unsafe_metadata;
        assert!(json!(mirrored) == metadata("b")["unsafe_metadata"], "{id}");
    }

    let ada = site.ada();
    let first = ada.ok("list_users", NO_ARGUMENTS).await;
    assert_eq!(first["page"]["rows"].as_array().unwrap().len(), 50);
    let csv = ada.get("/staff/users.csv").await.body;
    let exported: Vec<&str> = csv
        .lines()
        .skip(1)
        .filter_map(|line| line.split('"').nth(1))
        .collect();
    assert_eq!(exported, ada.find(&[]).await);
    assert_eq!(csv.matches(r#"""plan"":""large"""#).count(), 90);
}

#[tokio::test]
async fn notes_come_in_pages_and_an_export_holds_them_all() {
    let site = Site::start().await;
    let ada = site.ada();
    // Long ones fill a page by their size, short ones by their number.
    let text = |n: usize| format!("Note {n}.{}", "x".repeat(if n < 110 { 0 } else { 9_900 }));
    let mut written: Vec<String> = (0..124).map(text).collect();
    for text in &written {
        let insert = "INSERT INTO notes (user_id, author_id, author_email, time, text)";
        site.sql(&format!(
            "{insert} VALUES ('{DAN}', '{ADA}', 'ada@do.dev', 1, '{text}')"
        ))
        .await;
    }
    written.reverse();
    let texts = |notes: &Value| column(notes.as_array().unwrap(), "/text");

    let mut pages = Vec::new();
    let mut cursors = vec![String::new()];
    while let Some(after) = cursors.get(pages.len()) {
        let page = ada
            .ok("list_notes", &[("user_id", DAN), ("after", after)])
            .await;
        pages.push(texts(&page["rows"]));
        cursors.extend(page["next"].as_str().map(str::to_owned));
    }
    assert_eq!(
        pages.iter().map(Vec::len).collect::<Vec<_>>(),
        [7, 7, 100, 10]
    );
    assert!(pages.concat() == written);
    assert_eq!(site.entries_of("view_user").await.len(), 4);

    let path = format!("/staff/users/{DAN}");
    let newest = ada.get(&path).await.body;
    assert!(newest.contains("Note 123.") && !newest.contains("Note 115."));
    assert!(newest.contains(&format!("{path}?notes_after={}", cursors[1])));
    let oldest = ada
        .get(&format!("{path}?notes_after={}", cursors[3]))
        .await
        .body;
    assert!(oldest.contains("Note 0.") && !oldest.contains("Older notes"));

    let export = ada.ok("export_user", &[("user_id", DAN)]).await;
    assert!(texts(&export["notes"]) == written);
    assert_eq!(
        export["history"].as_array().unwrap().last().unwrap()["event"],
        "Signed up"
    );
    let streamed = ada.call("export_user", &[("user_id", CLEO)]).await;
    assert_eq!(streamed.header("transfer-encoding"), "chunked");
    assert_eq!(streamed.json()["notes"], json!([]));
    let bad = ada
        .call("list_notes", &[("user_id", DAN), ("after", "x")])
        .await;
    assert_eq!(bad.verdict(), "400 INVALID_INPUT");
}

#[tokio::test]
async fn an_export_of_one_user_holds_every_session() {
    let site = Site::start().await;
    for _ in 0..510 {
        site.clerk.token(DAN);
        site.clerk.revoke_sessions_of(DAN);
    }
    let ada = site.ada();
    let export = ada.ok("export_user", &[("user_id", DAN)]).await;
    let sessions = column(export["sessions"].as_array().unwrap(), "/id");
    assert!(sessions.len() >= 510);
    assert_eq!(sessions, column(&site.clerk.sessions(DAN), "/id"));
    let shown = ada.ok("list_sessions", &[("user_id", DAN)]).await;
    assert_eq!(shown.as_array().unwrap().len(), 100);
}

#[tokio::test]
async fn only_a_users_latest_profile_changes_are_kept() {
    let site = Site::start().await;
    site.announced(|clerk| clerk.update_user(CLEO, json!({"first_name": "Once"})))
        .await;
    for time in 0..250 {
        let insert = "INSERT INTO user_updates (user_id, time, fields)";
        site.sql(&format!(
            r#"{insert} VALUES ('{DAN}', {time}, '["picture"]')"#
        ))
        .await;
    }
    site.announced(|clerk| clerk.update_user(DAN, json!({"first_name": "Again"})))
        .await;
    assert_eq!(site.count("user_updates").await, 200 + 1);
    for id in [DAN, CLEO] {
        let timeline = site.ada().ok("get_timeline", &[("user_id", id)]).await;
        assert_eq!(timeline["rows"][0]["summary"], "Changed name");
    }
}

#[tokio::test]
async fn large_entries_are_paged_searched_exported_and_verified() {
    let site = Site::start().await;
    let ada = site.ada();
    for n in 0..30 {
        let base = json!({"text": format!("needle{n}"), "padding": vec![1_234_567; 10_000]});
        site.clerk
            .update_user(DAN, json!({"unsafe_metadata": base}));
        let base = base.to_string();
        let edit = [
            ("user_id", DAN),
            ("field", "unsafe"),
            ("base", &base),
            ("json", "{}"),
        ];
        ada.ok("update_metadata", &edit).await;
    }
    let mut edits = site.successes("update_metadata", 30).await;
    edits.reverse();
    let seqs = |rows: &[Value]| {
        rows.iter()
            .map(|row| row["seq"].clone())
            .collect::<Vec<_>>()
    };

    let page = async |direction: &str, cursor: &Value| {
        let cursor = (direction, cursor.as_str().unwrap_or_default());
        ada.ok("list_audit_log", &[("action", "update_metadata"), cursor])
            .await
    };
    let rows = |page: &Value| seqs(page["rows"].as_array().unwrap());
    let mut current = page("after", &Value::Null).await;
    assert!(rows(&current).len() < 10);
    let mut forwards = rows(&current);
    while current["next"].is_string() {
        current = page("after", &current["next"]).await;
        forwards.extend(rows(&current));
    }
    assert_eq!(forwards, seqs(&edits));
    let mut backwards = rows(&current);
    while current["previous"].is_string() {
        current = page("before", &current["previous"]).await;
        backwards.splice(..0, rows(&current));
    }
    assert_eq!(backwards, forwards);

    let found = ada.ok("list_audit_log", &[("q", "needle29")]).await;
    assert!(rows(&found).contains(&forwards[0]));
    let csv = ada
        .get("/staff/audit-logs.csv?action=update_metadata")
        .await;
    assert_eq!(csv.body.lines().count(), 1 + 30);
    let all = site.entries().await.len();
    assert!(audit::records_after(&site.app.db, 0).await.unwrap().len() < 60);
    let verdict = audit::verify(&site.app.db).await.unwrap();
    assert!(matches!(verdict, Verdict::Intact { entries, .. } if entries as usize >= all));
}

#[tokio::test]
async fn deeply_nested_metadata_is_shown_without_its_indentation() {
    let site = Site::start().await;
    let deep = (0..60).fold(json!(vec![0; 3_000]), |inner, _| json!([inner]));
    let metadata = json!({"deep": deep});
    let id = site.add_user(json!({"unsafe_metadata": metadata})).await;
    let detail = site.ada().ok("get_user", &[("user_id", &id)]).await;
    assert!(detail["unsafe_metadata"].as_str() == Some(&metadata.to_string()));
}

/// Starts Ben's export of Dan, and reads none of it yet.
async fn start_long_export(site: &Site) -> reqwest::Response {
    // Far more than the sockets can buffer.
    let notes = staffroom::sql!(
        "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 3000)
         INSERT INTO notes (user_id, author_id, author_email, time, text)
         SELECT ?, ?, 'ada@do.dev', i, ? FROM n",
        DAN,
        ADA,
        "x".repeat(10_000)
    );
    site.app.db.execute(notes).await.unwrap();
    let request = site
        .signed_in(BEN)
        .form("/staff/api/export_user", &[("user_id", DAN)]);
    let response = request.send().await.unwrap();
    assert_eq!(response.status(), 200);
    response
}

#[tokio::test]
async fn an_export_of_one_user_breaks_off_when_they_are_deleted() {
    let site = Site::with_users(4).await;
    let response = start_long_export(&site).await;
    assert_eq!(site.ada().act("delete_user", DAN).await, "200");
    assert!(response.bytes().await.is_err());
}

#[tokio::test]
async fn an_export_of_one_user_breaks_off_when_its_reader_is_revoked() {
    let site = Site::with_users(4).await;
    let response = start_long_export(&site).await;

    assert_eq!(site.ada().act("revoke_staff_access", BEN).await, "200");

    assert!(response.bytes().await.is_err());
    let entries = site.entries_of("export_user").await;
    assert_eq!(column(&entries, "/outcome"), ["success", "denied"]);
    assert_eq!(column(&entries, "/actor_id"), [BEN, BEN]);
}
