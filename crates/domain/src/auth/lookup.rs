//! Fetches Clerk's record of a user for the access check, through the access cache.

use std::sync::Arc;
use std::time::{Duration, Instant};

use staffroom_platform::changes::AccessEpoch;
use staffroom_platform::clerk::{self, CallPriority, User};

use super::check_staff_rule;
use crate::app::{AppState, CachedUser};
use crate::mirror::{self, Observation};

const WARM_INTERVAL: Duration = Duration::from_secs(2);

/// What access is wanted for, which decides how fresh the check must be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AccessKind {
    /// May use a record that Clerk gave in the last five seconds.
    Read,
    /// Asks Clerk afresh.
    Write,
}

pub(crate) enum LookupError {
    /// The lookup failed for someone last known as staff, who may be told why.
    Staff(clerk::Error),
    Outsider,
}

impl CachedUser {
    fn new(app: &AppState, user: Option<User>, asked: Instant, epoch: Option<AccessEpoch>) -> Self {
        let admits = user
            .as_ref()
            .is_some_and(|user| check_staff_rule(user, &app.config.staff_domains).is_ok());
        Self {
            user: user.map(|mut user| {
                user.public_metadata.clear();
                user.unsafe_metadata.clear();
                Arc::new(user)
            }),
            admits,
            asked,
            epoch,
        }
    }
}

/// Returns Clerk's record of a user, from the cache if `kind` allows. `epoch` must be read before
/// this call, so that a revoke made during it invalidates the result.
pub(crate) async fn look_up(
    app: &AppState,
    id: &str,
    kind: AccessKind,
    epoch: Option<AccessEpoch>,
) -> Result<CachedUser, LookupError> {
    let arrived = Instant::now();
    let person = app.answers.person(id);
    let usable = || {
        let answer = person.trusted(epoch)?;
        (kind == AccessKind::Read || !answer.admits || answer.asked >= arrived).then_some(answer)
    };
    if let Some(answer) = usable() {
        return Ok(answer);
    }
    let is_staff = last_known_as_staff(app, id, person.last(), epoch).await;
    let lookup_failed = |error| {
        if is_staff {
            LookupError::Staff(error)
        } else {
            LookupError::Outsider
        }
    };
    let mut failure = person.asking.lock().await;
    if let Some(answer) = usable() {
        return Ok(answer);
    }
    if let Some((failed, error)) = &*failure
        && *failed >= arrived
    {
        return Err(lookup_failed(error.clone()));
    }
    let (asked, seen) = (Instant::now(), Observation::reading_now());
    match app
        .clerk
        .user(
            if is_staff {
                CallPriority::Access
            } else {
                CallPriority::Outsider
            },
            id,
        )
        .await
    {
        Ok(user) => {
            let answer = CachedUser::new(app, user.clone(), asked, epoch);
            person.keep(&answer);
            // Update the mirror, so that a flag changed at Clerk is audited before it can be used.
            if let Some(user) = user.filter(|_| answer.admits != is_staff) {
                let _ = mirror::store_in_parts(app, vec![user], seen).await;
            }
            Ok(answer)
        }
        Err(error) => {
            *failure = Some((Instant::now(), error.clone()));
            Err(lookup_failed(error))
        }
    }
}

/// Whether the cache or the mirror last showed the user as staff. This never grants access: it only
/// picks the call's priority, and whether an outage gives a 503 or a 404.
async fn last_known_as_staff(
    app: &AppState,
    id: &str,
    last: Option<CachedUser>,
    epoch: Option<AccessEpoch>,
) -> bool {
    if let Some(answer) = last.as_ref().filter(|answer| answer.epoch == epoch) {
        return answer.admits;
    }
    match mirror::find(&app.db, id).await {
        Ok(Some(user)) => check_staff_rule(&user, &app.config.staff_domains).is_ok(),
        _ => last.is_some_and(|answer| answer.admits),
    }
}

/// Refreshes the cached record of everyone with an open live stream, in one call. Never returns.
pub async fn keep_warm(app: Arc<AppState>) {
    loop {
        tokio::time::sleep(WARM_INTERVAL).await;
        let ids = app.answers.watching();
        if ids.is_empty() {
            continue;
        }
        let (epoch, asked) = (app.db.state().await.ok(), Instant::now());
        let Ok(mut users) = app.clerk.users_with_ids(CallPriority::Access, &ids).await else {
            continue;
        };
        for id in &ids {
            match users.iter().position(|user| user.id == *id) {
                Some(index) => {
                    let answer =
                        CachedUser::new(&app, Some(users.swap_remove(index)), asked, epoch);
                    app.answers.person(id).keep(&answer);
                }
                // Absence from a list proves nothing, so fetch the user by id.
                None => drop(look_up(&app, id, AccessKind::Write, epoch).await),
            }
        }
    }
}
