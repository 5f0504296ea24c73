//! The tab's title and the breadcrumb, as the server writes them.

use crate::support::*;

/// The text between `start` and the next `end`.
fn between<'a>(html: &'a str, start: &str, end: &str) -> &'a str {
    let (_, rest) = html.split_once(start).unwrap();
    rest.split_once(end).unwrap().0
}

fn names(html: &str) -> [&str; 2] {
    let breadcrumb = between(html, "aria-label=\"Breadcrumb\"", "</nav>");
    [
        between(html, "<title>", "</title>"),
        between(breadcrumb, "aria-current=\"page\">", "<"),
    ]
}

#[tokio::test]
async fn a_page_has_its_title_from_the_table_unless_it_names_itself() {
    let site = Site::start().await;
    for (path, name) in [
        ("/staff", "Overview"),
        ("/staff/team/", "Team"),
        ("/staff/audit-logs/1", "Entry 1"),
        ("/staff/audit-logs/999", "Audit entry"),
        ("/staff/users/user_nobody", "User not found"),
        ("/staff/users/a/b", "Page not found"),
    ] {
        let page = site.ada().get(path).await.body;
        assert_eq!(names(&page), [&format!("{name} · Staffroom"), name]);
    }
}

#[tokio::test]
async fn a_users_name_is_written_as_text() {
    let site = Site::start().await;
    let id = site
        .add_user(json!({"first_name": "</title><b>&amp;", "last_name": "Lee"}))
        .await;
    let page = site.ada().get(&format!("/staff/users/{id}")).await.body;
    let name = "&lt;/title&gt;&lt;b&gt;&amp;amp; Lee";
    assert_eq!(names(&page), [&format!("{name} · Staffroom"), name]);
    assert!(!page.contains("<b>"));
}
