//! Organisations at Clerk, with their roles and domains.

use reqwest::Method;
use serde_json::{Map, Value};
use staffroom_model::text::is_organization_id;
use staffroom_model::{
    CountedPage, Organization, OrganizationDetail, OrganizationDomain, OrganizationRole,
};

use super::field::{moment, text};
use super::lists::{ListRequest, PAGE};
use super::{CallPriority, Client, Error, Result};
use crate::clock::Zone;

pub(super) fn organization_path(id: &str, rest: &str) -> Result<String> {
    is_organization_id(id)
        .then(|| format!("/organizations/{id}{rest}"))
        .ok_or(Error::NotFound)
}

fn with_members_count() -> (&'static str, String) {
    ("include_members_count", "true".to_owned())
}

impl Client {
    pub async fn organizations(
        &self,
        request: &ListRequest<'_>,
    ) -> Result<CountedPage<Organization>> {
        let mut query = request.filters("query");
        query.push(with_members_count());
        self.page("/organizations", query, request, organization)
            .await
    }

    pub async fn organization(
        &self,
        priority: CallPriority,
        id: &str,
        zone: &Zone,
    ) -> Result<Option<Organization>> {
        let found = self.organization_record(priority, id, zone).await?;
        Ok(found.map(|(organization, _)| organization))
    }

    pub async fn organization_with_roles(
        &self,
        priority: CallPriority,
        id: &str,
        zone: &Zone,
    ) -> Result<Option<OrganizationDetail>> {
        let Some((organization, role_set)) = self.organization_record(priority, id, zone).await?
        else {
            return Ok(None);
        };
        let roles = self.roles(priority, role_set).await?;
        Ok(Some(OrganizationDetail {
            organization,
            roles,
        }))
    }

    /// An organisation and the key of its role set.
    async fn organization_record(
        &self,
        priority: CallPriority,
        id: &str,
        zone: &Zone,
    ) -> Result<Option<(Organization, Option<String>)>> {
        let path = organization_path(id, "");
        // Clerk also finds an organisation by its slug, which may look like an id.
        let body = self.find(priority, path, &[with_members_count()]).await?;
        let read = |body: Value| -> Result<_> {
            let organization = organization(&body, zone).ok_or_else(Error::unreadable)?;
            Ok((organization, text(&body["role_set_key"])))
        };
        let found = body.map(read).transpose()?;
        Ok(found.filter(|(organization, _)| organization.id == id))
    }

    /// The roles of a role set or, without one, of the whole instance.
    async fn roles(
        &self,
        priority: CallPriority,
        role_set: Option<String>,
    ) -> Result<Vec<OrganizationRole>> {
        let is_safe = |key: &String| {
            key.chars()
                .all(|c| c.is_ascii_alphanumeric() || "_-:".contains(c))
        };
        let path = role_set
            .filter(is_safe)
            .map(|key| format!("/role_sets/{key}"));
        let set = self
            .find(priority, path.ok_or(Error::NotFound), &[])
            .await?;
        let roles = match set.and_then(|set| set["roles"].as_array().cloned()) {
            Some(roles) => roles,
            None => {
                self.items_up_to(priority, "/organization_roles", &[], PAGE)
                    .await?
            }
        };
        Ok(roles
            .iter()
            .filter_map(|item| role(&item["key"], &item["name"]))
            .collect())
    }

    pub async fn organization_domains(
        &self,
        id: &str,
        request: &ListRequest<'_>,
    ) -> Result<CountedPage<OrganizationDomain>> {
        self.page(
            &organization_path(id, "/domains")?,
            Vec::new(),
            request,
            domain,
        )
        .await
    }

    /// Sends whichever of the two is given, and nothing else.
    pub async fn update_organization(
        &self,
        priority: CallPriority,
        id: &str,
        name: Option<&str>,
        seat_limit: Option<u64>,
    ) -> Result<Organization> {
        let mut body = Map::new();
        body.extend(name.map(|name| ("name".to_owned(), name.into())));
        body.extend(seat_limit.map(|seats| ("max_allowed_memberships".to_owned(), seats.into())));
        let path = organization_path(id, "")?;
        self.mutate_and_read(
            priority,
            (Method::PATCH, &path),
            Some(body.into()),
            organization,
        )
        .await
    }

    pub async fn delete_organization(&self, priority: CallPriority, id: &str) -> Result<()> {
        self.delete(priority, &organization_path(id, "")?).await
    }
}

fn organization(item: &Value, zone: &Zone) -> Option<Organization> {
    let id = text(&item["id"]).filter(|id| is_organization_id(id))?;
    Some(Organization {
        name: text(&item["name"]).unwrap_or_else(|| id.clone()),
        slug: text(&item["slug"]),
        members: item["members_count"].as_u64(),
        seat_limit: item["max_allowed_memberships"].as_u64().unwrap_or(0),
        created: moment(&item["created_at"], zone)?,
        id,
    })
}

pub(super) fn role(key: &Value, name: &Value) -> Option<OrganizationRole> {
    let key = text(key)?;
    Some(OrganizationRole {
        name: text(name).unwrap_or_else(|| key.clone()),
        key,
    })
}

fn domain(item: &Value, _: &Zone) -> Option<OrganizationDomain> {
    let proofs = [
        "affiliation_verification",
        "ownership_verification",
        "verification",
    ];
    Some(OrganizationDomain {
        name: text(&item["name"])?,
        enrollment_mode: text(&item["enrollment_mode"]).unwrap_or_default(),
        verified: proofs
            .iter()
            .any(|proof| item[proof]["status"] == "verified"),
    })
}
