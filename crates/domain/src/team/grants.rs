//! Sets and clears the staff flag at Clerk.

use staffroom_model::text::is_user_id;
use staffroom_model::{Action, AppError, AppResult, ErrorCode, input, refuse_if};
use staffroom_platform::audit::Entry;
use staffroom_platform::clerk::{User, UserWrite};
use staffroom_platform::clock::to_rfc3339;
use staffroom_platform::pasted::{EmailOrId, address};

use crate::access::{AuditContext, FollowUp};
use crate::auth::RoleAssignment;

pub async fn grant(context: &AuditContext, user_id: &str, reason: &str) -> AppResult<()> {
    grant_assignment(context, user_id, reason, Ok(RoleAssignment::default())).await
}

/// Grants staff access with a role assignment. `assignment` is an error when the input was bad, so
/// that the refusal is recorded.
pub async fn grant_assignment(
    context: &AuditContext,
    user_id: &str,
    reason: &str,
    assignment: AppResult<RoleAssignment>,
) -> AppResult<()> {
    let write = input::reason(reason)
        .and(assignment.clone())
        .map(|_| UserWrite::Flagged(true));
    let assignment = assignment.unwrap_or_default();
    let entry = Entry::new(Action::GrantStaffAccess)
        .reason(reason)
        .detail("role", assignment.role(context.config()).name())
        .typed(
            "until",
            &assignment.until.map(to_rfc3339).unwrap_or_default(),
        );
    let plan = |_: &User, _| {
        refuse_if(
            assignment.has_ended(),
            ErrorCode::Invalid,
            "The end has already passed.",
        )?;
        Ok(FollowUp::Grant(assignment))
    };
    context
        .write_user_with_follow_up(entry, user_id, write, plan)
        .await
}

pub async fn revoke(context: &AuditContext, user_id: &str, reason: &str) -> AppResult<()> {
    let entry = Entry::new(Action::RevokeStaffAccess).reason(reason);
    let write = input::reason(reason).map(|_| UserWrite::Flagged(false));
    let plan = |_: &User, _| Ok(FollowUp::Revoke);
    context
        .write_user_with_follow_up(entry, user_id, write, plan)
        .await
}

pub async fn grant_by_email(context: &AuditContext, email: &str, reason: &str) -> AppResult<()> {
    grant(context, &candidate(context, email, reason).await?, reason).await
}

/// The id of whoever would be granted access by this address.
pub async fn candidate(context: &AuditContext, email: &str, reason: &str) -> AppResult<String> {
    let email = &unwrapped(email);
    let is_meant = |user: &User| {
        let primary = user.primary_email();
        primary.is_some_and(|primary| address::is_exactly(&primary.value, email))
    };
    let otherwise = AppError::new(
        ErrorCode::NotEligible,
        "That address is not anyone's primary email.",
    );
    let attempt = Entry::new(Action::GrantStaffAccess).reason(reason);
    resolve(context, attempt, email, is_meant, otherwise).await
}

pub async fn revoke_by_email(context: &AuditContext, email: &str, reason: &str) -> AppResult<()> {
    let attempt = Entry::new(Action::RevokeStaffAccess).reason(reason);
    revoke(context, &member(context, attempt, email).await?, reason).await
}

/// The id of the flag holder with this address. A failure is recorded as `attempt`.
pub async fn member(context: &AuditContext, attempt: Entry, email: &str) -> AppResult<String> {
    let otherwise = AppError::new(ErrorCode::NoChange, "They do not have staff access.");
    resolve(
        context,
        attempt,
        &unwrapped(email),
        |user| user.flagged,
        otherwise,
    )
    .await
}

/// The address or id without a name or label around it. Any other text stays, to be refused.
fn unwrapped(typed: &str) -> String {
    EmailOrId::read(typed).map_or_else(|| typed.trim().to_owned(), |one| one.text().to_owned())
}

/// The id of the one user with this address who `is_meant`. A user id stands for itself.
/// A failure is recorded as `attempt`.
async fn resolve(
    context: &AuditContext,
    attempt: Entry,
    typed: &str,
    is_meant: impl Fn(&User) -> bool,
    otherwise: AppError,
) -> AppResult<String> {
    if is_user_id(typed) {
        return Ok(typed.to_owned());
    }
    let attempt = attempt.typed("email", typed);
    context.authorize(&attempt).await?;
    let choose = async {
        let mut users = users_with_email(context, Action::ListUsers, typed).await?;
        refuse_if(
            users.is_empty(),
            ErrorCode::NotFound,
            "Nobody has that address. They need to sign up first.",
        )?;
        users.retain(is_meant);
        // Anyone can claim an address; only its owner can verify it.
        if users.iter().any(|user| !user.is_unverified()) {
            users.retain(|user| !user.is_unverified());
        }
        refuse_if(
            users.len() > 1,
            ErrorCode::Conflict,
            "Several users have that address. Give a user id instead.",
        )?;
        users.pop().map(|user| user.id).ok_or(otherwise)
    };
    match choose.await {
        Ok(id) => Ok(id),
        Err(error) => Err(context.failed(attempt, error).await),
    }
}

/// Asks Clerk rather than the mirror, which is empty when the first grant is made.
pub async fn users_with_email(
    context: &AuditContext,
    purpose: Action,
    email: &str,
) -> AppResult<Vec<User>> {
    let is_address =
        email.contains('@') && email.len() <= 320 && !email.contains(char::is_whitespace);
    refuse_if(!is_address, ErrorCode::Invalid, "Give one email address.")?;
    let entry = Entry::new(purpose).typed("email", email);
    context
        .read(entry, |read| async move {
            Ok(read
                .record_first()
                .await?
                .clerk
                .users_with_email(email)
                .await?)
        })
        .await
}
