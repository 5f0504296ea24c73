//! What Clerk last said of each visitor, trusted for a few seconds.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use moka::sync::Cache;
use parking_lot::Mutex;

use super::read_budget::ReadBudget;
use super::{Need, judge};
use crate::app::App;
use crate::changes::AccessEpoch;
use crate::clerk::{self, Lane, User};
use crate::mirror::{self, Seen};

/// Counted from when the question was asked.
const TRUSTED_FOR: Duration = Duration::from_secs(5);
const WARM_INTERVAL: Duration = Duration::from_secs(2);
const PEOPLE_REMEMBERED: u64 = 10_000;
const STREAMS_PER_PERSON: usize = 16;

#[derive(Clone)]
pub(super) struct Answer {
    /// `None` when Clerk has no such user. Metadata is left out, as thousands of these are kept.
    pub user: Option<Arc<User>>,
    admits: bool,
    pub asked: Instant,
    /// `None` when the database could not be read.
    epoch: Option<AccessEpoch>,
}

#[derive(Default)]
struct Person {
    answer: Mutex<Option<Answer>>,
    was_admitted: AtomicBool,
    /// Held while asking, so that requests share one call. Holds the last failure.
    asking: tokio::sync::Mutex<Option<(Instant, clerk::Error)>>,
}

pub(super) enum Unanswered {
    /// Someone last known as staff, who is owed an explanation.
    Staff(clerk::Error),
    Outsider,
}

pub struct Answers {
    pub(super) read_budget: ReadBudget,
    people: Cache<String, Arc<Person>>,
    open_streams: Arc<Mutex<HashMap<String, usize>>>,
}

impl Default for Answers {
    fn default() -> Self {
        Self {
            people: Cache::builder()
                .max_capacity(PEOPLE_REMEMBERED)
                .eviction_policy(moka::policy::EvictionPolicy::lru())
                .build(),
            open_streams: Arc::default(),
            read_budget: ReadBudget::default(),
        }
    }
}

/// Keeps a person's answer warm while it lives.
pub struct OpenStream {
    streams: Arc<Mutex<HashMap<String, usize>>>,
    user_id: String,
}

impl Drop for OpenStream {
    fn drop(&mut self) {
        let mut streams = self.streams.lock();
        streams
            .entry(self.user_id.clone())
            .and_modify(|count| *count -= 1);
        streams.retain(|_, count| *count > 0);
    }
}

impl Answers {
    /// `None` when this person has too many.
    pub fn open_stream(&self, user_id: &str) -> Option<OpenStream> {
        let mut streams = self.open_streams.lock();
        let count = streams.entry(user_id.to_owned()).or_default();
        (*count < STREAMS_PER_PERSON).then(|| {
            *count += 1;
            OpenStream {
                streams: self.open_streams.clone(),
                user_id: user_id.to_owned(),
            }
        })
    }

    pub fn admitted_last(&self, id: &str) -> bool {
        self.people
            .get(id)
            .and_then(|person| person.last())
            .is_some_and(|answer| answer.admits)
    }

    pub(super) fn ever_admitted(&self, id: &str) -> bool {
        self.people
            .get(id)
            .is_some_and(|person| person.was_admitted.load(Ordering::Relaxed))
    }

    fn person(&self, id: &str) -> Arc<Person> {
        self.people.get_with_by_ref(id, Arc::default)
    }
}

impl Person {
    fn last(&self) -> Option<Answer> {
        self.answer.lock().clone()
    }

    fn trusted(&self, epoch: Option<AccessEpoch>) -> Option<Answer> {
        self.last()
            .filter(|answer| answer.epoch == epoch && answer.asked.elapsed() < TRUSTED_FOR)
    }

    fn keep(&self, answer: &Answer) {
        self.was_admitted.fetch_or(answer.admits, Ordering::Relaxed);
        let mut kept = self.answer.lock();
        if kept.as_ref().is_none_or(|kept| kept.asked <= answer.asked) {
            *kept = Some(answer.clone());
        }
    }
}

impl Answer {
    fn new(app: &App, user: Option<User>, asked: Instant, epoch: Option<AccessEpoch>) -> Self {
        let admits = user
            .as_ref()
            .is_some_and(|user| judge(user, &app.config.staff_domains).is_ok());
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

/// `epoch` must be read first, so that a revoke which lands meanwhile outdates this answer.
pub(super) async fn ask(
    app: &App,
    id: &str,
    need: Need,
    epoch: Option<AccessEpoch>,
) -> Result<Answer, Unanswered> {
    let arrived = Instant::now();
    let person = app.answers.person(id);
    let usable = || {
        let answer = person.trusted(epoch)?;
        (need == Need::Read || !answer.admits || answer.asked >= arrived).then_some(answer)
    };
    if let Some(answer) = usable() {
        return Ok(answer);
    }
    let is_staff = last_known_as_staff(app, id, person.last(), epoch).await;
    let unanswered = |error| {
        if is_staff {
            Unanswered::Staff(error)
        } else {
            Unanswered::Outsider
        }
    };
    let mut failure = person.asking.lock().await;
    if let Some(answer) = usable() {
        return Ok(answer);
    }
    if let Some((failed, error)) = &*failure
        && *failed >= arrived
    {
        return Err(unanswered(error.clone()));
    }
    let (asked, seen) = (Instant::now(), Seen::reading_now());
    match app
        .clerk
        .user(
            if is_staff {
                Lane::Access
            } else {
                Lane::Outsider
            },
            id,
        )
        .await
    {
        Ok(user) => {
            let answer = Answer::new(app, user.clone(), asked, epoch);
            person.keep(&answer);
            // News to the mirror, which records a flag changed at Clerk before the person can use it.
            if let Some(user) = user.filter(|_| answer.admits != is_staff) {
                let _ = mirror::store_in_parts(app, vec![user], seen).await;
            }
            Ok(answer)
        }
        Err(error) => {
            *failure = Some((Instant::now(), error.clone()));
            Err(unanswered(error))
        }
    }
}

/// Decides only whose budget pays for the question, and what an outage looks like.
async fn last_known_as_staff(
    app: &App,
    id: &str,
    last: Option<Answer>,
    epoch: Option<AccessEpoch>,
) -> bool {
    if let Some(answer) = last.as_ref().filter(|answer| answer.epoch == epoch) {
        return answer.admits;
    }
    match mirror::find(&app.db, id).await {
        Ok(Some(user)) => judge(&user, &app.config.staff_domains).is_ok(),
        _ => last.is_some_and(|answer| answer.admits),
    }
}

/// Renews the answers for everyone with an open tab, in one call. Never returns.
pub async fn keep_warm(app: Arc<App>) {
    loop {
        tokio::time::sleep(WARM_INTERVAL).await;
        let ids: Vec<String> = app.answers.open_streams.lock().keys().cloned().collect();
        if ids.is_empty() {
            continue;
        }
        let (epoch, asked) = (app.db.state().await.ok(), Instant::now());
        let Ok(mut users) = app.clerk.users_with_ids(Lane::Access, &ids).await else {
            continue;
        };
        for id in &ids {
            match users.iter().position(|user| user.id == *id) {
                Some(index) => {
                    let answer = Answer::new(&app, Some(users.swap_remove(index)), asked, epoch);
                    app.answers.person(id).keep(&answer);
                }
                // Absence from a list proves nothing, so ask by name.
                None => drop(ask(&app, id, Need::Write, epoch).await),
            }
        }
    }
}
