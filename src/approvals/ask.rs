//! The guarded actions: each is done at once, or checked and filed as a request.

use serde_json::json;

use super::effect::{Basis, Effect};
use super::request::{NewRequest, lifetime_ms, member_facts};
use super::snapshot;
use crate::access::policy::{Permit, Target, UserState};
use crate::access::{Staff, Term};
use crate::activity::Selection;
use crate::audit::{self, Entry};
use crate::clock::{DAY_MS, now_ms};
use crate::db::{Db, Tx};
use crate::team::NewTerm;
use crate::users::Matches;
use crate::{activity, bulk, mirror, sql, team, users};
use staffroom_model::{
    Action, AppResult, AuditQuery, ErrorCode, Exportable, UserQuery, Waiting, input, refuse_if,
};

/// `None` when it was done at once.
type Answer = AppResult<Option<Waiting>>;

/// What is asked for, in the transaction in which it was found to be allowed.
type Proposal = (Tx, Effect, Option<Basis>);

/// With `grace_days`, the user is banned now and deleted then.
pub async fn delete(
    staff: &Staff,
    user_id: &str,
    reason: &str,
    confirm: &str,
    grace_days: Option<u32>,
) -> Answer {
    let caller = staff.caller();
    let action = grace_days.map_or(Action::DeleteUser, |_| Action::ScheduleDeletion);
    if !caller.needs_approval(action, Target::UserId(user_id)) {
        match grace_days {
            Some(days) => users::schedule_deletion(caller, user_id, reason, confirm, days).await?,
            None => users::delete(staff, user_id, reason, confirm).await?,
        }
        return Ok(None);
    }
    let propose = |db| async move {
        grace_days.map(users::grace_period).transpose()?;
        let (tx, state) = allowed_on(staff, db, action, user_id).await?;
        users::confirmed(&state.user, confirm)?;
        Ok((tx, Effect::Delete { grace_days }, None))
    };
    file(staff, Some(user_id), reason, propose).await
}

pub async fn grant(staff: &Staff, user_id: &str, reason: &str, role: &str, until: &str) -> Answer {
    let caller = staff.caller();
    let term = team::read_term(role, until, &staff.viewer().zone);
    if !caller.needs_approval(Action::GrantStaffAccess, Target::UserId(user_id)) {
        return team::grant_term(caller, user_id, reason, term)
            .await
            .map(|()| None);
    }
    let propose = |db| async move {
        let term: Term = term?;
        let (tx, _) = allowed_on(staff, db, Action::GrantStaffAccess, user_id).await?;
        let effect = Effect::Grant {
            role: term.role(staff.config()),
            until: term.until,
        };
        Ok((tx, effect, None))
    };
    file(staff, Some(user_id), reason, propose).await
}

pub async fn add_member(
    staff: &Staff,
    email: &str,
    reason: &str,
    role: &str,
    until: &str,
) -> Answer {
    let user_id = team::candidate(staff.caller(), email, reason).await?;
    grant(staff, &user_id, reason, role, until).await
}

/// Only a higher role or a later end needs approval.
pub async fn change_role(
    staff: &Staff,
    user_id: &str,
    reason: &str,
    role: &str,
    until: &str,
) -> Answer {
    let (caller, config) = (staff.caller(), staff.config());
    let term = NewTerm::read(role, until, &staff.viewer().zone);
    let mut raise = None;
    if let (Ok(term), Some(user)) = (&term, mirror::find(caller.for_routing(), user_id).await?) {
        let state = UserState::of(caller.for_routing(), user).await?;
        raise = caller
            .needs_approval(Action::ChangeRole, term.target(&state))
            .then_some(*term);
    }
    let Some(term) = raise else {
        return team::change_term(caller, user_id, reason, term, true)
            .await
            .map(|()| None);
    };
    let propose = |db| async move {
        let mut tx = Db::write(db).await?;
        let (old, new) = term.applied_to(&mut tx, caller, user_id).await?;
        let effect = Effect::ChangeRole {
            role: new.role(config),
            until: new.until,
        };
        Ok((tx, effect, Some(Basis::Member(member_facts(old, config)))))
    };
    file(staff, Some(user_id), reason, propose).await
}

/// Starts a previewed bulk action, or retries the failures of a finished one.
pub async fn start_bulk(staff: &Staff, run: i64, reason: &str) -> Answer {
    if !bulk::needs_approval(staff.caller(), run).await? {
        return bulk::start(staff, run, reason).await.map(|()| None);
    }
    let propose = |db| async move {
        let mut tx = Db::write(db).await?;
        let users = bulk::await_approval(&mut tx, staff, run).await?;
        Ok((tx, Effect::BulkBan { run, users }, None))
    };
    file(staff, None, reason, propose).await
}

/// `query` is the list's query string. What it selects now is all that approval will release.
pub async fn request_export(staff: &Staff, list: Exportable, query: &str, reason: &str) -> Answer {
    let zone = &staff.viewer().zone;
    let propose = |db| async move {
        refuse_if(
            staff.caller().decide(list.action(), Target::None)? == Permit::Now,
            ErrorCode::NoChange,
            "Exports need no approval here. Download it from its page.",
        )?;
        let (query, basis) = match list {
            Exportable::Users => {
                let query = users::checked(
                    staff,
                    UserQuery::parse(input::filters(query, UserQuery::FIELDS)?),
                )?;
                // A download can start just before the request expires.
                let kept_until = now_ms() + lifetime_ms(staff.config()) + DAY_MS;
                let basis = snapshot::take(db, Matches::read(staff, &query)?, kept_until).await?;
                (query.query_string(), basis)
            }
            Exportable::AuditLog => {
                let query = activity::checked(AuditQuery::parse(input::filters(
                    query,
                    AuditQuery::FIELDS,
                )?))?;
                let last_seq = audit::last_seq(db).await?;
                let selection = Selection::of(db, &query, zone, Some(last_seq)).await?;
                let rows = selection.count(db).await?;
                (query.query_string(), Basis::Entries { last_seq, rows })
            }
        };
        let zone = zone.name().to_owned();
        Ok((
            db.write().await?,
            Effect::Export { list, query, zone },
            Some(basis),
        ))
    };
    file(staff, None, reason, propose).await
}

/// Opens the transaction, and refuses what the policy would refuse even after approval.
async fn allowed_on(
    staff: &Staff,
    db: &Db,
    action: Action,
    user_id: &str,
) -> AppResult<(Tx, UserState)> {
    let mut tx = db.write().await?;
    let user = mirror::find_within(&mut tx, user_id).await?;
    let state = UserState::within(&mut tx, user).await?;
    staff.caller().decide(action, Target::User(&state))?;
    Ok((tx, state))
}

/// `propose` refuses now what could not be carried out later, and says what is asked for.
async fn file<'a, F>(
    staff: &'a Staff,
    target_id: Option<&str>,
    reason: &str,
    propose: impl FnOnce(&'a Db) -> F,
) -> Answer
where
    F: Future<Output = AppResult<Proposal>>,
{
    let attempt = Entry::new(Action::RequestApproval)
        .target(target_id.unwrap_or_default())
        .reason(reason);
    let work = |db, _| async move {
        let reason = input::reason(reason)?;
        let (mut tx, effect, basis) = propose(db).await?;
        let open = sql!("SELECT id FROM requests WHERE state IN ('pending', 'approved') AND");
        let same = match target_id {
            Some(id) => sql!("target_id = ?", id),
            None => sql!(
                "effect = ? AND requester_id = ?",
                json!(effect).to_string(),
                staff.id()
            ),
        };
        refuse_if(
            tx.finds(open.then(same)).await?,
            ErrorCode::Conflict,
            "A request for this is already open. See Approvals.",
        )?;
        // The sponsor must hold the role now, or a demotion a moment ago would never lapse them.
        Term::within(&mut tx, staff.id())
            .await?
            .role(staff.config())
            .covers(effect.role())?;
        let request = NewRequest {
            effect,
            basis,
            target_id,
            reason: &reason,
            requester_id: staff.id(),
            requester_email: staff.caller().label(),
            note: None,
        };
        let request = request.create(&mut tx, staff.config()).await?;
        let entry = request.entry(Action::RequestApproval).reason(&reason);
        Ok((
            tx,
            entry,
            Waiting {
                request: request.id,
            },
        ))
    };
    let (_, waiting) = staff.caller().prepared_change(attempt, work).await?;
    Ok(Some(waiting))
}
