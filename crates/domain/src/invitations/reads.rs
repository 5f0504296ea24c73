//! The lists of invitations, and the waitlist.

use staffroom_model::{
    Action, AppResult, Availability, CountedPage, Invitation, InvitationStatus, Invitations,
    ListQuery, WaitlistEntry, WaitlistStatus, WithAllowance,
};
use staffroom_platform::audit::Entry;
use staffroom_platform::clerk::{Error, ListRequest, if_enabled};
use staffroom_platform::db::Db;

use super::batches;
use super::hourly_limit::HourlyLimit;
use crate::access::Staff;

pub async fn list(staff: &Staff, query: &ListQuery) -> AppResult<Availability<Invitations>> {
    let entry = Entry::new(Action::ListInvitations).listing(query);
    staff
        .read(entry, |reading| async move {
            let request = invitation_request(staff, query)?;
            let found = if_enabled(reading.clerk().await?.invitations(&request).await)?;
            let found =
                found.map(|list| staff.visible_matches(&request, list, |one| vec![&one.email]));
            let batches = batches::recent(staff, reading.db()).await?;
            let sent = with_allowance(staff, reading.db(), HourlyLimit::Application, found).await?;
            Ok(sent.map(|sent| Invitations { sent, batches }))
        })
        .await
}

/// An organisation's invitations. The search takes a whole address.
pub async fn of_organization(
    staff: &Staff,
    id: &str,
    query: &ListQuery,
) -> AppResult<Availability<WithAllowance<Invitation>>> {
    let entry = Entry::new(Action::ViewOrganization)
        .organization(id)
        .detail("part", "invitations")
        .listing(query);
    staff
        .read(entry, |reading| async move {
            let request = invitation_request(staff, query)?;
            let found = reading
                .clerk()
                .await?
                .organization_invitations(id, &request)
                .await;
            let found = if_enabled(found).map_err(Error::about_an_organization)?;
            let found =
                found.map(|list| staff.visible_matches(&request, list, |one| vec![&one.email]));
            with_allowance(staff, reading.db(), HourlyLimit::Organizations, found).await
        })
        .await
}

pub async fn waitlist(
    staff: &Staff,
    query: &ListQuery,
) -> AppResult<Availability<WithAllowance<WaitlistEntry>>> {
    let entry = Entry::new(Action::ListWaitlist).listing(query);
    staff
        .read(entry, |reading| async move {
            let status = WaitlistStatus::from_parameter("status", &query.status)?;
            let request = staff
                .list_request(query)?
                .with_status(status.map(WaitlistStatus::name));
            let found = if_enabled(reading.clerk().await?.waitlist(&request).await)?;
            let found =
                found.map(|list| staff.visible_matches(&request, list, |one| vec![&one.email]));
            with_allowance(staff, reading.db(), HourlyLimit::Application, found).await
        })
        .await
}

fn invitation_request<'a>(staff: &'a Staff, query: &ListQuery) -> AppResult<ListRequest<'a>> {
    let status = InvitationStatus::from_parameter("status", &query.status)?;
    Ok(staff
        .list_request(query)?
        .with_status(status.map(InvitationStatus::name)))
}

async fn with_allowance<T>(
    staff: &Staff,
    db: &Db,
    limit: HourlyLimit,
    found: Availability<CountedPage<T>>,
) -> AppResult<Availability<WithAllowance<T>>> {
    let allowance = limit.allowance(db, &staff.viewer().zone).await?;
    Ok(found.map(|list| WithAllowance { list, allowance }))
}
