//! Runs the jobs that are due, and recovers interrupted writes.
//!
//! This is the one module that knows every feature. Of several replicas, only the leader runs it.

mod execute;
mod restore;

use std::collections::HashSet;
use std::sync::Arc;
use std::time::Duration;

use futures::future::BoxFuture;
use futures::{FutureExt, StreamExt};
use staffroom_model::{AppError, AppResult, ErrorCode};
use staffroom_platform::audit::{self, KeyFiles, open_intents};
use staffroom_platform::clerk::UserWrite;
use staffroom_platform::clock::{DAY_MS, now_ms};
use staffroom_platform::jobs::{self, INVITATION_QUEUE, Job, Kind, Next};
use staffroom_platform::metrics::METRICS;
use tokio::sync::mpsc;

use crate::access::recover;
use crate::app::AppState;
use crate::audit_search::seen;
use crate::{alerts, audit_log, invitations, organizations, restrictions, team, users};

pub use execute::{advance_bulk, advance_request};

const RECOVERY_GAP: Duration = Duration::from_secs(1);
const POLL: Duration = Duration::from_millis(200);
/// The most jobs of one kind that run at once, so that long bulk actions never hold up a timer.
const AT_ONCE: usize = 4;
/// The longest wait while Clerk is down. It is short, as each try is one read and leaves no entry.
const LONGEST_RETRY_IN_OUTAGE_MS: i64 = 15_000;

/// Closes the intents that a crash or an outage left open. Each kind of write has a line here.
pub async fn recover_open_intents(app: &AppState) {
    for intent in open_intents::abandoned(&app.db).await.unwrap_or_default() {
        recover::<UserWrite>(app, &intent).await;
        recover::<users::RemoveIdentifier>(app, &intent).await;
        recover::<organizations::OrganizationWrite>(app, &intent).await;
        recover::<organizations::MembershipWrite>(app, &intent).await;
        recover::<invitations::Invite>(app, &intent).await;
        recover::<invitations::Resend>(app, &intent).await;
        recover::<invitations::Revoke>(app, &intent).await;
        recover::<invitations::WaitlistDecision>(app, &intent).await;
        recover::<restrictions::RestrictionWrite>(app, &intent).await;
    }
}

/// Recovers open intents as they are abandoned. Never returns.
pub fn keep_recovering(app: Arc<AppState>) -> BoxFuture<'static, ()> {
    Box::pin(async move {
        loop {
            recover_open_intents(&app).await;
            tokio::time::sleep(RECOVERY_GAP).await;
        }
    })
}

/// Runs jobs as they fall due, and with them alerts, retention and the index of who was shown.
/// Never returns.
pub fn keep_running(app: Arc<AppState>) -> BoxFuture<'static, ()> {
    Box::pin(async move {
        while prepare(&app).await.is_err() {
            tokio::time::sleep(POLL * 10).await;
        }
        let (finished, mut finishing) = mpsc::unbounded_channel();
        let (start, starting) = futures::channel::mpsc::unbounded::<Job>();
        let dispatch = async {
            let mut busy = HashSet::new();
            loop {
                // Drain first, so that a job which ends during the query is not started from its old
                // row.
                while let Ok(key) = finishing.try_recv() {
                    busy.remove(&key);
                }
                for job in jobs::due(&app.db).await.unwrap_or_default() {
                    let has_room =
                        busy.iter().filter(|(kind, _)| *kind == job.kind).count() < AT_ONCE;
                    if has_room && busy.insert((job.kind, job.subject.clone())) {
                        let _ = start.unbounded_send(job);
                    }
                }
                tokio::time::sleep(POLL).await;
            }
        };
        // Jobs are not spawned, so that they stop with this future when leadership is lost. Boxed, as
        // the compiler cannot otherwise prove that the whole is `Send`.
        let work = starting
            .for_each_concurrent(None, |job| async {
                let job = attempt(&app, job).await;
                let _ = finished.send((job.kind, job.subject));
            })
            .boxed();
        tokio::join!(
            dispatch,
            work,
            alerts::keep_watching(&app).boxed(),
            alerts::keep_sending(&app).boxed(),
            audit_log::keep_erasing(&app).boxed(),
            seen::keep_indexing(app.clone()).boxed(),
        );
    })
}

async fn prepare(app: &AppState) -> AppResult<()> {
    restore::hold_queued_work(app).await?;
    app.db
        .execute(jobs::schedule_by(
            Kind::Checkpoint,
            "",
            now_ms() + checkpoint_gap(app),
        ))
        .await?;
    app.db
        .execute(jobs::schedule_by(Kind::Verify, "", now_ms() + DAY_MS))
        .await?;
    Ok(())
}

fn checkpoint_gap(app: &AppState) -> i64 {
    i64::from(app.config.checkpoint_seconds) * 1_000
}

async fn attempt(app: &Arc<AppState>, job: Job) -> Job {
    let result = run(app, &job).await;
    let outcome = if result.is_ok() { "ok" } else { "error" };
    METRICS
        .job_runs
        .count_by(&[("kind", job.kind.name()), ("result", outcome)]);
    let (next, attempts) = match result {
        Ok(next) => (next, 0),
        // The job has nothing left to do, and the refusal is in the audit log.
        Err(AppError {
            code: ErrorCode::NoChange | ErrorCode::NotFound | ErrorCode::TargetIsStaff,
            ..
        }) => (Next::Done, 0),
        Err(error) => {
            tracing::warn!(%error, kind = job.kind.name(), "a job failed, and will be tried again");
            let mut wait = jobs::retry_wait_ms(job.attempts);
            if error.code == ErrorCode::ClerkUnavailable {
                wait = wait.min(LONGEST_RETRY_IN_OUTAGE_MS);
            }
            (Next::after(wait), job.attempts + 1)
        }
    };
    if job.conclude(&app.db, next, attempts).await.is_err() {
        tokio::time::sleep(POLL * 10).await;
    }
    job
}

async fn run(app: &Arc<AppState>, job: &Job) -> AppResult<Next> {
    let number = job.subject.parse().unwrap_or_default();
    match job.kind {
        Kind::Checkpoint => {
            audit::sign_routinely(&app.db, &KeyFiles::at(&app.config.signing_key_file)).await?;
            Ok(Next::after(checkpoint_gap(app)))
        }
        Kind::Verify => audit_log::verify_routinely(app)
            .await
            .map(|()| Next::after(DAY_MS)),
        Kind::EndAccess => team::end_access(app, &job.subject).await,
        Kind::LiftBan => users::end_ban(app, &job.subject).await,
        Kind::Delete => users::end_grace_period(app, &job.subject).await,
        Kind::Request => advance_request(app, number).await,
        Kind::Bulk if job.subject == INVITATION_QUEUE => {
            Box::pin(invitations::advance_queue(app)).await
        }
        Kind::Bulk => advance_bulk(app, number).await,
    }
}
