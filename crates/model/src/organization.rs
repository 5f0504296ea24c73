//! Organisations, as read live from Clerk.

use serde::{Deserialize, Serialize};

use super::{AppResult, ErrorCode, Moment, Person, refuse_if};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Organization {
    pub id: String,
    pub name: String,
    pub slug: Option<String>,
    pub members: Option<u64>,
    /// How many members and pending invitations it may have. 0 is no limit.
    pub seat_limit: u64,
    pub created: Moment,
}

impl Organization {
    /// Refuses unless `typed` is its name, slug or id, as deleting it requires.
    pub fn must_be_named_by(&self, typed: &str) -> AppResult<()> {
        let mut names = [&self.id, &self.name].into_iter().chain(&self.slug);
        let is_named = !typed.trim().is_empty() && names.any(|name| name.trim() == typed.trim());
        let message = "To delete this organisation, type its name or ID exactly.";
        refuse_if(!is_named, ErrorCode::Invalid, message)
    }
}

/// An organisation, with the roles that its members can have.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OrganizationDetail {
    pub organization: Organization,
    pub roles: Vec<OrganizationRole>,
}

impl OrganizationDetail {
    /// Refuses a key that is not one of its roles.
    pub fn must_offer(&self, key: &str) -> AppResult<()> {
        let keys: Vec<&str> = self.roles.iter().map(|role| role.key.as_str()).collect();
        let message = format!("“role” must be one of: {}.", keys.join(", "));
        refuse_if(!keys.contains(&key), ErrorCode::Invalid, &message)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OrganizationRole {
    /// Such as `org:admin`.
    pub key: String,
    pub name: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OrganizationMember {
    pub person: Person,
    pub role: OrganizationRole,
    pub joined: Option<Moment>,
}

/// A member, as one viewer sees them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MemberRow {
    pub member: OrganizationMember,
    /// Why the viewer may not change their role.
    pub change_blocked: Option<String>,
}

/// One of a user's organisations, and their role in it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct UserOrganization {
    pub id: String,
    pub name: String,
    pub role: OrganizationRole,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OrganizationDomain {
    pub name: String,
    /// How people at the domain join, in Clerk's word, such as `automatic_invitation`.
    pub enrollment_mode: String,
    pub verified: bool,
}
