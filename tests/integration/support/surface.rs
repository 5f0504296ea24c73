//! Everything that is registered behind the gate, with valid arguments.

use leptos::server_fn::axum::server_fn_paths;
use staffroom::http::assets;
use staffroom::model::Role::{self, Admin, Support, Viewer};
use staffroom::model::ServedView;

use super::*;

pub type Arguments = Vec<(&'static str, &'static str)>;

/// So that there are requests to decide.
pub const SETTINGS: [(&str, &str); 1] = [("STAFFROOM_TWO_PERSON", "export,bulk_ban")];

pub const SPARE_NUMBER: &str = "+12025550177";

pub struct Function {
    pub name: &'static str,
    /// The least that may call it.
    pub role: Role,
    pub arguments: Arguments,
}

pub fn setup() -> Setup {
    Setup {
        settings: SETTINGS.to_vec(),
        ..Setup::default()
    }
}

/// Each exists once [`prepare`] has run.
pub fn pages() -> Vec<String> {
    let routes = leptos_axum::generate_route_list(staffroom::ui::App);
    let mut pages: Vec<String> = routes
        .iter()
        .filter(|route| !route.path().contains('*'))
        .map(|route| {
            route
                .path()
                .replace("{id}", DAN)
                .replace("{organization}", BAKERY)
                .replace("{number}", "1")
        })
        .collect();
    assert!(
        pages.len() >= 10
            && pages
                .iter()
                .all(|page| page.starts_with("/staff") && !page.contains('{')),
        "{pages:?}"
    );
    let tabs = [
        "sessions",
        "billing",
        "related",
        "metadata",
        "timeline",
        "seen",
        "&attempts=1",
    ];
    pages.extend(tabs.map(|tab| format!("/staff/users/{DAN}?tab={tab}")));
    let tabs = ["invitations", "domains", "billing"];
    pages.extend(tabs.map(|tab| format!("/staff/organizations/{BAKERY}?tab={tab}")));
    pages
}

pub fn downloads() -> Vec<String> {
    let lists = staffroom::model::Exportable::ALL;
    lists.iter().map(|list| list.address("")).collect()
}

pub fn assets() -> Vec<String> {
    assets::names().map(assets::url).collect()
}

impl Site {
    pub async fn functions(&self) -> Vec<Function> {
        prepare(&self.clerk, &self.ada(), &self.signed_in(BEN)).await
    }
}

/// Makes what the functions act on, and lists them in an order in which Ada can make every call
/// succeed. A function that is registered but not listed fails every test that uses this.
pub async fn prepare(clerk: &FakeClerk, ada: &Caller, ben: &Caller) -> Vec<Function> {
    let fields =
        json!({"unsafe_metadata": {}, "locked": true, "has_image": true, "image_url": PICTURE});
    clerk.update_user(DAN, fields);
    add_identifier(clerk, DAN, identifier("idn_spare", SPARE_NUMBER, true));
    // So that some of the queued list is still there to cancel.
    clerk.add_fault(Fault::on("email_address=queued", Effect::Delay(300)));
    for list in ["users", "audit-logs"] {
        ben.ok("request_export", &[("list", list), ("reason", "A test")])
            .await;
    }
    ben.ok("preview_bulk", &[("action", "ban"), ("list", DAN)])
        .await;
    // Until then, the preview is his alone.
    ben.ok("start_bulk", &[("id", "1"), ("reason", "A test")])
        .await;
    // Revoking him puts this on hold.
    let leaving: &str = clerk.create_user(json!({"first_name": "Sample"})).leak();
    let later = [
        ("user_id", leaving),
        ("confirm", leaving),
        ("days", "7"),
        ("reason", "A test"),
    ];
    ben.ok("schedule_deletion", &later).await;
    ben.ok("keep_access", &[("user_id", ADA)]).await;
    ada.ok("save_view", &[("name", "Old"), ("query", "sort=created")])
        .await;
    let shell = ada.ok("get_shell", NO_ARGUMENTS).await;
    let functions = listed(
        shell["views"][0]["id"].as_str().unwrap().to_owned().leak(),
        leaving,
    );

    let mut listed: Vec<String> = functions
        .iter()
        .map(|one| format!("/staff/api/{}", one.name))
        .collect();
    let mut registered: Vec<&str> = server_fn_paths().map(|(path, _)| path).collect();
    listed.sort();
    listed.dedup();
    registered.sort_unstable();
    assert_eq!(listed, registered);
    functions
}

#[rustfmt::skip]
fn listed(view_id: &'static str, leaving: &'static str) -> Vec<Function> {
    let (dan, ben, reason) = (("user_id", DAN), ("user_id", BEN), ("reason", "A test"));
    let (base, json, confirm) = (("base", "{}"), ("json", r#"{"a":1}"#), ("confirm", DAN));
    let (bakery, member, admin) = (("organization_id", BAKERY), ("role", "org:member"), ("role", "org:admin"));
    let queued: &str = Vec::from_iter((0..80).map(|n| format!("queued{n}@example.org"))).join("\n").leak();
    let functions = [
        ("get_shell", Viewer, vec![]),
        ("get_layout", Viewer, vec![]),
        ("check_export_factor", Viewer, vec![]),
        ("list_seen", Viewer, vec![dan]),
        ("list_alerts", Admin, vec![]),
        ("dismiss_alerts", Admin, vec![("id", "1")]),
        ("get_review", Admin, vec![]),
        ("keep_access", Admin, vec![ben]),
        ("finish_review", Admin, vec![]),
        ("export_review", Admin, vec![]),
        ("get_overview", Viewer, vec![]),
        ("get_settings", Viewer, vec![]),
        ("list_checks", Admin, vec![]),
        ("get_team", Viewer, vec![]),
        ("list_users", Viewer, vec![("q", "dan")]),
        ("list_audit_log", Viewer, vec![]),
        ("get_audit_log", Viewer, vec![("reads", "refused")]),
        ("get_audit_entry", Viewer, vec![("seq", "1")]),
        ("get_user", Viewer, vec![dan]),
        ("get_user_profile", Viewer, vec![dan]),
        ("list_notes", Viewer, vec![dan]),
        ("list_sessions", Viewer, vec![dan]),
        ("list_memberships", Viewer, vec![dan]),
        ("get_timeline", Viewer, vec![dan]),
        ("list_sign_ins", Viewer, vec![dan]),
        ("list_related", Viewer, vec![dan]),
        ("list_user_organizations", Viewer, vec![dan]),
        ("get_subscription", Viewer, vec![("payer_id", DAN)]),
        ("list_organizations", Viewer, vec![]),
        ("get_organization", Viewer, vec![bakery]),
        ("list_organization_members", Viewer, vec![bakery]),
        ("list_organization_invitations", Viewer, vec![bakery]),
        ("list_organization_domains", Viewer, vec![bakery]),
        ("list_invitations", Viewer, vec![]),
        ("list_waitlist", Viewer, vec![]),
        ("list_restrictions", Viewer, vec![("list", "block"), ("q", "example.org")]),
        ("list_requests", Viewer, vec![]),
        ("list_deletions", Viewer, vec![]),
        ("list_bulk", Viewer, vec![]),
        ("get_bulk", Viewer, vec![("id", "1")]),
        ("get_bulk_report", Viewer, vec![("id", "1")]),
        ("save_view", Viewer, vec![("name", "Banned"), ("query", "status=banned")]),
        ("remove_view", Viewer, vec![("id", view_id)]),
        ("reveal_user", Viewer, vec![dan, reason]),
        ("export_user", Support, vec![dan]),
        ("add_note", Support, vec![dan, ("text", "A note")]),
        ("strike_note", Support, vec![dan, ("note_id", "1"), reason]),
        ("add_tag", Support, vec![dan, ("tag", "vip")]),
        ("remove_tag", Support, vec![dan, ("tag", "vip")]),
        ("update_custom_data", Support, vec![dan, base, json]),
        ("preview_bulk", Support, vec![("action", "ban"), ("list", DAN)]),
        ("start_bulk", Support, vec![("id", "2"), reason]),
        ("withdraw_request", Support, vec![("id", "4")]),
        ("cancel_bulk", Support, vec![("id", "2")]),
        ("create_invitation", Support, vec![("email", "newcomer@example.org"), reason]),
        ("queue_invitations", Support, vec![("list", queued), reason]),
        ("cancel_invitations", Support, vec![("id", "1"), reason]),
        ("resend_invitation", Support, vec![("id", INVITATIONS[0]), reason]),
        ("revoke_invitation", Support, vec![("id", INVITATIONS[1]), reason]),
        ("invite_from_waitlist", Support, vec![("id", WAITLIST_ENTRIES[0]), reason]),
        ("reject_from_waitlist", Support, vec![("id", WAITLIST_ENTRIES[1]), reason]),
        ("revoke_organization_invitation", Support, vec![bakery, ("id", ORGANIZATION_INVITATION), reason]),
        ("update_profile", Support, vec![dan, ("last_name", "Sample-Smith"), reason]),
        ("remove_profile_image", Support, vec![dan, reason]),
        ("remove_identifier", Admin, vec![dan, ("id", SPARE_NUMBER), reason]),
        ("add_organization_member", Admin, vec![bakery, dan, member, reason]),
        ("change_organization_role", Admin, vec![bakery, dan, admin, reason]),
        ("remove_organization_member", Admin, vec![bakery, dan, reason]),
        ("invite_to_organization", Admin, vec![bakery, ("email", "baker@example.org"), member, reason]),
        ("update_organization", Admin, vec![bakery, ("max_allowed_memberships", "30"), reason]),
        ("delete_organization", Admin, vec![("organization_id", FULL_HOUSE), ("confirm", FULL_HOUSE), reason]),
        ("add_restriction", Admin, vec![("list", "block"), ("identifier", "spam.example"), reason]),
        ("remove_restriction", Admin, vec![("list", "block"), ("id", BLOCKED), reason]),
        ("unlock_user", Support, vec![dan, reason]),
        ("ban_user", Support, vec![dan, reason]),
        ("unban_user", Support, vec![dan, reason]),
        ("update_metadata", Admin, vec![dan, base, json, ("field", "unsafe")]),
        ("approve_request", Admin, vec![("id", "1")]),
        ("reject_request", Admin, vec![("id", "2"), reason]),
        ("request_export", Admin, vec![("list", "users"), reason]),
        ("schedule_deletion", Admin, vec![dan, reason, confirm, ("days", "7")]),
        ("cancel_deletion", Admin, vec![dan, reason]),
        ("delete_user", Admin, vec![dan, reason, confirm]),
        ("add_staff_member", Admin, vec![("email", "cleo@do.dev"), reason]),
        ("change_role", Admin, vec![("user_id", CLEO), ("role", "viewer"), reason]),
        ("revoke_staff_access", Admin, vec![ben, reason]),
        ("confirm_deletion", Admin, vec![("user_id", leaving), reason]),
        ("grant_staff_access", Admin, vec![ben, reason]),
        ("revoke_staff_access", Admin, vec![("user_id", CLEO), reason]),
        ("update_preferences", Viewer, vec![("theme", "dark"), ("page_size", "25")]),
        ("request_verification", Admin, vec![]),
        ("sync_users", Admin, vec![]),
        ("sign_out", Viewer, vec![]),
    ];
    let views = ServedView::ALL.iter().map(|view| {
        let is_of_user = matches!(view, ServedView::Sessions | ServedView::Timeline);
        ("get_view", Viewer, vec![("view", view.name()), ("id", if is_of_user { DAN } else { "1" })])
    });
    views.chain(functions).map(|(name, role, arguments)| Function { name, role, arguments }).collect()
}
