//! The list of organisations, and the parts of one organisation's page.

use staffroom_model::{
    Action, AppResult, Availability, CountedPage, ListQuery, MemberRow, Organization,
    OrganizationDetail, OrganizationDomain, OrganizationMember,
};
use staffroom_platform::audit::Entry;
use staffroom_platform::clerk::{CallPriority, Error, if_enabled};
use staffroom_platform::db::Db;

use crate::access::Staff;
use crate::mirror;
use crate::policy::{StaffAddresses, Target};

pub async fn list(
    staff: &Staff,
    query: &ListQuery,
) -> AppResult<Availability<CountedPage<Organization>>> {
    let entry = Entry::new(Action::ListOrganizations).listing(query);
    staff
        .read(entry, |reading| async move {
            let request = staff.list_request(query)?;
            let found = if_enabled(reading.clerk().await?.organizations(&request).await)?;
            Ok(found.map(|list| staff.visible_matches(&request, list, organization_texts)))
        })
        .await
}

pub async fn detail(staff: &Staff, id: &str) -> AppResult<Availability<OrganizationDetail>> {
    let entry = Entry::new(Action::ViewOrganization).organization(id);
    staff
        .read(entry, |reading| async move {
            let clerk = reading.clerk().await?;
            let found = clerk
                .organization_with_roles(CallPriority::Staff, id, &staff.viewer().zone)
                .await;
            if_enabled(found.and_then(|found| found.ok_or(Error::NotFound)))
                .map_err(Error::about_an_organization)
        })
        .await
}

pub async fn members(
    staff: &Staff,
    id: &str,
    query: &ListQuery,
) -> AppResult<Availability<CountedPage<MemberRow>>> {
    staff
        .read(part_entry(id, "members", query), |reading| async move {
            let request = staff.list_request(query)?;
            let found = if_enabled(reading.clerk().await?.members(id, &request).await);
            Ok(match found.map_err(Error::about_an_organization)? {
                Availability::Available(page) => {
                    let page = staff.visible_matches(&request, page, member_texts);
                    Availability::Available(member_rows(staff, reading.db(), page).await?)
                }
                Availability::Unavailable(why) => Availability::Unavailable(why),
            })
        })
        .await
}

pub async fn domains(
    staff: &Staff,
    id: &str,
    query: &ListQuery,
) -> AppResult<Availability<CountedPage<OrganizationDomain>>> {
    staff
        .read(part_entry(id, "domains", query), |reading| async move {
            let request = staff.list_request(query)?;
            let found = reading
                .clerk()
                .await?
                .organization_domains(id, &request)
                .await;
            if_enabled(found).map_err(Error::about_an_organization)
        })
        .await
}

fn organization_texts(Organization { id, name, slug, .. }: &Organization) -> Vec<&str> {
    [id, name]
        .into_iter()
        .chain(slug)
        .map(String::as_str)
        .collect()
}

fn member_texts(OrganizationMember { person, .. }: &OrganizationMember) -> Vec<&str> {
    let texts = person.name.iter().chain(&person.email).chain([&person.id]);
    texts.map(String::as_str).collect()
}

fn part_entry(id: &str, part: &str, query: &ListQuery) -> Entry {
    Entry::new(Action::ViewOrganization)
        .organization(id)
        .detail("part", part)
        .listing(query)
}

/// Adds what the mirror knows of each member, and what the viewer may not do to them.
async fn member_rows(
    staff: &Staff,
    db: &Db,
    members: CountedPage<OrganizationMember>,
) -> AppResult<CountedPage<MemberRow>> {
    let ids = members.page.rows.iter().map(|one| one.person.id.as_str());
    let users = mirror::find_all(db, ids.collect()).await?;
    let addresses = StaffAddresses::new(staff.config(), &mirror::flag_holders(db).await?);
    Ok(members.map(|mut member| {
        let user = users.get(&member.person.id);
        member.person.image_url = user.and_then(|user| user.image_url.clone());
        let is_staff = user.is_some_and(|user| addresses.has_user(user));
        let change_blocked = staff
            .context()
            .why_not(Action::ChangeOrganizationRole, Target::Member { is_staff });
        MemberRow {
            member,
            change_blocked,
        }
    }))
}
