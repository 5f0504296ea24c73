use leptos::prelude::*;

use super::transport::StaffClient;
use staffroom_model::{
    AppError, Availability, AwaitingApproval, CountedPage, ListQuery, MemberRow, Organization,
    OrganizationDetail, OrganizationDomain,
};
#[cfg(feature = "ssr")]
use {
    super::guard::require_staff_access, staffroom_domain::auth::AccessKind,
    staffroom_domain::organizations,
};

#[server(prefix = "/staff/api", endpoint = "list_organizations", client = StaffClient)]
pub async fn list_organizations(
    #[server(flatten)] query: ListQuery,
) -> Result<Availability<CountedPage<Organization>>, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    organizations::list(&staff, &query).await
}

#[server(prefix = "/staff/api", endpoint = "get_organization", client = StaffClient)]
pub async fn get_organization(
    organization_id: String,
) -> Result<Availability<OrganizationDetail>, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    organizations::detail(&staff, &organization_id).await
}

#[server(prefix = "/staff/api", endpoint = "list_organization_members", client = StaffClient)]
pub async fn list_organization_members(
    organization_id: String,
    #[server(flatten)] query: ListQuery,
) -> Result<Availability<CountedPage<MemberRow>>, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    organizations::members(&staff, &organization_id, &query).await
}

#[server(prefix = "/staff/api", endpoint = "list_organization_domains", client = StaffClient)]
pub async fn list_organization_domains(
    organization_id: String,
    #[server(flatten)] query: ListQuery,
) -> Result<Availability<CountedPage<OrganizationDomain>>, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    organizations::domains(&staff, &organization_id, &query).await
}

/// `user_id` may also be an address that the user has verified. `role` is a key such as `org:admin`.
#[server(prefix = "/staff/api", endpoint = "add_organization_member", client = StaffClient)]
pub async fn add_organization_member(
    organization_id: String,
    user_id: String,
    role: String,
    reason: String,
) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    organizations::add_member(&staff, &organization_id, &user_id, &role, &reason).await
}

#[server(prefix = "/staff/api", endpoint = "change_organization_role", client = StaffClient)]
pub async fn change_organization_role(
    organization_id: String,
    user_id: String,
    role: String,
    reason: String,
) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    organizations::change_role(&staff, &organization_id, &user_id, &role, &reason).await
}

#[server(prefix = "/staff/api", endpoint = "remove_organization_member", client = StaffClient)]
pub async fn remove_organization_member(
    organization_id: String,
    user_id: String,
    reason: String,
) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    organizations::remove_member(&staff, &organization_id, &user_id, &reason).await
}

/// A blank field stays as it is. A `max_allowed_memberships` of 0 is no limit.
#[server(prefix = "/staff/api", endpoint = "update_organization", client = StaffClient)]
pub async fn update_organization(
    organization_id: String,
    #[server(default)] name: String,
    #[server(default)] max_allowed_memberships: String,
    reason: String,
) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    organizations::update(
        &staff,
        &organization_id,
        &name,
        &max_allowed_memberships,
        &reason,
    )
    .await
}

/// `confirm` is its name, slug or id.
#[server(prefix = "/staff/api", endpoint = "delete_organization", client = StaffClient)]
pub async fn delete_organization(
    organization_id: String,
    reason: String,
    confirm: String,
) -> Result<Option<AwaitingApproval>, AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    organizations::delete_or_request(&staff, &organization_id, &reason, &confirm).await
}
