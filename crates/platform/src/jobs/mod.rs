//! The job queue: work that has to happen later, kept in the database so that it survives restarts.
//!
//! There is at most one [`Job`] for each [`Kind`] and subject. Most functions here return a
//! statement, so that a job is scheduled in the same transaction as its cause. This module only
//! keeps the tables; `staffroom_domain::worker` runs the jobs.

pub mod sponsors;
mod timers;

pub use timers::{Timer, Timers};

use crate::clock::now_ms;
use crate::db::{self, Db, Sql};
use crate::sql;

staffroom_model::choices! {
    /// What a job does.
    Kind {
        Checkpoint = "checkpoint", "Sign the audit log";
        Verify = "verify", "Verify the audit log";
        EndAccess = "end_access", "Clear a staff flag";
        LiftBan = "lift_ban", "Lift a timed ban";
        Delete = "delete", "Delete a user";
        Request = "request", "Review or carry out a request";
        Bulk = "bulk", "Carry out or discard a bulk action";
    }
}

/// The subject of the [`Kind::Bulk`] job that sends queued invitations. `Kind` is released, and so
/// cannot gain a variant for it.
pub const INVITATION_QUEUE: &str = "invitations";

/// A job that is due.
#[derive(Clone)]
pub struct Job {
    pub kind: Kind,
    /// A user's id, the number of a request or a bulk action, or [`INVITATION_QUEUE`]. Empty for the
    /// audit log's jobs.
    pub subject: String,
    run_at: i64,
    /// How many runs have failed in a row.
    pub attempts: i64,
}

/// What becomes of a job after a run.
pub enum Next {
    Done,
    At(i64),
}

impl Next {
    pub fn after(ms: i64) -> Self {
        Self::At(now_ms() + ms)
    }
}

/// Schedules a job, replacing any of this kind for this subject.
pub fn schedule(kind: Kind, subject: &str, run_at: i64) -> Sql {
    schedule_with(kind, subject, run_at, "null")
}

fn schedule_with(kind: Kind, subject: &str, run_at: i64, payload: &str) -> Sql {
    insertion(kind, subject, run_at, payload).then(sql!(
        "SET run_at = excluded.run_at, attempts = 0, payload = excluded.payload"
    ))
}

/// Schedules a job for `run_at` at the latest. One that is due sooner is left as it is.
pub fn schedule_by(kind: Kind, subject: &str, run_at: i64) -> Sql {
    insertion(kind, subject, run_at, "null").then(sql!(
        "SET run_at = excluded.run_at WHERE excluded.run_at < jobs.run_at"
    ))
}

fn insertion(kind: Kind, subject: &str, run_at: i64, payload: &str) -> Sql {
    sql!(
        "INSERT INTO jobs (kind, subject, run_at, attempts, payload) VALUES (?, ?, ?, 0, ?)
         ON CONFLICT (kind, subject) DO UPDATE",
        kind.name(),
        subject,
        run_at,
        payload
    )
}

pub fn cancel(kind: Kind, subject: &str) -> Sql {
    sql!(
        "DELETE FROM jobs WHERE kind = ? AND subject = ?",
        kind.name(),
        subject
    )
}

/// Moves a job, and keeps its payload.
pub fn reschedule(kind: Kind, subject: &str, run_at: i64) -> Sql {
    let update = "UPDATE jobs SET run_at = ?, attempts = 0 WHERE kind = ? AND subject = ?";
    sql!(update, run_at, kind.name(), subject)
}

/// Makes every job of this kind due.
pub fn make_due(kind: Kind) -> Sql {
    sql!(
        "UPDATE jobs SET run_at = ? WHERE kind = ?",
        now_ms(),
        kind.name()
    )
}

/// The jobs that are due, oldest first and at most 50 of each kind. Kinds that only a later version
/// knows are skipped.
pub async fn due(db: &Db) -> db::Result<Vec<Job>> {
    let select = sql!(
        "SELECT * FROM (
             SELECT *, ROW_NUMBER() OVER (PARTITION BY kind ORDER BY run_at) AS place
             FROM jobs WHERE run_at <= ?
         ) AS due WHERE place <= 50 ORDER BY run_at",
        now_ms()
    );
    let mut jobs = Vec::new();
    for row in db.all(select).await? {
        if let Some(kind) = Kind::from_name(&row.get::<String>("kind")?) {
            let subject = row.get("subject")?;
            let run_at = row.get("run_at")?;
            jobs.push(Job {
                kind,
                subject,
                run_at,
                attempts: row.get("attempts")?,
            });
        }
    }
    Ok(jobs)
}

impl Job {
    /// Deletes or reschedules the job after a run, unless it was scheduled anew while it ran.
    pub async fn conclude(&self, db: &Db, next: Next, attempts: i64) -> db::Result<()> {
        let change = match next {
            Next::Done => sql!("DELETE FROM jobs"),
            Next::At(time) => sql!("UPDATE jobs SET run_at = ?, attempts = ?", time, attempts),
        };
        let kind = self.kind.name();
        let subject = &self.subject;
        let this = sql!(
            "WHERE kind = ? AND subject = ? AND run_at = ?",
            kind,
            subject,
            self.run_at
        );
        db.execute(change.then(this)).await.map(drop)
    }
}

/// Removes every job about this user.
pub fn cancel_all(user_id: &str) -> Sql {
    sql!("DELETE FROM jobs WHERE subject = ?", user_id)
}

/// Whether a job of this kind is running or about to.
pub async fn is_due(db: &Db, kind: Kind) -> db::Result<bool> {
    let select = "SELECT 1 FROM jobs WHERE kind = ? AND run_at <= ?";
    Ok(db
        .first(sql!(select, kind.name(), now_ms()))
        .await?
        .is_some())
}

/// A subquery that gives 1 if there is any job of this kind, and otherwise 0.
pub fn any(kind: Kind) -> Sql {
    let select = "SELECT COUNT(*) FROM (SELECT 1 FROM jobs WHERE kind = ? LIMIT 1) AS one";
    sql!(select, kind.name())
}

/// Counts the jobs that have failed at least this many times in a row.
pub async fn count(db: &Db, failures: i64) -> db::Result<i64> {
    db.number(sql!(
        "SELECT COUNT(*) FROM jobs WHERE attempts >= ?",
        failures
    ))
    .await
}

/// How long to wait after this many failed tries. It doubles each time, up to ten minutes.
pub fn retry_wait_ms(attempts: i64) -> i64 {
    (1_000 << attempts.clamp(0, 10)).min(600_000)
}
