//! Changes to a staff member's role and end, and the end itself.

use std::sync::Arc;

use super::revoke;
use crate::access::policy::{Target, UserState};
use crate::access::{Caller, Term};
use crate::app::App;
use crate::audit::Entry;
use crate::clerk::Lane;
use crate::clock::Zone;
use crate::db::Tx;
use crate::jobs::{Next, sponsors};
use crate::{mirror, sql};
use staffroom_model::{Action, AppError, AppResult, ErrorCode, Role, input, refuse_if};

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
        let state = member_state(tx, user_id).await?;
        caller.decide(Action::ChangeRole, self.target(&state))?;
        Ok((state.term, self.over(state.term)))
    }

    pub(crate) fn target(self, state: &UserState) -> Target<'_> {
        let new = self.over(state.term);
        Target::RoleChange { state, new }
    }
}

async fn member_state(tx: &mut Tx, user_id: &str) -> AppResult<UserState> {
    let user = mirror::find_within(tx, user_id).await?;
    Ok(UserState::within(tx, user).await?)
}

/// Unless `may_raise`, a higher role or a later end is refused even where the policy allows it.
pub async fn change_term(
    caller: &Caller,
    user_id: &str,
    reason: &str,
    term: AppResult<NewTerm>,
    may_raise: bool,
) -> AppResult<()> {
    let config = caller.config();
    let entry = Entry::new(Action::ChangeRole)
        .target(user_id)
        .reason(reason);
    let work = |mut tx, entry: Entry| async move {
        input::reason(reason)?;
        let term = term?;
        let state = member_state(&mut tx, user_id).await?;
        caller.permit(Action::ChangeRole, term.target(&state))?;
        let (old, new) = (state.term, term.over(state.term));
        let needs_approval = !may_raise && new.exceeds(old, config);
        refuse_if(
            needs_approval,
            ErrorCode::ApprovalRequired,
            "That needs a second admin's approval.",
        )?;
        nobody_is_changing(&mut tx, caller, user_id).await?;
        new.save(&mut tx, user_id).await?;
        sponsors::lapse(&mut tx, user_id, Some(new.role(config))).await?;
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
    )
}

/// The job that clears the flag. The gate has refused them since the moment their term ended.
/// The ended term is kept, so that a flag set again at Clerk gives nothing.
pub async fn end_access(app: &Arc<App>, user_id: &str) -> AppResult<Next> {
    let term = Term::of(&app.db, user_id).await?;
    if !term.has_ended() {
        return Ok(term.until.map_or(Next::Done, Next::At));
    }
    let user = mirror::refresh(app, Lane::Staff, user_id).await?;
    let mut tx = app.db.write().await?;
    // A grant under way will set the flag after this look at Clerk, and then replace the term.
    let open = sql!("SELECT seq FROM open_intents WHERE target_id = ?", user_id);
    if tx.finds(open).await? || !Term::within(&mut tx, user_id).await?.has_ended() {
        return Ok(Next::after(1_000));
    }
    let flagged = sql!("SELECT id FROM users WHERE id = ? AND flagged = 1", user_id);
    let is_flagged = tx.finds(flagged).await?;
    drop(tx);
    if is_flagged || user.is_some_and(|user| user.flagged) {
        let revoked = revoke(&Caller::system(app), user_id, "Their access ran out.").await;
        // Whatever went wrong, the flag must not be left standing.
        revoked.map_err(|error| AppError::new(ErrorCode::Unconfirmed, error.message))?;
    }
    Ok(Next::Done)
}
