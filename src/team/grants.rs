//! Sets and clears the staff flag at Clerk.

use crate::access::{Caller, Sequel, Term};
use crate::audit::Entry;
use crate::clerk::{User, Write};
use crate::clock::written;
use crate::pasted::{EmailOrId, address};
use staffroom_model::text::is_user_id;
use staffroom_model::{Action, AppError, AppResult, ErrorCode, input, refuse_if};

pub async fn grant(caller: &Caller, user_id: &str, reason: &str) -> AppResult<()> {
    grant_term(caller, user_id, reason, Ok(Term::default())).await
}

/// `term` is an error when the input was bad.
pub async fn grant_term(
    caller: &Caller,
    user_id: &str,
    reason: &str,
    term: AppResult<Term>,
) -> AppResult<()> {
    let write = input::reason(reason)
        .and(term.clone())
        .map(|_| Write::Flagged(true));
    let term = term.unwrap_or_default();
    let entry = Entry::new(Action::GrantStaffAccess)
        .reason(reason)
        .detail("role", term.role(caller.config()).name())
        .typed("until", &term.until.map(written).unwrap_or_default());
    let plan = |_: &User, _| {
        refuse_if(
            term.has_ended(),
            ErrorCode::Invalid,
            "The end has already passed.",
        )?;
        Ok(Sequel::Grant(term))
    };
    caller.write_with_sequel(entry, user_id, write, plan).await
}

pub async fn revoke(caller: &Caller, user_id: &str, reason: &str) -> AppResult<()> {
    let entry = Entry::new(Action::RevokeStaffAccess).reason(reason);
    let write = input::reason(reason).map(|_| Write::Flagged(false));
    let plan = |_: &User, _| Ok(Sequel::Revoke);
    caller.write_with_sequel(entry, user_id, write, plan).await
}

pub async fn grant_by_email(caller: &Caller, email: &str, reason: &str) -> AppResult<()> {
    grant(caller, &candidate(caller, email, reason).await?, reason).await
}

/// The id of whoever would be granted access by this address.
pub async fn candidate(caller: &Caller, email: &str, reason: &str) -> AppResult<String> {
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
    resolve(caller, attempt, email, is_meant, otherwise).await
}

pub async fn revoke_by_email(caller: &Caller, email: &str, reason: &str) -> AppResult<()> {
    let attempt = Entry::new(Action::RevokeStaffAccess).reason(reason);
    revoke(caller, &member(caller, attempt, email).await?, reason).await
}

/// The id of the flag holder with this address. A failure is recorded as `attempt`.
pub async fn member(caller: &Caller, attempt: Entry, email: &str) -> AppResult<String> {
    let otherwise = AppError::new(ErrorCode::NoChange, "They do not have staff access.");
    resolve(
        caller,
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
    caller: &Caller,
    attempt: Entry,
    typed: &str,
    is_meant: impl Fn(&User) -> bool,
    otherwise: AppError,
) -> AppResult<String> {
    if is_user_id(typed) {
        return Ok(typed.to_owned());
    }
    let attempt = attempt.typed("email", typed);
    caller.authorize(&attempt).await?;
    let choose = async {
        let mut users = users_with_email(caller, Action::ListUsers, typed).await?;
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
        Err(error) => Err(caller.failed(attempt, error).await),
    }
}

/// Asks Clerk rather than the mirror, which is empty when the first grant is made.
pub async fn users_with_email(
    caller: &Caller,
    purpose: Action,
    email: &str,
) -> AppResult<Vec<User>> {
    let is_address =
        email.contains('@') && email.len() <= 320 && !email.contains(char::is_whitespace);
    refuse_if(!is_address, ErrorCode::Invalid, "Give one email address.")?;
    let entry = Entry::new(purpose).typed("email", email);
    caller
        .read(entry, |reading| async move {
            Ok(reading
                .record_first()
                .await?
                .clerk
                .users_with_email(email)
                .await?)
        })
        .await
}
