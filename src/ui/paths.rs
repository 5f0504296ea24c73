//! The dashboard's addresses.

use staffroom_model::text::is_organization_id;

pub const OVERVIEW: &str = "/staff";
pub const USERS: &str = "/staff/users";
pub const ORGANIZATIONS: &str = "/staff/organizations";
pub const BULK: &str = "/staff/bulk";
pub const APPROVALS: &str = "/staff/approvals";
pub const TEAM: &str = "/staff/team";
pub const AUDIT_LOG: &str = "/staff/audit-logs";
/// The audit log without the reads that were allowed, which is where the menus open it.
pub const AUDIT_CHANGES: &str = "/staff/audit-logs?reads=refused";
pub const SETTINGS: &str = "/staff/settings";
/// With the query, a form that is posted with a lapsed token comes back as a page to confirm.
pub const SIGN_OUT_FORM: &str = "/staff/sign-out?resume";

pub fn user(id: &str) -> String {
    below(USERS, id)
}

pub fn organization(id: &str) -> String {
    below(ORGANIZATIONS, id)
}

/// The page of an entry's or a request's target.
pub fn user_or_organization(id: &str) -> String {
    if is_organization_id(id) {
        organization(id)
    } else {
        user(id)
    }
}

fn below(list: &str, id: &str) -> String {
    let id: String = form_urlencoded::byte_serialize(id.as_bytes()).collect();
    format!("{list}/{id}")
}

pub fn audit_entry(seq: i64) -> String {
    format!("{AUDIT_LOG}/{seq}")
}

pub fn bulk_run(id: i64) -> String {
    format!("{BULK}/{id}")
}

/// Leaves out blank values, so that one state has one address.
pub fn with_query(path: &str, pairs: &[(&str, &str)]) -> String {
    let query = form_urlencoded::Serializer::new(String::new())
        .extend_pairs(pairs.iter().filter(|(_, value)| !value.is_empty()))
        .finish();
    if query.is_empty() {
        path.to_owned()
    } else {
        format!("{path}?{query}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_query_is_escaped_and_skips_blanks() {
        assert_eq!(
            with_query(USERS, &[("q", "a+b&c %"), ("tag", "")]),
            "/staff/users?q=a%2Bb%26c+%25"
        );
        assert_eq!(with_query(USERS, &[("q", "")]), USERS);
    }

    #[test]
    fn an_id_cannot_leave_its_path_segment() {
        assert_eq!(user("../team?x"), "/staff/users/..%2Fteam%3Fx");
    }
}
