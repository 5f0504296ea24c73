//! Work that a job does in a staff member's name, for as long as they could do it themselves.

use std::sync::Arc;

use super::check::{Admission, Failure, check};
use super::{Caller, Need};
use crate::app::App;
use crate::audit::Actor;
use crate::clerk::{self, Lane};
use crate::model::{AppResult, Role};
use crate::sql;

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
        Ok(has_role.then(|| Self::acting(app, actor)))
    }

    /// Keeps within the share of Clerk's rate limit that background work has.
    pub fn in_background(self) -> Self {
        Self {
            lane: Lane::Background,
            ..self
        }
    }
}

/// `None` for someone who is not admitted.
pub(super) async fn role_of(app: &App, user_id: &str, need: Need) -> AppResult<Option<Role>> {
    let admission = admitted(app, user_id, need).await?;
    Ok(admission.map(|admission| admission.standing.term.role(&app.config)))
}

async fn admitted(app: &App, user_id: &str, need: Need) -> AppResult<Option<Admission>> {
    match check(app, user_id, need).await {
        Ok(admission) => Ok(Some(admission)),
        Err(Failure::Refused(..)) => Ok(None),
        Err(Failure::Unknown) => Err(clerk::Error::Unreachable.into()),
        Err(Failure::Unavailable(error)) => Err(error),
    }
}

pub async fn earlier(app: &App, work_id: &str, user_id: &str) -> AppResult<Earlier> {
    let select = sql!(
        "SELECT (SELECT COUNT(*) FROM open_intents WHERE target_id = ?) AS unsettled,
         (SELECT COUNT(*) FROM audit_log
          WHERE target_id = ? AND request_id = ? AND outcome = 'success') AS succeeded",
        user_id,
        user_id,
        work_id
    );
    let row = app.db.one(select).await?;
    Ok(
        match (row.get::<i64>("succeeded")?, row.get::<i64>("unsettled")?) {
            (1.., _) => Earlier::Succeeded,
            (_, 1..) => Earlier::Unsettled,
            _ => Earlier::Nothing,
        },
    )
}
