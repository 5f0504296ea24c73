//! The action under which each server function is limited and, if it cannot run, recorded.

use staffroom_model::Action;

/// Most writes are named as their action is. `None` is a function that is missing here.
pub fn action_of(function: &str) -> Option<Action> {
    Some(match function {
        "get_shell" | "get_layout" | "get_view" | "check_export_factor" => Action::ViewStatus,
        "get_overview" => Action::ViewOverview,
        "get_settings" => Action::ViewSettings,
        "get_review" => Action::ViewReview,
        "get_team" => Action::ViewTeam,
        "get_user" | "get_user_profile" | "list_notes" => Action::ViewUser,
        "get_timeline" => Action::ViewTimeline,
        "list_sessions" => Action::ViewSessions,
        "list_memberships" | "list_user_organizations" => Action::ViewOrganizations,
        "get_organization"
        | "list_organization_members"
        | "list_organization_invitations"
        | "list_organization_domains" => Action::ViewOrganization,
        "get_subscription" => Action::ViewBilling,
        "list_audit_log" | "get_audit_log" | "get_audit_entry" => Action::ViewAuditLog,
        "list_requests" | "list_deletions" => Action::ViewApprovals,
        "list_bulk" | "get_bulk" | "get_bulk_report" => Action::ViewBulk,
        "add_staff_member" => Action::GrantStaffAccess,
        "confirm_deletion" => Action::ScheduleDeletion,
        "request_export" => Action::RequestApproval,
        name => return Action::from_name(name),
    })
}

#[cfg(test)]
mod tests {
    use leptos::server_fn::axum::server_fn_paths;

    #[test]
    fn every_server_function_has_an_action_that_staff_may_take() {
        assert!(server_fn_paths().count() > 40);
        for (path, _) in server_fn_paths() {
            let action = super::action_of(path.trim_start_matches("/staff/api/"));
            assert!(
                action.and_then(|action| action.least_role()).is_some(),
                "{path}"
            );
        }
    }
}
