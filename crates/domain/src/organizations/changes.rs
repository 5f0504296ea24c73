//! Renaming an organisation, changing its seat limit, and deleting it.

use async_trait::async_trait;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use staffroom_model::{
    Action, AppError, AppResult, AwaitingApproval, ErrorCode, Organization, input, refuse_if,
};
use staffroom_platform::audit::Entry;
use staffroom_platform::clerk::{self, CallPriority};
use staffroom_platform::clock::Zone;
use staffroom_platform::db::Db;

use crate::access::{AuditContext, Call, Checked, ClerkWrite, Staff};
use crate::approvals::{self, RequestedAction};
use crate::policy::Target;

/// A blank `name` or `seat_limit` stays as it is.
pub async fn update(
    staff: &Staff,
    id: &str,
    name: &str,
    seat_limit: &str,
    reason: &str,
) -> AppResult<()> {
    let entry = Entry::new(Action::UpdateOrganization)
        .organization(id)
        .reason(reason);
    let write = (|| {
        input::reason(reason).and(input::organization_id(id))?;
        let given = |typed| Some(typed).filter(|typed: &&str| !typed.trim().is_empty());
        let name = given(name).map(input::organization_name).transpose()?;
        let seat_limit = given(seat_limit).map(input::seat_limit).transpose()?;
        refuse_if(
            name.is_none() && seat_limit.is_none(),
            ErrorCode::Invalid,
            "Give a new name or a new seat limit.",
        )?;
        Ok(OrganizationWrite::UpdateOrganization { name, seat_limit })
    })();
    let wanted = write.clone();
    let allows = |organization: &Organization| {
        refuse_if(
            wanted?.is_shown_by(Some(organization)),
            ErrorCode::NoChange,
            "That is already its name and seat limit.",
        )
    };
    staff
        .context()
        .write_checked(entry, id, write, allows)
        .await
}

/// Deletes an organisation in the name of any actor. `confirm` is its name, slug or id.
pub async fn delete_as(
    context: &AuditContext,
    id: &str,
    reason: &str,
    confirm: &str,
) -> AppResult<()> {
    let entry = Entry::new(Action::DeleteOrganization)
        .organization(id)
        .reason(reason);
    let write = input::reason(reason)
        .and(input::organization_id(id))
        .map(|()| OrganizationWrite::DeleteOrganization);
    let allows = |organization: &Organization| organization.must_be_named_by(confirm);
    context.write_checked(entry, id, write, allows).await
}

/// Deletes an organisation. Returns the request, if the two-person rule makes it wait.
pub async fn delete_or_request(
    staff: &Staff,
    id: &str,
    reason: &str,
    confirm: &str,
) -> AppResult<Option<AwaitingApproval>> {
    if !staff
        .context()
        .needs_approval(Action::DeleteOrganization, Target::None)
    {
        return delete_as(staff.context(), id, reason, confirm)
            .await
            .map(|()| None);
    }
    let look = Entry::new(Action::ViewOrganization).organization(id);
    let organization = staff
        .read(look, |reading| async move {
            let found = reading
                .clerk()
                .await?
                .organization(CallPriority::Staff, id, &Zone::UTC)
                .await?;
            found.ok_or_else(AppError::no_such_organization)
        })
        .await?;
    let propose = |db| async move {
        organization.must_be_named_by(confirm)?;
        let Organization { name, members, .. } = organization;
        Ok((
            Db::write(db).await?,
            RequestedAction::DeleteOrganization { name, members },
            None,
        ))
    };
    approvals::request(staff, Some(id), reason, propose).await
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum OrganizationWrite {
    UpdateOrganization {
        name: Option<String>,
        seat_limit: Option<u64>,
    },
    DeleteOrganization,
}

#[async_trait]
impl ClerkWrite for OrganizationWrite {
    type Record = Organization;
    type FollowUp = Checked;

    async fn fetch(&self, call: Call<'_>) -> clerk::Result<Option<Organization>> {
        call.client
            .organization(call.priority, call.target, &Zone::UTC)
            .await
    }

    async fn send(&self, call: Call<'_>, _: &Organization) -> clerk::Result<Option<Organization>> {
        let Call {
            client,
            priority,
            target,
            ..
        } = call;
        match self {
            Self::UpdateOrganization { name, seat_limit } => client
                .update_organization(priority, target, name.as_deref(), *seat_limit)
                .await
                .map(Some),
            Self::DeleteOrganization => client
                .delete_organization(priority, target)
                .await
                .map(|()| None),
        }
    }

    fn is_shown_by(&self, record: Option<&Organization>) -> bool {
        match (self, record) {
            (Self::UpdateOrganization { name, seat_limit }, Some(now)) => {
                name.as_ref().is_none_or(|name| *name == now.name)
                    && seat_limit.is_none_or(|seats| seats == now.seat_limit)
            }
            (Self::DeleteOrganization, None) => true,
            _ => false,
        }
    }

    fn before(&self, organization: &Organization) -> Value {
        json!({
            "organization": organization.name,
            "slug": organization.slug,
            "members": organization.members,
            "seat_limit": organization.seat_limit,
        })
    }

    fn after(&self) -> Value {
        match self {
            Self::UpdateOrganization { name, seat_limit } => {
                let name = name.as_ref().map(|name| ("organization", json!(name)));
                let seats = seat_limit.map(|seats| ("seat_limit", json!(seats)));
                name.into_iter().chain(seats).collect()
            }
            Self::DeleteOrganization => json!({"deleted": true}),
        }
    }

    fn missing(&self) -> AppError {
        AppError::no_such_organization()
    }
}
