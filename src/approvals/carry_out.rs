//! A request's job: it watches an open request, and carries out an approved one once.

use std::sync::Arc;

use super::effect::{Basis, Effect};
use super::request::{Request, SPONSOR_LAPSED};
use crate::access::{Caller, Earlier, Need, Term, earlier};
use crate::app::App;
use crate::clock::now_ms;
use crate::jobs::Next;
use crate::team::NewTerm;
use crate::{bulk, team, users};
use staffroom_model::{Action, AppResult, RequestState};

/// A revoke made here is noticed at once, and one made at Clerk this soon.
const REVIEW_MS: i64 = 30_000;
const SETTLING_MS: i64 = 1_000;

pub async fn advance(app: &Arc<App>, id: i64) -> AppResult<Next> {
    let request = Request::from_row(&app.db.one(Request::select(id)).await?)?;
    if !request.is_open() {
        return Ok(Next::Done);
    }
    let is_due =
        request.state == RequestState::Approved && !matches!(request.effect, Effect::Export { .. });
    if let (true, Some(target)) = (is_due, &request.target_id) {
        match earlier(app, request.work().name(), target).await? {
            Earlier::Succeeded => return close(app, &request, RequestState::Done, None).await,
            Earlier::Unsettled => return Ok(Next::after(SETTLING_MS)),
            Earlier::Nothing => {}
        }
    }
    if request.has_expired() {
        return close(app, &request, RequestState::Expired, None).await;
    }
    let void = request
        .why_void(&mut app.db.write().await?, &app.config)
        .await?;
    if void.is_some() {
        return close(app, &request, RequestState::Void, void).await;
    }
    let need = if is_due { Need::Write } else { Need::Read };
    let requester = (request.requester_id.as_str(), request.effect.role());
    let Some(mut caller) = Caller::on_behalf_of(app, requester, need, request.work()).await? else {
        return close(app, &request, RequestState::Void, Some(SPONSOR_LAPSED)).await;
    };
    if let Some(Basis::Member(facts)) = &request.basis {
        caller = caller.expecting(facts.clone());
    }
    if !is_due {
        return Ok(Next::At(request.expires_at.min(now_ms() + REVIEW_MS)));
    }
    match perform(&caller, &request).await {
        Ok(()) => close(app, &request, RequestState::Done, None).await,
        Err(error) if error.may_pass() => Err(error),
        Err(error) => close(app, &request, RequestState::Failed, Some(&error.message)).await,
    }
}

async fn perform(caller: &Caller, request: &Request) -> AppResult<()> {
    let (id, reason) = (
        request.target_id.as_deref().unwrap_or_default(),
        &request.reason,
    );
    match request.effect {
        // The requester confirmed whom they meant when they asked.
        Effect::Delete { grace_days: None } => users::delete_as(caller, id, reason, id).await,
        Effect::Delete {
            grace_days: Some(days),
        } => users::schedule_deletion(caller, id, reason, id, days).await,
        Effect::Grant { role, until } => {
            team::grant_term(
                caller,
                id,
                reason,
                Ok(Term {
                    role: Some(role),
                    until,
                }),
            )
            .await
        }
        Effect::ChangeRole { role, until } => {
            team::change_term(caller, id, reason, Ok(NewTerm::exactly(role, until)), true).await
        }
        Effect::BulkBan { run, .. } | Effect::ResumeBulk { run, .. } => {
            bulk::start_approved(caller, run, reason).await
        }
        Effect::Export { .. } => Ok(()),
    }
}

async fn close(
    app: &Arc<App>,
    request: &Request,
    state: RequestState,
    note: Option<&str>,
) -> AppResult<Next> {
    let entry = request
        .entry(Action::CloseRequest)
        .detail("state", state.name());
    let work = |mut tx, entry| async move {
        request.move_to(&mut tx, state, note).await?;
        Ok((tx, entry))
    };
    Caller::system(app)
        .change(entry.reason(note.unwrap_or_default()), work)
        .await?;
    Ok(Next::Done)
}
