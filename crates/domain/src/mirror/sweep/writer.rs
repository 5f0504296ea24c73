//! Stores what the walks find, together with their progress.
//!
//! A large backfill on SQLite keeps its transaction open for seconds, until anyone else wants to
//! write. All indexes are kept up, so a search meanwhile is right about the users stored so far.

use std::convert::Infallible;
use std::time::{Duration, Instant};

use staffroom_model::Topic;
use staffroom_platform::changes::publish;
use staffroom_platform::clerk::User;
use staffroom_platform::db::{self, Sql, Tx};
use tokio::sync::mpsc::Receiver;
use tokio::time::{sleep, timeout};

use super::pace::Pace;
use super::ranges::{FEWEST_USERS, Range};
use crate::app::AppState;
use crate::mirror::health::Progress;
use crate::mirror::store::next_part;
use crate::mirror::{Health, Observation, PAUSE_FOR_OTHERS, store};

/// A page that several commits have changed is then copied from the journal only once.
const COMMITS_PER_DRAIN: u32 = 2;
/// How often to see whether a commit is due while no step comes.
const CHECK_GAP: Duration = Duration::from_millis(10);
/// How often progress is saved when there is nothing else to write.
const SAVE_GAP: Duration = Duration::from_millis(500);
const ANNOUNCE_GAP: Duration = Duration::from_secs(1);
const MERGE_GAP: Duration = Duration::from_secs(3);

pub(super) enum Step {
    Changed(Vec<User>, Observation),
    /// The end of a page, whose changed users came before.
    Passed(Passed),
}

pub(super) struct Passed {
    pub range: Range,
    pub is_finished: bool,
    pub listed: u64,
    pub unreadable: u64,
    /// The statements that bring `sweep_suspects` up to date.
    pub suspects: Vec<Sql>,
}

/// Why the writer stopped early.
enum Stop {
    /// Another process has saved progress on this sweep.
    Overtaken,
    Failed(db::Error),
}

impl From<db::Error> for Stop {
    fn from(error: db::Error) -> Self {
        Self::Failed(error)
    }
}

struct Writer<'a> {
    app: &'a AppState,
    saved: Progress,
    progress: Progress,
    /// `None` if each part is committed at once.
    pace: Option<Pace>,
    commits: u32,
    open: Option<Tx>,
    begun: Option<Instant>,
    announced: Option<Instant>,
}

/// Writes until the walks end, or another process overtakes. `planned` is `saved` with its ranges.
pub(super) async fn write(
    app: &AppState,
    saved: Progress,
    planned: Progress,
    steps: Receiver<Step>,
) -> db::Result<()> {
    let is_large_backfill = planned.total > FEWEST_USERS && !app.db.state::<Health>().await?.filled;
    let _loading = if is_large_backfill {
        Some(app.db.begin_loading().await?)
    } else {
        None
    };
    let is_patient = is_large_backfill && app.db.favours_large_commits();
    let writer = Writer {
        app,
        saved,
        progress: planned,
        pace: is_patient.then(Pace::default),
        commits: 0,
        open: None,
        begun: None,
        announced: None,
    };
    let ended = tokio::select! {
        ended = writer.run(steps) => ended,
        never = keep_merging(app), if is_large_backfill => match never {},
    };
    match ended {
        Ok(()) | Err(Stop::Overtaken) => Ok(()),
        Err(Stop::Failed(error)) => Err(error),
    }
}

async fn keep_merging(app: &AppState) -> Infallible {
    loop {
        sleep(MERGE_GAP).await;
        // A failure here costs only time.
        let _ = app.db.merge_pending_entries().await;
    }
}

fn is_older(time: Option<Instant>, age: Duration) -> bool {
    time.is_none_or(|time| time.elapsed() >= age)
}

impl Writer<'_> {
    async fn run(mut self, mut steps: Receiver<Step>) -> Result<(), Stop> {
        loop {
            match timeout(CHECK_GAP, steps.recv()).await {
                Ok(Some(Step::Changed(users, seen))) => self.store(users, seen).await?,
                Ok(Some(Step::Passed(passed))) => self.pass(passed).await?,
                Ok(None) => return self.commit().await,
                Err(_) => {}
            }
            self.commit_if_due().await?;
        }
    }

    async fn store(&mut self, mut users: Vec<User>, seen: Observation) -> Result<(), Stop> {
        while !users.is_empty() {
            let mut tx = self.transaction().await?;
            store(&mut tx, next_part(self.app, &mut users), seen).await?;
            self.open = Some(tx);
            self.commit_if_due().await?;
        }
        Ok(())
    }

    async fn pass(&mut self, passed: Passed) -> Result<(), Stop> {
        for statement in passed.suspects {
            let mut tx = self.transaction().await?;
            tx.execute(statement).await?;
            self.open = Some(tx);
        }
        let progress = &mut self.progress;
        progress.done += passed.listed;
        progress.unreadable += passed.unreadable;
        progress
            .ranges
            .retain(|range| range.start != passed.range.start);
        progress
            .ranges
            .extend((!passed.is_finished).then_some(passed.range));
        progress.walked = progress.ranges.is_empty();
        Ok(())
    }

    /// Takes the open transaction, or begins one.
    async fn transaction(&mut self) -> Result<Tx, Stop> {
        if let Some(tx) = self.open.take() {
            return Ok(tx);
        }
        let mut tx = self.app.db.write().await?;
        if tx.state::<Health>().await?.sweep.as_ref() != Some(&self.saved) {
            return Err(Stop::Overtaken);
        }
        self.begun = Some(Instant::now());
        Ok(tx)
    }

    async fn commit_if_due(&mut self) -> Result<(), Stop> {
        let is_due = if self.open.is_some() {
            let AppState { audit, db, .. } = self.app;
            let is_in_the_way =
                || audit.is_in_use() || db.has_waiting_writers() || db.has_stalled_writers();
            self.pace
                .is_none_or(|pace| is_older(self.begun, pace.0) || is_in_the_way())
        } else {
            self.progress.done != self.saved.done && is_older(self.begun, SAVE_GAP)
        };
        if is_due { self.commit().await } else { Ok(()) }
    }

    async fn commit(&mut self) -> Result<(), Stop> {
        let mut tx = self.transaction().await?;
        if self.progress != self.saved {
            let progress = Some(self.progress.clone());
            tx.update_state(|health: &mut Health| {
                (health.sweep, health.sweep_error) = (progress, None)
            })
            .await?;
            if is_older(self.announced, ANNOUNCE_GAP) {
                publish(&mut tx, Topic::Mirror, &[]).await?;
                self.announced = Some(Instant::now());
            }
        }
        let full_length = self.pace.filter(|pace| is_older(self.begun, pace.0));
        let committing = Instant::now();
        tx.commit().await?;
        self.saved = self.progress.clone();
        if let Some(pace) = full_length {
            self.pace = Some(pace.after(committing.elapsed()));
        }
        self.give_way().await
    }

    /// Does what follows a commit, while others can have the write lock.
    async fn give_way(&mut self) -> Result<(), Stop> {
        let db = &self.app.db;
        // A writer of this process is next in line anyway.
        let is_pause_due = db.has_stalled_writers() && !db.has_waiting_writers();
        self.commits = self.commits.wrapping_add(1);
        let is_drain_due = self.pace.is_some() && self.commits.is_multiple_of(COMMITS_PER_DRAIN);
        if is_drain_due || self.app.audit.is_in_use() {
            db.drain_journal().await?;
        }
        if is_pause_due {
            sleep(PAUSE_FOR_OTHERS).await;
        }
        Ok(())
    }
}
