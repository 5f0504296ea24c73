//! The table of pages. The router, the sidebar, the breadcrumb, the tab's title, the palette and
//! the "g" shortcuts all follow it.

use std::sync::LazyLock;

use icondata_lu as icons;

use super::page_route::PageRoute as Page;
use super::pages::*;
use super::paths;
use staffroom_model::Action;

/// In the sidebar's order. The first path that matches wins.
#[rustfmt::skip]
pub static PAGES: LazyLock<Vec<Page>> = LazyLock::new(|| vec![
    Page::new("/staff", "Overview", overview::OverviewPage).in_menu(icons::LuLayoutDashboard, 'o'),
    Page::new("/staff/users", "Users", users::UsersPage).in_menu(icons::LuUsers, 'u'),
    Page::new("/staff/users/:id", "User", user::UserPage),
    Page::new("/staff/organizations", "Organisations", organizations::OrganizationsPage).in_menu(icons::LuBuilding2, 'c'),
    Page::new("/staff/organizations/:organization", "Organisation", organizations::OrganizationPage),
    Page::new("/staff/invitations", "Invitations", invitations::InvitationsPage).in_menu(icons::LuMail, 'i'),
    Page::new("/staff/waitlist", "Waitlist", invitations::WaitlistPage).in_menu(icons::LuHourglass, 'w'),
    Page::new("/staff/restrictions", "Restrictions", restrictions::RestrictionsPage).in_menu(icons::LuShieldBan, 'r'),
    Page::new("/staff/bulk", "Bulk actions", bulk::BulkRunsPage).in_menu(icons::LuLayers, 'b'),
    Page::new("/staff/bulk/:number", "Bulk action", bulk::BulkRunPage),
    Page::new("/staff/approvals", "Approvals", approvals::ApprovalsPage).in_menu(icons::LuInbox, 'a').counting(|layout| layout.waiting_requests),
    Page::new("/staff/alerts", "Alerts", alerts::AlertsPage).in_menu(icons::LuBell, 'n').counting(|layout| layout.new_alerts),
    Page::new("/staff/team", "Team", team::TeamPage).in_menu(icons::LuShieldCheck, 't'),
    Page::new("/staff/review", "Access review", review::ReviewPage).in_menu(icons::LuClipboardCheck, 'v').counting(|layout| Action::ViewReview.refused_to(layout.role).is_none().then_some(0)),
    Page::new("/staff/audit-logs", "Audit log", audit_log::AuditLogPage).in_menu(icons::LuScrollText, 'l').opening_at(paths::AUDIT_CHANGES),
    Page::new("/staff/audit-logs/:number", "Audit entry", audit_log::AuditEntryPage),
    Page::new("/staff/settings", "Settings", settings::SettingsPage).in_menu(icons::LuSettings, 's'),
    Page::new("/staff/*rest", "Page not found", not_found::NotFoundPage),
]);

#[cfg(all(test, feature = "ssr"))]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::ui::page_route::page_at;

    #[test]
    fn the_router_serves_exactly_the_table() {
        let as_in_axum = |segment: &str| match segment.split_at_checked(1) {
            Some((":", name)) => format!("{{{name}}}"),
            Some(("*", name)) => format!("{{*{name}}}"),
            _ => segment.to_owned(),
        };
        let listed: Vec<String> = PAGES
            .iter()
            .map(|page| Vec::from_iter(page.path.split('/').map(as_in_axum)).join("/"))
            .collect();
        let routes = leptos_axum::generate_route_list(crate::ui::App);
        let served: Vec<&str> = routes.iter().map(|route| route.path()).collect();
        assert_eq!(served, listed);
    }

    #[test]
    fn no_page_is_hidden_by_an_earlier_one() {
        for page in PAGES.iter() {
            let address = page.path.replace([':', '*'], "");
            for address in [format!("{address}/"), address] {
                let found = page_at(&PAGES, &address).map(|found| found.path);
                assert_eq!(found, Some(page.path));
            }
        }
    }

    #[test]
    fn each_menu_item_has_its_own_key_and_leads_to_its_page() {
        let mut keys = HashSet::new();
        for page in PAGES.iter() {
            let Some(item) = page.menu_item else { continue };
            assert!(keys.insert(item.key), "{} is taken", item.key);
            assert_eq!(page.href.split('?').next(), Some(page.path));
        }
    }

    #[test]
    fn the_addresses_that_pages_link_to_are_in_the_table() {
        use paths::*;
        for path in [
            OVERVIEW,
            USERS,
            ORGANIZATIONS,
            BULK,
            APPROVALS,
            TEAM,
            AUDIT_LOG,
            SETTINGS,
        ] {
            assert!(PAGES.iter().any(|page| page.path == path), "{path}");
        }
    }
}
