//! Everything that is registered behind the gate, with valid arguments.

use leptos::server_fn::axum::server_fn_paths;
use staffroom::http::assets;

use super::{BEN, CLEO, DAN};

pub type Arguments = Vec<(&'static str, &'static str)>;

pub fn pages() -> Vec<String> {
    let routes = leptos_axum::generate_route_list(staffroom::ui::App);
    let mut pages: Vec<String> = routes
        .iter()
        .filter(|route| !route.path().contains('*'))
        .map(|route| route.path().replace("{id}", DAN))
        .collect();
    assert!(
        pages.len() >= 6
            && pages
                .iter()
                .all(|page| page.starts_with("/staff") && !page.contains('{')),
        "{pages:?}"
    );
    pages.extend(
        ["sessions", "metadata", "timeline"].map(|tab| format!("/staff/users/{DAN}?tab={tab}")),
    );
    pages
}

pub fn assets() -> Vec<String> {
    assets::names().map(assets::url).collect()
}

/// In an order in which Ada can make every call succeed, given that Dan's unsafe metadata is
/// empty. A function that is registered but not listed here fails every test that uses this.
pub fn functions() -> Vec<(&'static str, Arguments)> {
    let dan = ("user_id", DAN);
    let reason = ("reason", "A test");
    let edit = [dan, ("base", "{}"), ("json", r#"{"a":1}"#)];
    let functions = vec![
        ("get_shell", vec![]),
        ("get_overview", vec![]),
        ("get_settings", vec![]),
        ("get_team", vec![]),
        ("list_users", vec![("q", "dan")]),
        ("list_audit_log", vec![]),
        ("get_user", vec![dan]),
        ("list_sessions", vec![dan]),
        ("list_memberships", vec![dan]),
        ("get_timeline", vec![dan]),
        ("add_note", vec![dan, ("text", "A note")]),
        ("add_tag", vec![dan, ("tag", "vip")]),
        ("remove_tag", vec![dan, ("tag", "vip")]),
        ("update_custom_data", edit.to_vec()),
        (
            "update_metadata",
            [&edit[..], &[("field", "unsafe")]].concat(),
        ),
        ("ban_user", vec![dan, reason]),
        ("unban_user", vec![dan, reason]),
        ("delete_user", vec![dan, reason, ("confirm", DAN)]),
        ("add_staff_member", vec![("email", "cleo@do.dev"), reason]),
        ("revoke_staff_access", vec![("user_id", BEN), reason]),
        ("grant_staff_access", vec![("user_id", BEN), reason]),
        ("revoke_staff_access", vec![("user_id", CLEO), reason]),
        (
            "update_preferences",
            vec![("theme", "dark"), ("page_size", "25")],
        ),
        ("sync_users", vec![]),
        ("sign_out", vec![]),
    ];
    let mut listed: Vec<String> = functions
        .iter()
        .map(|(name, _)| format!("/staff/api/{name}"))
        .collect();
    let mut registered: Vec<&str> = server_fn_paths().map(|(path, _)| path).collect();
    listed.sort();
    listed.dedup();
    registered.sort_unstable();
    assert_eq!(listed, registered);
    functions
}

pub fn prepare(clerk: &super::FakeClerk) {
    clerk.update_user(DAN, super::json!({"unsafe_metadata": {}}));
}
