//! Work that a job does in a staff member's name, for as long as they could do it themselves.

use std::sync::Arc;

use super::check::{Admission, Failure, check};
use super::{Caller, Need, judge};
use crate::app::App;
use crate::audit::Actor;
use crate::changes::publish;
use crate::clerk::{self, Lane, User};
use crate::db::{Row, Sql, Tx};
use crate::jobs::sponsors::{Sponsor, Work};
use crate::jobs::{self, Kind};
use crate::sql;
use staffroom_model::{AppError, AppResult, ErrorCode, Facts, Role, Topic};

/// What an earlier attempt came to, which a kill can hide from the job that made it.
#[derive(PartialEq)]
pub enum Earlier {
    Nothing,
    /// A write to the user is open, and has to be settled first.
    Unsettled,
    Succeeded,
}

impl Caller {
    /// `None` once they have lost access or the role. `work_id` becomes the entries' `request_id`.
    pub async fn deputy(
        app: &Arc<App>,
        (user_id, role): (&str, Role),
        need: Need,
        work_id: String,
    ) -> AppResult<Option<Self>> {
        let Some(admission) = admitted(app, user_id, need).await? else {
            return Ok(None);
        };
        let actor = Actor {
            id: Some(user_id.to_owned()),
            email: admission.user.email().map(str::to_ascii_lowercase),
            request_id: Some(work_id),
            ..Actor::default()
        };
        let has_role = admission.standing.term.role(&app.config) >= role;
        Ok(has_role.then(|| Self::admitted(app, &admission, actor)))
    }

    /// Acts for the staff member who asked for this work. `None` once any sponsor of it has lapsed.
    pub(crate) async fn on_behalf_of(
        app: &Arc<App>,
        (user_id, role): (&str, Role),
        need: Need,
        work: Work,
    ) -> AppResult<Option<Self>> {
        let Some(approvers) = standing_sponsors(app, &work, need, Some(user_id)).await? else {
            return Ok(None);
        };
        let deputy = Self::deputy(app, (user_id, role), need, work.name().to_owned()).await?;
        Ok(deputy.map(|deputy| Self {
            work: Some(work),
            approvers,
            ..deputy
        }))
    }

    /// The server, doing what staff scheduled, and their ids. `None` once any of them has lapsed.
    pub(crate) async fn system_for(
        app: &Arc<App>,
        work: Work,
    ) -> AppResult<Option<(Self, Vec<String>)>> {
        let sponsors = standing_sponsors(app, &work, Need::Write, None).await?;
        let system = Self {
            work: Some(work),
            ..Self::system(app)
        };
        Ok(sponsors.map(|sponsors| (system, sponsors)))
    }

    /// Asks Clerk afresh whether the others who stand behind this work still may.
    pub(crate) async fn has_backing(&self, work: &Work) -> AppResult<bool> {
        let sponsors = standing_sponsors(&self.app, work, Need::Write, self.staff_id()).await?;
        Ok(sponsors.is_some())
    }

    /// From here on, a write is refused if its target is no longer as these facts say.
    pub(crate) fn expecting(mut self, facts: Facts) -> Self {
        self.preconditions.seen = facts;
        self
    }

    /// Keeps within the share of Clerk's rate limit that background work has.
    pub fn in_background(self) -> Self {
        Self {
            lane: Lane::Background,
            ..self
        }
    }
}

/// The ids of the work's sponsors, but for one who is checked elsewhere. `None` if any has lapsed.
/// Clerk is asked about each, as the mirror may not have seen a change made there.
async fn standing_sponsors(
    app: &App,
    work: &Work,
    need: Need,
    except: Option<&str>,
) -> AppResult<Option<Vec<String>>> {
    let sponsors = work.sponsors(&app.db).await?;
    if sponsors.iter().any(|sponsor| sponsor.lapsed) {
        return Ok(None);
    }
    let mut standing = Vec::new();
    for Sponsor { user_id, role, .. } in sponsors {
        if role.is_none() || Some(user_id.as_str()) == except {
            continue;
        }
        if role_of(app, &user_id, need).await? < role {
            let mut tx = app.db.write().await?;
            tx.execute(work.lapse_sponsor(&user_id)).await?;
            tx.execute(jobs::hasten(Kind::Request)).await?;
            publish(&mut tx, Topic::Frame, &[]).await?;
            tx.commit().await?;
            return Ok(None);
        }
        standing.push(user_id);
    }
    Ok(Some(standing))
}

/// `None` for someone who is not admitted.
pub(super) async fn role_of(app: &App, user_id: &str, need: Need) -> AppResult<Option<Role>> {
    let admission = admitted(app, user_id, need).await?;
    Ok(admission.map(|admission| admission.standing.term.role(&app.config)))
}

async fn admitted(app: &App, user_id: &str, need: Need) -> AppResult<Option<Admission>> {
    match check(app, user_id, need).await {
        Ok(admission) => Ok(Some(admission)),
        Err(Failure::Refused(_, Some(user))) if is_only_locked(app, &user) => Err(AppError::new(
            ErrorCode::Conflict,
            "Someone who stands behind this is locked out at Clerk. It waits until they are not.",
        )),
        Err(Failure::Refused(..)) => Ok(None),
        Err(Failure::Unknown) => Err(clerk::Error::Unreachable.into()),
        Err(Failure::Unavailable(error)) => Err(error),
    }
}

/// Any stranger can lock an account by failing to sign in, so a lock must not call work off.
fn is_only_locked(app: &App, user: &User) -> bool {
    let unlocked = User {
        locked: false,
        state_unknown: false,
        ..user.clone()
    };
    (user.locked || user.state_unknown) && judge(&unlocked, &app.config.staff_domains).is_ok()
}

pub async fn earlier(app: &App, work_id: &str, user_id: &str) -> AppResult<Earlier> {
    read_earlier(&app.db.one(select_earlier(work_id, user_id)).await?)
}

pub async fn earlier_within(tx: &mut Tx, work_id: &str, user_id: &str) -> AppResult<Earlier> {
    let row = tx.first(select_earlier(work_id, user_id)).await?;
    read_earlier(&row.ok_or(sqlx::Error::RowNotFound)?)
}

fn select_earlier(work_id: &str, user_id: &str) -> Sql {
    sql!(
        "SELECT (SELECT COUNT(*) FROM open_intents WHERE target_id = ?) AS unsettled,
         (SELECT COUNT(*) FROM audit_log
          WHERE target_id = ? AND request_id = ? AND outcome = 'success') AS succeeded",
        user_id,
        user_id,
        work_id
    )
}

fn read_earlier(row: &Row) -> AppResult<Earlier> {
    Ok(
        match (row.get::<i64>("succeeded")?, row.get::<i64>("unsettled")?) {
            (1.., _) => Earlier::Succeeded,
            (_, 1..) => Earlier::Unsettled,
            _ => Earlier::Nothing,
        },
    )
}
