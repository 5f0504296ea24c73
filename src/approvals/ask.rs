//! The guarded actions: each is done at once, or checked and filed as a request.

use serde_json::json;

use super::effect::Effect;
use super::request::Request;
use crate::access::{Staff, Term};
use crate::audit::Entry;
use crate::changes::publish;
use crate::clock::{HOUR_MS, now_ms};
use crate::db::Tx;
use crate::jobs::{self, Kind, Timers};
use crate::model::{
    Action, AppResult, AuditQuery, ErrorCode, Exportable, Guarded, Topic, UserQuery, Waiting,
    input, refuse_if,
};
use crate::team::NewTerm;
use crate::{activity, bulk, mirror, sql, team, users};

/// `None` when it was done at once.
type Answer = AppResult<Option<Waiting>>;

fn is_guarded(staff: &Staff, action: Guarded) -> bool {
    staff.config().guarded.contains(&action)
}

/// With `grace_days`, the user is banned now and deleted then.
pub async fn delete(
    staff: &Staff,
    user_id: &str,
    reason: &str,
    confirm: &str,
    grace_days: Option<u32>,
) -> Answer {
    let caller = staff.caller();
    if !is_guarded(staff, Guarded::Delete) {
        match grace_days {
            Some(days) => users::schedule_deletion(caller, user_id, reason, confirm, days).await?,
            None => users::delete(staff, user_id, reason, confirm).await?,
        }
        return Ok(None);
    }
    let check = |mut tx| async move {
        caller.refuse_self(user_id)?;
        let user = mirror::find_within(&mut tx, user_id).await?;
        users::may_delete(&user).and(users::confirmed(&user, confirm))?;
        if let Some(days) = grace_days {
            users::grace_period(days)?;
            users::may_schedule_deletion(&user, &Timers::within(&mut tx, user_id).await?)?;
        }
        Ok((tx, Effect::Delete { grace_days }))
    };
    file(staff, Some(user_id), reason, check).await
}

pub async fn grant(staff: &Staff, user_id: &str, reason: &str, role: &str, until: &str) -> Answer {
    let (config, term) = (
        staff.config(),
        team::read_term(role, until, &staff.viewer().zone),
    );
    if !is_guarded(staff, Guarded::Grant) {
        return team::grant_term(staff.caller(), user_id, reason, term)
            .await
            .map(|()| None);
    }
    let check = |mut tx| async move {
        let term: Term = term?;
        staff.caller().refuse_self(user_id)?;
        team::may_grant(
            &mirror::find_within(&mut tx, user_id).await?,
            &config.staff_domains,
        )?;
        Ok((
            tx,
            Effect::Grant {
                role: term.role(config),
                until: term.until,
            },
        ))
    };
    file(staff, Some(user_id), reason, check).await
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
    let is_guarded = is_guarded(staff, Guarded::Grant);
    let old = Term::of(caller.for_routing(), user_id).await?;
    let raising = term
        .clone()
        .ok()
        .filter(|term| is_guarded && term.over(old).exceeds(old, config));
    let Some(term) = raising else {
        return team::change_term(caller, user_id, reason, term, !is_guarded)
            .await
            .map(|()| None);
    };
    let check = |mut tx| async move {
        let (_, new) = term.applied_to(&mut tx, caller, user_id).await?;
        Ok((
            tx,
            Effect::ChangeRole {
                role: new.role(config),
                until: new.until,
            },
        ))
    };
    file(staff, Some(user_id), reason, check).await
}

/// Starts a previewed bulk action, or retries the failures of a finished one.
pub async fn start_bulk(staff: &Staff, run: i64, reason: &str) -> Answer {
    if !bulk::needs_approval(staff.caller(), run).await? {
        return bulk::start(staff, run, reason).await.map(|()| None);
    }
    let check = |mut tx| async move {
        let users = bulk::await_approval(&mut tx, staff, run).await?;
        Ok((tx, Effect::BulkBan { run, users }))
    };
    file(staff, None, reason, check).await
}

/// `query` is the list's query string.
pub async fn request_export(staff: &Staff, list: Exportable, query: &str, reason: &str) -> Answer {
    let check = |tx| async move {
        let needless = "Exports need no approval here. Download it from its page.";
        refuse_if(
            !is_guarded(staff, Guarded::Export),
            ErrorCode::NoChange,
            needless,
        )?;
        let query = match list {
            Exportable::Users => users::checked(staff, UserQuery::parse(query))?.query_string(),
            Exportable::AuditLog => activity::checked(AuditQuery::parse(query))?.query_string(),
        };
        let zone = staff.viewer().zone.name().to_owned();
        Ok((tx, Effect::Export { list, query, zone }))
    };
    file(staff, None, reason, check).await
}

/// `check` refuses now what could not be carried out later, and says what is asked for.
async fn file<F>(
    staff: &Staff,
    target: Option<&str>,
    reason: &str,
    check: impl FnOnce(Tx) -> F,
) -> Answer
where
    F: Future<Output = AppResult<(Tx, Effect)>>,
{
    let attempt = Entry::new(Action::RequestApproval)
        .target(target.unwrap_or_default())
        .reason(reason);
    let work = |tx, _| async move {
        let reason = input::reason(reason)?;
        let (mut tx, effect) = check(tx).await?;
        let effect = json!(effect).to_string();
        let open = sql!("SELECT id FROM requests WHERE state IN ('pending', 'approved') AND");
        let same = match target {
            Some(id) => sql!("target_id = ?", id),
            None => sql!("effect = ? AND requester_id = ?", &effect, staff.id()),
        };
        let is_repeat = tx.finds(open.then(same)).await?;
        refuse_if(
            is_repeat,
            ErrorCode::Conflict,
            "A request for this is already open. See Approvals.",
        )?;
        let now = now_ms();
        let insert = sql!(
            "INSERT INTO requests (state, effect, target_id, reason, requester_id, requester_email,
             created_at, expires_at) VALUES ('pending', ?, ?, ?, ?, ?, ?, ?) RETURNING id",
            effect,
            target,
            &reason,
            staff.id(),
            staff.caller().label(),
            now,
            now + i64::from(staff.config().approval_hours) * HOUR_MS,
        );
        let id = tx.number(insert).await?;
        tx.execute(jobs::schedule(Kind::Request, &id.to_string(), now))
            .await?;
        publish(&mut tx, Topic::Frame, &[]).await?;
        let entry = Request::within(&mut tx, id)
            .await?
            .entry(Action::RequestApproval);
        Ok((tx, entry.reason(&reason), Some(Waiting { request: id })))
    };
    staff.caller().change_yielding(attempt, work).await
}
