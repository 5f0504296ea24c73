//! The access review: what each staff member did in a period, and which decisions still stand.

use std::ops::Range;

use aws_lc_rs::digest::{SHA256, digest};
use jiff::ToSpan;
use staffroom_model::{
    Action, ActionKind, Activity, AppResult, FinishedReview, Member, Review, ReviewQuery,
    ReviewedMember, Revocation, Role, Verdict,
};
use staffroom_platform::audit::{Entry, Record, activity, history};
use staffroom_platform::clock::{DAY_MS, Zone, days, now_ms};
use staffroom_platform::db::{self, Db, Row};
use staffroom_platform::sql;

use super::roster::members;
use crate::access::Staff;
use crate::mirror::People;

const DEFAULT_DAYS: i64 = 90;
/// A decision lapses if the review is not finished within this time.
const DECISION_KEPT_MS: i64 = 30 * DAY_MS;
const MOST_REVOCATIONS: i64 = 500;
const FINISHED_SHOWN: i64 = 12;

pub async fn review(staff: &Staff, query: &ReviewQuery) -> AppResult<Review> {
    let entry = Entry::new(Action::ViewReview).filtered_by(&query.filters());
    staff
        .read(entry, |reading| gather(staff, reading.db(), query))
        .await
}

pub(super) async fn gather(staff: &Staff, db: &Db, query: &ReviewQuery) -> AppResult<Review> {
    let zone = &staff.viewer().zone;
    let (from, to) = days(("from", &query.from), ("to", &query.to))?;
    let today = zone.day_of(now_ms());
    let last_day = to.unwrap_or(today.max(from.unwrap_or(today)));
    let first_day = from.unwrap_or(last_day.saturating_sub((DEFAULT_DAYS - 1).days()));
    let period = zone.start_of(first_day)..zone.end_of(last_day);
    let team = members(staff, db).await?;
    let decisions = standing_decisions(db, &team).await?;
    let mut members = Vec::new();
    for member in team {
        let id = &member.person.id;
        let is_using_it_now = id == staff.id() && period.contains(&now_ms());
        let kept = decisions.iter().find(|decision| decision.user_id == *id);
        members.push(ReviewedMember {
            is_unused: !is_using_it_now && !activity::was_admitted(db, id, &period).await?,
            activity: activity_of(db, id, &period).await?,
            kept: kept.map(|decision| decision.verdict(zone)),
            member,
        });
    }
    members.sort_by_key(|member| !member.is_unused);
    let finished = history::latest_successes(db, &[Action::FinishReview], FINISHED_SHOWN).await?;
    let finished = finished.iter().map(|record| FinishedReview {
        seq: record.seq,
        by: record.actor().to_owned(),
        time: zone.moment(record.time),
    });
    Ok(Review {
        first_day: first_day.to_string(),
        last_day: last_day.to_string(),
        hash: hash(&decisions),
        finish_blocked: why_not_finish(staff, members.len(), &decisions),
        members,
        revoked: revocations(db, zone, period.start).await?,
        finished: finished.collect(),
    })
}

async fn activity_of(db: &Db, id: &str, period: &Range<i64>) -> db::Result<Activity> {
    let is_read = |action: &Action| action.kind() == ActionKind::Read;
    let reads: Vec<Action> = Action::ALL.iter().copied().filter(is_read).collect();
    let lists = activity::successes_by(db, id, period, Action::ExportUsers).await?;
    let erased = lists
        .iter()
        .filter(|record| record.payload.is_none())
        .count();
    // A second entry, with `rows_sent`, repeats the count of an export that ended early.
    let lists = lists
        .iter()
        .map(Record::details)
        .filter(|details| !details.contains_key("rows_sent"));
    let rows: u64 = lists
        .filter_map(|details| details.get("rows")?.as_u64())
        .sum();
    let groups = [
        &reads[..],
        &[Action::RevealUser],
        Action::CHANGES,
        &[Action::ExportUser],
    ];
    let [opened, revealed, changed, exported] =
        activity::count_users(db, id, period, groups).await?;
    Ok(Activity {
        opened,
        revealed,
        changed,
        exports_of_unknown_size: erased as u64,
        exported: rows + exported,
    })
}

async fn revocations(db: &Db, zone: &Zone, since: i64) -> db::Result<Vec<Revocation>> {
    let actions = [Action::RevokeStaffAccess, Action::OutsideRevoke];
    let mut records = history::latest_successes(db, &actions, MOST_REVOCATIONS).await?;
    records.retain(|record| record.time >= since);
    let ids = records
        .iter()
        .filter_map(|record| record.target_id.as_deref());
    let people = People::with_ids(db, ids.collect()).await?;
    let revocation = |record: &Record| {
        Some(Revocation {
            person: people.person(record.target_id.as_deref()?),
            verdict: Verdict {
                by: record.actor().to_owned(),
                time: zone.moment(record.time),
                reason: record.reason().map(str::to_owned),
            },
        })
    };
    Ok(records.iter().filter_map(revocation).collect())
}

/// One admin's decision to keep one member's access.
struct KeptAccess {
    user_id: String,
    terms: String,
    decider_id: String,
    decider_email: String,
    reason: Option<String>,
    time: i64,
}

impl KeptAccess {
    fn from_row(row: &Row) -> db::Result<Self> {
        Ok(Self {
            user_id: row.get("user_id")?,
            terms: row.get("terms")?,
            decider_id: row.get("decider_id")?,
            decider_email: row.get("decider_email")?,
            reason: row.get("reason")?,
            time: row.get("time")?,
        })
    }

    fn verdict(&self, zone: &Zone) -> Verdict {
        Verdict {
            by: self.decider_email.clone(),
            time: zone.moment(self.time),
            reason: self.reason.clone(),
        }
    }
}

/// The access that a decision is about. A new role, end or grant makes it different.
pub(super) fn terms(member: &Member) -> String {
    let end = member.access_ends.as_ref().map(|end| end.unix_ms);
    let granted = member.grant.as_ref().map(|grant| grant.time.unix_ms);
    serde_json::json!([member.role, end, granted]).to_string()
}

/// The decisions whose member has the same access and whose decider is still an admin, oldest first.
async fn standing_decisions(db: &Db, team: &[Member]) -> db::Result<Vec<KeptAccess>> {
    let select = "SELECT * FROM kept_access WHERE time > ? ORDER BY time, user_id";
    let rows = db.all(sql!(select, now_ms() - DECISION_KEPT_MS)).await?;
    let mut decisions: Vec<KeptAccess> = rows
        .iter()
        .map(KeptAccess::from_row)
        .collect::<db::Result<_>>()?;
    let member = |id: &str| team.iter().find(|member| member.person.id == id);
    let is_admin = |member: &Member| member.role == Role::Admin && member.problem.is_none();
    decisions.retain(|decision| {
        member(&decision.user_id).is_some_and(|member| terms(member) == decision.terms)
            && member(&decision.decider_id).is_some_and(is_admin)
    });
    Ok(decisions)
}

fn hash(decisions: &[KeptAccess]) -> String {
    let line = |one: &KeptAccess| {
        format!(
            "{} {} {} {}\n",
            one.user_id, one.terms, one.decider_id, one.time
        )
    };
    hex::encode(digest(
        &SHA256,
        String::from_iter(decisions.iter().map(line)).as_bytes(),
    ))
}

fn why_not_finish(staff: &Staff, members: usize, decisions: &[KeptAccess]) -> Option<String> {
    let own = decisions
        .iter()
        .filter(|one| one.decider_id == staff.id())
        .count();
    match members.saturating_sub(decisions.len()) {
        0 if own * 2 > decisions.len() => Some(
            "You made most of these decisions, so another admin has to finish the review."
                .to_owned(),
        ),
        0 => None,
        1 => Some("One member is still to be kept or revoked.".to_owned()),
        left => Some(format!("{left} members are still to be kept or revoked.")),
    }
}
