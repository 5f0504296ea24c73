use leptos::prelude::*;

use super::transport::StaffClient;
use staffroom_model::{AppError, Availability, ListQuery, RestrictionList, Restrictions};
#[cfg(feature = "ssr")]
use {
    super::guard::require_staff_access, staffroom_domain::auth::AccessKind,
    staffroom_domain::restrictions,
};

/// With a `q` that could be added to the list, it also says how many users that would cover.
#[server(prefix = "/staff/api", endpoint = "list_restrictions", client = StaffClient)]
pub async fn list_restrictions(
    list: RestrictionList,
    #[server(flatten)] query: ListQuery,
) -> Result<Availability<Restrictions>, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    restrictions::list(&staff, list, &query).await
}

#[server(prefix = "/staff/api", endpoint = "add_restriction", client = StaffClient)]
pub async fn add_restriction(
    list: RestrictionList,
    identifier: String,
    reason: String,
) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    restrictions::add(&staff, list, &identifier, &reason).await
}

#[server(prefix = "/staff/api", endpoint = "remove_restriction", client = StaffClient)]
pub async fn remove_restriction(
    list: RestrictionList,
    id: String,
    reason: String,
) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    restrictions::remove(&staff, list, &id, &reason).await
}
