//! Audit contexts for queued work, which runs only while its sponsors keep their roles.
//!
//! The sponsors of a piece of work are the staff who requested or approved it. A sponsor who loses
//! the required role has lapsed, and stays lapsed if they get the role back.

use std::sync::Arc;

use futures::future::BoxFuture;
use staffroom_model::{AppError, AppResult, ErrorCode, Facts, Role, Topic};
use staffroom_platform::audit::Actor;
use staffroom_platform::changes::publish;
use staffroom_platform::clerk::{self, CallPriority, User};
use staffroom_platform::jobs::sponsors::{QueuedWork, Sponsor};
use staffroom_platform::jobs::{self, Kind};

use super::AuditContext;
use crate::app::AppState;
use crate::auth::{AccessKind, Admission, CheckError, check, check_staff_rule};

impl AuditContext {
    /// The context of a staff member outside a request. `None` if they have lost access or the
    /// role. `work_id` becomes the entries' `request_id`.
    pub(crate) async fn acting_as(
        app: &Arc<AppState>,
        (user_id, role): (&str, Role),
        kind: AccessKind,
        work_id: String,
    ) -> AppResult<Option<Self>> {
        let Some(admission) = admitted(app, user_id, kind).await? else {
            return Ok(None);
        };
        let actor = Actor {
            id: Some(user_id.to_owned()),
            email: admission.user.email().map(str::to_ascii_lowercase),
            request_id: Some(work_id),
            ..Actor::default()
        };
        let has_role = admission.record.assignment.role(&app.config) >= role;
        Ok(has_role.then(|| Self::admitted(app, &admission, actor)))
    }

    /// The context of the staff member who requested `work`. `None` if any sponsor has lapsed.
    pub(crate) async fn on_behalf_of(
        app: &Arc<AppState>,
        (user_id, role): (&str, Role),
        kind: AccessKind,
        work: QueuedWork,
    ) -> AppResult<Option<Self>> {
        let Some(approvers) = valid_sponsors(app, &work, kind, Some(user_id)).await? else {
            return Ok(None);
        };
        let context = Self::acting_as(app, (user_id, role), kind, work.name().to_owned()).await?;
        Ok(context.map(|context| Self {
            work: Some(work),
            approvers,
            ..context
        }))
    }

    /// The system's context for work that staff scheduled, and its sponsors' ids. `None` if any
    /// sponsor has lapsed.
    pub(crate) async fn system_for(
        app: &Arc<AppState>,
        work: QueuedWork,
    ) -> AppResult<Option<(Self, Vec<String>)>> {
        let sponsors = valid_sponsors(app, &work, AccessKind::Write, None).await?;
        let system = Self {
            work: Some(work),
            ..Self::system(app)
        };
        Ok(sponsors.map(|sponsors| (system, sponsors)))
    }

    /// Whether the other sponsors of `work` still have access and their roles. Asks Clerk afresh.
    pub(crate) async fn sponsors_are_valid(&self, work: &QueuedWork) -> AppResult<bool> {
        let sponsors = valid_sponsors(&self.app, work, AccessKind::Write, self.staff_id()).await?;
        Ok(sponsors.is_some())
    }

    /// Sets the preconditions: a write is refused if its target no longer matches `facts`.
    pub(crate) fn with_preconditions(mut self, facts: Facts) -> Self {
        self.preconditions.seen = facts;
        self
    }

    /// Lowers the priority of Clerk calls, to keep within background work's share of the rate
    /// limit.
    pub fn in_background(self) -> Self {
        Self {
            priority: CallPriority::Background,
            ..self
        }
    }
}

/// The ids of the work's sponsors, leaving out `except`. `None` if any has lapsed. Clerk is asked
/// about each, as the mirror may not have seen a change made there.
async fn valid_sponsors(
    app: &AppState,
    work: &QueuedWork,
    kind: AccessKind,
    except: Option<&str>,
) -> AppResult<Option<Vec<String>>> {
    let sponsors = work.sponsors(&app.db).await?;
    if sponsors.iter().any(|sponsor| sponsor.lapsed) {
        return Ok(None);
    }
    let mut valid = Vec::new();
    for Sponsor { user_id, role, .. } in sponsors {
        if role.is_none() || Some(user_id.as_str()) == except {
            continue;
        }
        if role_of(app, &user_id, kind).await? < role {
            let mut tx = app.db.write().await?;
            tx.execute(work.lapse_sponsor(&user_id)).await?;
            tx.execute(jobs::make_due(Kind::Request)).await?;
            publish(&mut tx, Topic::Frame, &[]).await?;
            tx.commit().await?;
            return Ok(None);
        }
        valid.push(user_id);
    }
    Ok(Some(valid))
}

/// A user's current role. `None` if they are not admitted as staff.
pub(super) fn role_of<'a>(
    app: &'a AppState,
    user_id: &'a str,
    kind: AccessKind,
) -> BoxFuture<'a, AppResult<Option<Role>>> {
    Box::pin(async move {
        let admission = admitted(app, user_id, kind).await?;
        Ok(admission.map(|admission| admission.record.assignment.role(&app.config)))
    })
}

async fn admitted(app: &AppState, user_id: &str, kind: AccessKind) -> AppResult<Option<Admission>> {
    match check(app, user_id, kind).await {
        Ok(admission) => Ok(Some(admission)),
        Err(CheckError::Refused(_, Some(user))) if is_only_locked(app, &user) => {
            Err(AppError::new(
                ErrorCode::Conflict,
                "Someone who stands behind this is locked out at Clerk. It waits until they are not.",
            ))
        }
        Err(CheckError::Refused(..)) => Ok(None),
        Err(CheckError::Unknown) => Err(clerk::Error::Unreachable.into()),
        Err(CheckError::Unavailable(error)) => Err(error),
    }
}

/// Whether a lock, or an unknown account state, is all that keeps a user out. Any stranger can lock
/// an account by failing to sign in, so a lock delays queued work instead of cancelling it.
fn is_only_locked(app: &AppState, user: &User) -> bool {
    let unlocked = User {
        locked: false,
        state_unknown: false,
        ..user.clone()
    };
    (user.locked || user.state_unknown)
        && check_staff_rule(&unlocked, &app.config.staff_domains).is_ok()
}
