//! The whole admission rule for one person, whether or not they are making a request.

use std::sync::Arc;
use std::time::Instant;

use super::answers::{Unanswered, ask};
use super::standing::Standing;
use super::{Need, Refusal, judge};
use crate::app::App;
use crate::clerk::User;
use staffroom_model::{AppError, ErrorCode};

const ATTEMPTS: u32 = 5;

#[derive(Clone, Debug)]
pub(super) struct Admission {
    pub user: Arc<User>,
    pub standing: Standing,
}

pub(super) enum Failure {
    Refused(Refusal, Option<Arc<User>>),
    /// Clerk could not be asked about someone who is not known as staff.
    Unknown,
    Unavailable(AppError),
}

pub(super) async fn check(app: &App, id: &str, need: Need) -> Result<Admission, Failure> {
    for _ in 0..ATTEMPTS {
        if let Some(admission) = check_once(app, id, need).await? {
            return Ok(admission);
        }
    }
    let message = "The team keeps changing, so your access cannot be checked. Try again.";
    Err(Failure::Unavailable(AppError::new(
        ErrorCode::Conflict,
        message,
    )))
}

/// `None` if the team changed while Clerk was being asked.
async fn check_once(app: &App, id: &str, need: Need) -> Result<Option<Admission>, Failure> {
    let started = Instant::now();
    let mut standing = Standing::of(&app.db, id).await;
    // Before asking Clerk, which may be down.
    if standing
        .as_ref()
        .is_ok_and(|standing| standing.term.has_ended())
    {
        return Err(Failure::Refused(Refusal::ENDED, None));
    }
    let epoch = standing.as_ref().ok().map(|standing| standing.epoch);
    let answer = ask(app, id, need, epoch).await.map_err(unanswered)?;
    let gone = Failure::Refused(Refusal::revoked("Their account is gone."), None);
    let user = answer.user.ok_or(gone)?;
    if let Err(refusal) = judge(&user, &app.config.staff_domains) {
        let refusal = match refusal == Refusal::NO_FLAG && app.answers.ever_admitted(id) {
            true => Refusal::revoked("Their staff access was revoked."),
            false => refusal,
        };
        return Err(Failure::Refused(refusal, Some(user)));
    }
    // A grant saves its term before it sets the flag, and a revoke removes it after clearing the
    // flag. A term and an answer from different sides of either would give the default role.
    if answer.asked >= started && standing.is_ok() {
        standing = Standing::of(&app.db, id).await;
    }
    match standing.map_err(|error| Failure::Unavailable(error.into()))? {
        standing if standing.term.has_ended() => Err(Failure::Refused(Refusal::ENDED, Some(user))),
        standing if Some(standing.epoch) != epoch => Ok(None),
        standing => Ok(Some(Admission { user, standing })),
    }
}

fn unanswered(unanswered: Unanswered) -> Failure {
    let Unanswered::Staff(error) = unanswered else {
        return Failure::Unknown;
    };
    let cause = AppError::from(error).message;
    let message = format!("Your access cannot be checked just now. {cause}");
    Failure::Unavailable(AppError::new(ErrorCode::ClerkUnavailable, message))
}
