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
    let entry = app.answers.person(id);
    let usable = || {
        let cached = entry.trusted(epoch)?;
        (kind == AccessKind::Read || !cached.admits || cached.asked >= arrived).then_some(cached)
    };
    if let Some(cached) = usable() {
        return Ok(cached);
    }
    let is_staff = last_known_as_staff(app, id, entry.last(), epoch).await;
    let lookup_failed = |error| {
        if is_staff {
            LookupError::Staff(error)
        } else {
            LookupError::Outsider
        }
    };
    let mut failure = entry.asking.lock().await;
    if let Some(cached) = usable() {
        return Ok(cached);
    }
    if let Some((failed, error)) = &*failure
        && *failed >= arrived
    {
        return Err(lookup_failed(error.clone()));
    }
    let asked = Instant::now();
    let seen = Observation::reading_now();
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
            let cached = CachedUser::new(app, user.clone(), asked, epoch);
            entry.keep(&cached);
            // Update the mirror, so that a flag changed at Clerk is audited before it can be used.
            if let Some(user) = user.filter(|_| cached.admits != is_staff) {
                let _ = mirror::store_in_parts(app, vec![user], seen).await;
            }
            Ok(cached)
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
    if let Some(cached) = last.as_ref().filter(|cached| cached.epoch == epoch) {
        return cached.admits;
    }
    match mirror::find(&app.db, id).await {
        Ok(Some(user)) => check_staff_rule(&user, &app.config.staff_domains).is_ok(),
        _ => last.is_some_and(|cached| cached.admits),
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
        let epoch = app.db.state().await.ok();
        let asked = Instant::now();
        let Ok(mut users) = app.clerk.users_with_ids(CallPriority::Access, &ids).await else {
            continue;
        };
        for id in &ids {
            match users.iter().position(|user| user.id == *id) {
                Some(index) => {
                    let cached =
                        CachedUser::new(&app, Some(users.swap_remove(index)), asked, epoch);
                    app.answers.person(id).keep(&cached);
                }
                // Absence from a list proves nothing, so fetch the user by id.
                None => drop(look_up(&app, id, AccessKind::Write, epoch).await),
            }
        }
    }
}
