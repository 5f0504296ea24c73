//! Adding a member to an organisation, changing their role, and removing them.

use async_trait::async_trait;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use staffroom_model::text::clipped;
use staffroom_model::{
    Action, AppError, AppResult, ErrorCode, OrganizationDetail, Topic, input, refuse_if,
};
use staffroom_platform::audit::Entry;
use staffroom_platform::changes::publish;
use staffroom_platform::clerk::{self, User};
use staffroom_platform::clock::Zone;
use staffroom_platform::config::Config;
use staffroom_platform::db::{self, Tx};
use staffroom_platform::pasted::EmailOrId;

use crate::access::{Call, Checked, ClerkWrite, Staff};
use crate::mirror::holders::{self, Claim};
use crate::policy::{StaffAddresses, Target};

/// `user` is a user's id, or an address of theirs.
pub async fn add_member(
    staff: &Staff,
    id: &str,
    user: &str,
    role: &str,
    reason: &str,
) -> AppResult<()> {
    let user_id = match EmailOrId::read(user) {
        Some(EmailOrId::Id(user_id)) => user_id,
        Some(EmailOrId::Email(email)) => only_holder(staff, &email).await?.unwrap_or(email),
        None => user.to_owned(),
    };
    change(
        staff,
        Action::AddOrganizationMember,
        id,
        &user_id,
        Some(role),
        reason,
    )
    .await
}

pub async fn change_role(
    staff: &Staff,
    id: &str,
    user_id: &str,
    role: &str,
    reason: &str,
) -> AppResult<()> {
    change(
        staff,
        Action::ChangeOrganizationRole,
        id,
        user_id,
        Some(role),
        reason,
    )
    .await
}

pub async fn remove_member(staff: &Staff, id: &str, user_id: &str, reason: &str) -> AppResult<()> {
    change(
        staff,
        Action::RemoveOrganizationMember,
        id,
        user_id,
        None,
        reason,
    )
    .await
}

/// The one user whom the mirror knows to have verified this address. Anyone can add one unverified.
async fn only_holder(staff: &Staff, email: &str) -> AppResult<Option<String>> {
    let select = holders::with_addresses(&[email.to_owned()]);
    let mut users = crate::mirror::summaries(staff.context().unaudited_db(), select).await?;
    users.retain_mut(|user| {
        user.emails.retain(|own| own.verified);
        Claim::of(user, email) == Some(Claim::Own)
    });
    users.dedup_by(|a, b| a.id == b.id);
    Ok(users.pop().filter(|_| users.is_empty()).map(|user| user.id))
}

/// The entry's target is the user, so that it is on their timeline and is erased with them.
async fn change(
    staff: &Staff,
    action: Action,
    id: &str,
    user_id: &str,
    role: Option<&str>,
    reason: &str,
) -> AppResult<()> {
    let context = staff.context();
    let entry = Entry::new(action)
        .target(user_id)
        .typed("organization_id", id)
        .reason(reason);
    let no_such_user = |_| {
        let message = "No user has that ID, or has verified that address. Invite them instead.";
        AppError::new(ErrorCode::NotFound, message)
    };
    let input = input::reason(reason)
        .and(input::organization_id(id))
        .and(input::user_id(user_id).map_err(no_such_user));
    let write = input.map(|()| MembershipWrite {
        member_id: user_id.to_owned(),
        role: role.map(|role| clipped(role, input::MAX_NAME_CHARS)),
    });
    let allows = |membership: &Membership| {
        if let Some(role) = role {
            let user = membership
                .user
                .as_ref()
                .ok_or_else(AppError::no_such_user)?;
            let is_staff =
                StaffAddresses::new(staff.config(), &membership.flag_holders).has_user(user);
            context.permit(action, Target::Member { is_staff })?;
            membership.organization.must_offer(role)?;
        }
        membership.allows(action, role)
    };
    context.write_checked(entry, id, write, allows).await
}

/// Gives a user this role in an organisation or, with none, removes them.
#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct MembershipWrite {
    member_id: String,
    role: Option<String>,
}

/// A user's place in an organisation, which may be none.
#[derive(Clone)]
pub(crate) struct Membership {
    organization: OrganizationDetail,
    user: Option<User>,
    role: Option<String>,
    is_last_admin: bool,
    flag_holders: Vec<User>,
}

impl Membership {
    fn allows(&self, action: Action, new_role: Option<&str>) -> AppResult<()> {
        if action == Action::AddOrganizationMember {
            let message = "They are already a member. Change their role instead.";
            return refuse_if(self.role.is_some(), ErrorCode::NoChange, message);
        }
        refuse_if(
            self.role.is_none(),
            ErrorCode::NotFound,
            "They are not a member of this organisation.",
        )?;
        refuse_if(
            self.role.as_deref() == new_role,
            ErrorCode::NoChange,
            "That is already their role.",
        )?;
        // Clerk may not enforce this for its Backend API.
        let message = "They are its only admin. Make someone else an admin first.";
        refuse_if(self.is_last_admin, ErrorCode::NotEligible, message)
    }
}

#[async_trait]
impl ClerkWrite for MembershipWrite {
    type Record = Membership;
    type FollowUp = Checked;

    async fn fetch(&self, call: Call<'_>) -> clerk::Result<Option<Membership>> {
        let Call {
            client,
            priority,
            target,
            ..
        } = call;
        let Some(organization) = client
            .organization_with_roles(priority, target, &Zone::UTC)
            .await?
        else {
            return Ok(None);
        };
        let (flag_holders, user, member) = futures::try_join!(
            call.flag_holders(),
            client.user(priority, &self.member_id),
            client.member(priority, target, &self.member_id),
        )?;
        let is_last_admin = match &member {
            Some(member) => client.is_last_admin(priority, target, member).await?,
            None => false,
        };
        let role = member.map(|member| member.role.key);
        Ok(Some(Membership {
            organization,
            user,
            role,
            is_last_admin,
            flag_holders,
        }))
    }

    async fn send(
        &self,
        call: Call<'_>,
        current: &Membership,
    ) -> clerk::Result<Option<Membership>> {
        let Call {
            client,
            priority,
            target,
            ..
        } = call;
        match (&current.role, &self.role) {
            (None, Some(role)) => {
                client
                    .add_member(priority, target, &self.member_id, role)
                    .await?
            }
            (Some(_), Some(role)) => {
                client
                    .change_member_role(priority, target, &self.member_id, role)
                    .await?
            }
            (_, None) => {
                client
                    .remove_member(priority, target, &self.member_id)
                    .await?
            }
        }
        Ok(Some(Membership {
            role: self.role.clone(),
            ..current.clone()
        }))
    }

    fn is_shown_by(&self, record: Option<&Membership>) -> bool {
        record.is_some_and(|membership| membership.role == self.role)
    }

    fn before(&self, membership: &Membership) -> Value {
        json!({"organization": membership.organization.organization.name, "role": membership.role})
    }

    fn after(&self) -> Value {
        json!({"role": self.role})
    }

    fn missing(&self) -> AppError {
        AppError::no_such_organization()
    }

    /// The entry announces only its target, the user.
    async fn complete(
        &self,
        tx: &mut Tx,
        _: &Config,
        record: Option<&Membership>,
        _: Checked,
    ) -> db::Result<()> {
        let id = record.map(|membership| membership.organization.organization.id.as_str());
        publish(tx, Topic::Actions, id.as_slice()).await
    }
}
