//! Who belongs to an organisation at Clerk, and in which role.

use reqwest::Method;
use serde_json::{Value, json};
use staffroom_model::text::is_user_id;
use staffroom_model::{CountedPage, OrganizationMember, Person, UserOrganization};

use super::api::{SHOWN, user_path};
use super::field::{joined, moment, text};
use super::lists::{ListRequest, items, segment};
use super::organizations::{organization_path, role};
use super::{CallPriority, Client, Result};
use crate::clock::Zone;

fn members_path(id: &str) -> Result<String> {
    organization_path(id, "/memberships")
}

fn member_path(id: &str, user_id: &str) -> Result<String> {
    Ok(format!("{}/{}", members_path(id)?, segment(user_id)?))
}

impl Client {
    /// Fetches up to a hundred of a user's organisations; `None` if they are switched off.
    pub async fn user_organizations(&self, user_id: &str) -> Result<Option<Vec<UserOrganization>>> {
        self.organizations_of(user_id, SHOWN).await
    }

    pub(super) async fn organizations_of(
        &self,
        user_id: &str,
        most: usize,
    ) -> Result<Option<Vec<UserOrganization>>> {
        let path = user_path(user_id, "/organization_memberships")?;
        let read = |item: &Value| {
            let id = text(&item["organization"]["id"])?;
            Some(UserOrganization {
                name: text(&item["organization"]["name"]).unwrap_or_else(|| id.clone()),
                role: role(&item["role"], &item["role_name"])?,
                id,
            })
        };
        match self
            .items_up_to(CallPriority::Staff, &path, &[], most)
            .await
        {
            Ok(items) => Ok(Some(items.iter().filter_map(read).collect())),
            Err(error) if error.code() == Some("organization_not_enabled_in_instance") => Ok(None),
            Err(error) => Err(error),
        }
    }

    pub async fn members(
        &self,
        id: &str,
        request: &ListRequest<'_>,
    ) -> Result<CountedPage<OrganizationMember>> {
        self.page(
            &members_path(id)?,
            request.filters("query"),
            request,
            member,
        )
        .await
    }

    pub async fn member(
        &self,
        priority: CallPriority,
        id: &str,
        user_id: &str,
    ) -> Result<Option<OrganizationMember>> {
        let found = self.members_by(priority, id, ("user_id", user_id)).await?;
        Ok(found.into_iter().find(|one| one.person.id == user_id))
    }

    /// Whether this member is the only one in the role that an organisation's creator gets.
    pub async fn is_last_admin(
        &self,
        priority: CallPriority,
        id: &str,
        member: &OrganizationMember,
    ) -> Result<bool> {
        let settings = self
            .get(priority, "/instance/organization_settings", &[])
            .await?;
        let role = &member.role.key;
        if settings["creator_role"] != role.as_str() {
            return Ok(false);
        }
        let found = self.members_by(priority, id, ("role", role)).await?;
        Ok(!found
            .iter()
            .any(|one| one.role.key == *role && one.person.id != member.person.id))
    }

    /// The first few members that a filter finds.
    async fn members_by(
        &self,
        priority: CallPriority,
        id: &str,
        (name, value): (&str, &str),
    ) -> Result<Vec<OrganizationMember>> {
        let body = self
            .get(priority, &members_path(id)?, &[(name, value.to_owned())])
            .await?;
        Ok(items(&body)?
            .iter()
            .filter_map(|item| member(item, &Zone::UTC))
            .collect())
    }

    pub async fn add_member(
        &self,
        priority: CallPriority,
        id: &str,
        user_id: &str,
        role: &str,
    ) -> Result<()> {
        let body = json!({"user_id": user_id, "role": role});
        self.mutate_and_read(
            priority,
            (Method::POST, &members_path(id)?),
            Some(body),
            is_membership,
        )
        .await
    }

    pub async fn change_member_role(
        &self,
        priority: CallPriority,
        id: &str,
        user_id: &str,
        role: &str,
    ) -> Result<()> {
        let path = member_path(id, user_id)?;
        self.mutate_and_read(
            priority,
            (Method::PATCH, &path),
            Some(json!({"role": role})),
            is_membership,
        )
        .await
    }

    pub async fn remove_member(
        &self,
        priority: CallPriority,
        id: &str,
        user_id: &str,
    ) -> Result<()> {
        self.mutate_and_read(
            priority,
            (Method::DELETE, &member_path(id, user_id)?),
            None,
            is_membership,
        )
        .await
    }
}

fn is_membership(reply: &Value, _: &Zone) -> Option<()> {
    (reply["object"] == "organization_membership").then_some(())
}

fn member(item: &Value, zone: &Zone) -> Option<OrganizationMember> {
    let user = &item["public_user_data"];
    Some(OrganizationMember {
        person: Person {
            id: text(&user["user_id"]).filter(|id| is_user_id(id))?,
            name: joined(user, &["first_name", "last_name"], " "),
            email: text(&user["identifier"]),
            image_url: None,
        },
        role: role(&item["role"], &item["role_name"])?,
        joined: moment(&item["created_at"], zone),
    })
}
