//! Changes to a staff member's role and end, and the end itself.

use std::sync::Arc;

use super::{may_revoke, revoke};
use crate::access::{Caller, Term};
use crate::app::App;
use crate::audit::Entry;
use crate::clerk::Lane;
use crate::clock::Zone;
use crate::db::Tx;
use crate::jobs::Next;
use crate::model::{Action, AppError, AppResult, ErrorCode, Role, input, refuse_if};
use crate::{mirror, sql};

/// A blank role is the default one, and a blank end is none.
pub fn read_term(role: &str, until: &str, zone: &Zone) -> AppResult<Term> {
    Ok(Term {
        role: Role::from_parameter("role", role)?,
        until: zone.deadline(until)?,
    })
}

/// A change of role, which keeps the end unless it gives another.
#[derive(Clone, Copy)]
pub struct NewTerm {
    role: Role,
    until: Option<Option<i64>>,
}

impl NewTerm {
    /// `until` is a deadline, `never`, or blank for no change.
    pub fn read(role: &str, until: &str, zone: &Zone) -> AppResult<Self> {
        let role = Role::from_parameter("role", role)?;
        Ok(Self {
            role: role.ok_or_else(|| AppError::invalid("A role is required."))?,
            until: match until.trim() {
                "" => None,
                "never" => Some(None),
                typed => Some(zone.deadline(typed)?),
            },
        })
    }

    pub fn exactly(role: Role, until: Option<i64>) -> Self {
        Self {
            role,
            until: Some(until),
        }
    }

    pub fn over(self, old: Term) -> Term {
        Term {
            role: Some(self.role),
            until: self.until.unwrap_or(old.until),
        }
    }

    /// The member's term as it is, and as it would be.
    pub async fn applied_to(
        self,
        tx: &mut Tx,
        caller: &Caller,
        user_id: &str,
    ) -> AppResult<(Term, Term)> {
        caller.refuse_self(user_id)?;
        may_revoke(&mirror::find_within(tx, user_id).await?)?;
        let old = Term::within(tx, user_id).await?;
        let new = self.over(old);
        let has_ended = "Their access has ended. Grant it again once the flag is cleared.";
        refuse_if(old.has_ended(), ErrorCode::NotEligible, has_ended)?;
        refuse_if(
            new.has_ended(),
            ErrorCode::Invalid,
            "The end has already passed.",
        )?;
        refuse_if(
            new == old,
            ErrorCode::NoChange,
            "That is already their role.",
        )?;
        Ok((old, new))
    }
}

/// Unless `may_raise`, a higher role or a later end is refused as needing approval.
pub async fn change_term(
    caller: &Caller,
    user_id: &str,
    reason: &str,
    term: AppResult<NewTerm>,
    may_raise: bool,
) -> AppResult<()> {
    let (config, entry) = (
        caller.config(),
        Entry::new(Action::ChangeRole)
            .target(user_id)
            .reason(reason),
    );
    let work = |mut tx, entry: Entry| async move {
        input::reason(reason)?;
        let (old, new) = term?.applied_to(&mut tx, caller, user_id).await?;
        let needs_approval = !may_raise && new.exceeds(old, config);
        refuse_if(
            needs_approval,
            ErrorCode::ApprovalRequired,
            "That needs a second admin's approval.",
        )?;
        nobody_is_changing(&mut tx, caller, user_id).await?;
        new.save(&mut tx, user_id).await?;
        let entry = entry.detail("before", old.described(config));
        Ok((tx, entry.detail("after", new.described(config))))
    };
    caller.change(entry, work).await
}

/// Two admins who demote or revoke each other at once leave one.
async fn nobody_is_changing(tx: &mut Tx, caller: &Caller, user_id: &str) -> AppResult<()> {
    let both = [Some(user_id), caller.staff_id()];
    let is_busy = tx
        .finds(sql!("SELECT seq FROM open_intents WHERE target_id").among(both))
        .await?;
    refuse_if(
        is_busy,
        ErrorCode::Conflict,
        "Another change is under way. Try again in a moment.",
    )?;
    let Some(own_id) = caller.staff_id() else {
        return Ok(());
    };
    if tx
        .finds(sql!(
            "SELECT id FROM users WHERE id = ? AND flagged = 0",
            own_id
        ))
        .await?
    {
        return Err(AppError::not_staff());
    }
    Term::within(tx, own_id)
        .await?
        .role(caller.config())
        .covers(Role::Admin)
}

/// The job that clears the flag. The gate has refused them since the moment their term ended.
pub async fn end_access(app: &Arc<App>, user_id: &str) -> AppResult<Next> {
    let user = mirror::refresh(app, Lane::Staff, user_id).await?;
    let mut tx = app.db.write().await?;
    // A grant under way has saved its term, and will set the flag after this look at Clerk.
    let is_changing = tx
        .finds(sql!(
            "SELECT seq FROM open_intents WHERE target_id = ?",
            user_id
        ))
        .await?;
    let is_flagged = tx
        .finds(sql!(
            "SELECT id FROM users WHERE id = ? AND flagged = 1",
            user_id
        ))
        .await?;
    if is_changing {
        return Ok(Next::after(1_000));
    } else if !Term::within(&mut tx, user_id).await?.has_ended() {
        return Ok(Next::Done);
    }
    if is_flagged || user.is_some_and(|user| user.flagged) {
        drop(tx);
        let revoked = revoke(&Caller::system(app), user_id, "Their access ran out.").await;
        // Whatever went wrong, the flag must not be left standing.
        revoked.map_err(|error| AppError::new(ErrorCode::Unconfirmed, error.message))?;
    } else {
        Term::default().save(&mut tx, user_id).await?;
        tx.commit().await?;
    }
    Ok(Next::Done)
}
