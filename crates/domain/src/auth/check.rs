//! The full access check for one user, used by both requests and jobs.

use std::sync::Arc;
use std::time::Instant;

use staffroom_model::{AppError, ErrorCode};
use staffroom_platform::clerk::User;

use super::lookup::{LookupError, look_up};
use super::staff_record::StaffRecord;
use super::{AccessKind, Refusal, check_staff_rule};
use crate::app::AppState;

const ATTEMPTS: u32 = 5;

/// A passed access check: Clerk's record of the staff member, and ours.
#[derive(Clone, Debug)]
pub(crate) struct Admission {
    pub user: Arc<User>,
    pub record: StaffRecord,
}

pub(crate) enum CheckError {
    Refused(Refusal, Option<Arc<User>>),
    /// Clerk could not be asked about someone who is not known as staff.
    Unknown,
    Unavailable(AppError),
}

/// Checks a user against the staff rule and their role assignment.
pub(crate) async fn check(
    app: &AppState,
    id: &str,
    kind: AccessKind,
) -> Result<Admission, CheckError> {
    for _ in 0..ATTEMPTS {
        if let Some(admission) = check_once(app, id, kind).await? {
            return Ok(admission);
        }
    }
    let message = "The team keeps changing, so your access cannot be checked. Try again.";
    Err(CheckError::Unavailable(AppError::new(
        ErrorCode::Conflict,
        message,
    )))
}

/// One attempt at [`check`]. `None` if the access epoch changed while Clerk was being asked.
async fn check_once(
    app: &AppState,
    id: &str,
    kind: AccessKind,
) -> Result<Option<Admission>, CheckError> {
    let started = Instant::now();
    let mut record = StaffRecord::of(&app.db, id).await;
    // Check the expiry before asking Clerk, which may be down.
    if record
        .as_ref()
        .is_ok_and(|record| record.assignment.has_ended())
    {
        return Err(CheckError::Refused(Refusal::ENDED, None));
    }
    let epoch = record.as_ref().ok().map(|record| record.epoch);
    let cached = look_up(app, id, kind, epoch).await.map_err(lookup_failed)?;
    let gone = CheckError::Refused(Refusal::revoked("Their account is gone."), None);
    let user = cached.user.ok_or(gone)?;
    if let Err(refusal) = check_staff_rule(&user, &app.config.staff_domains) {
        let refusal = if refusal == Refusal::NO_FLAG && app.answers.ever_admitted(id) {
            Refusal::revoked("Their staff access was revoked.")
        } else {
            refusal
        };
        return Err(CheckError::Refused(refusal, Some(user)));
    }
    // Read the assignment again after a call to Clerk. A grant saves it before setting the flag,
    // and a revoke resets it after clearing the flag, so an assignment and a flag read on different
    // sides of either could give the default role.
    if cached.asked >= started && record.is_ok() {
        record = StaffRecord::of(&app.db, id).await;
    }
    match record.map_err(|error| CheckError::Unavailable(error.into()))? {
        record if record.assignment.has_ended() => {
            Err(CheckError::Refused(Refusal::ENDED, Some(user)))
        }
        record if Some(record.epoch) != epoch => Ok(None),
        record => Ok(Some(Admission { user, record })),
    }
}

fn lookup_failed(failure: LookupError) -> CheckError {
    let LookupError::Staff(error) = failure else {
        return CheckError::Unknown;
    };
    let cause = AppError::from(error).message;
    let message = format!("Your access cannot be checked just now. {cause}");
    CheckError::Unavailable(AppError::new(ErrorCode::ClerkUnavailable, message))
}
