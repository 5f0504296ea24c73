//! One user's history: account changes, staff actions and views, merged by time.

use std::collections::VecDeque;

use jiff::Timestamp;
use staffroom_model::moment::to_the_minute;
use staffroom_model::{Action, ActionKind, AppResult, Page, TimelineEvent, TimelineKind, input};
use staffroom_platform::audit::{Entry, Record, history};
use staffroom_platform::clock::Zone;
use staffroom_platform::db::{self, Db};
use staffroom_platform::paging::{Paging, encode};
use staffroom_platform::sql;

use crate::access::Staff;
use crate::mirror;

const PAGE: u32 = 50;
/// An open page reads again on every change, which is still one look.
const SAME_VIEW_MS: i64 = 10 * 60_000;

/// Events with their positions in their own table, newest first.
type Events = VecDeque<(i64, TimelineEvent)>;

pub async fn timeline(staff: &Staff, user_id: &str, after: &str) -> AppResult<Page<TimelineEvent>> {
    let entry = Entry::new(Action::ViewTimeline).target(user_id);
    staff
        .read(entry, |reading| async move {
            input::user_id(user_id)?;
            page(reading.db(), &staff.viewer().zone, user_id, after).await
        })
        .await
}

pub(super) async fn page(
    db: &Db,
    zone: &Zone,
    user_id: &str,
    after: &str,
) -> AppResult<Page<TimelineEvent>> {
    let position = Paging::new(after, "", PAGE)?.cursor;
    Ok(merge(db, zone, user_id, position.unwrap_or([i64::MAX; 2])).await?)
}

async fn merge(
    db: &Db,
    zone: &Zone,
    user_id: &str,
    mut position: [i64; 2],
) -> db::Result<Page<TimelineEvent>> {
    let mut sources = [
        staff_events(db, zone, user_id, position[0]).await?,
        account_events(db, zone, user_id, position[1]).await?,
    ];
    let mut rows = Vec::new();
    for _ in 0..PAGE {
        let time = |source: &Events| source.front().map(|(_, event)| event.time.unix_ms);
        let newest = usize::from(time(&sources[1]) > time(&sources[0]));
        if let Some((place, event)) = sources[newest].pop_front() {
            position[newest] = place;
            rows.push(event);
        }
    }
    fold_views(&mut rows);
    let next = sources
        .iter()
        .any(|source| !source.is_empty())
        .then(|| encode(&position));
    if next.is_none()
        && let Some(user) = mirror::find(db, user_id).await?
    {
        rows.push(account_event(zone, user.created_at, "Signed up".to_owned()));
    }
    Ok(Page {
        rows,
        next,
        previous: None,
    })
}

/// Leaves one row for a person's repeated looks at the same thing, with nothing done in between.
fn fold_views(events: &mut Vec<TimelineEvent>) {
    let mut shown: Vec<TimelineEvent> = Vec::new();
    events.retain(|event| {
        if event.kind != TimelineKind::View {
            shown.clear();
            return true;
        }
        let is_repeat = shown.iter().any(|newer| {
            (&newer.actor, &newer.summary) == (&event.actor, &event.summary)
                && newer.time.unix_ms - event.time.unix_ms < SAME_VIEW_MS
        });
        if !is_repeat {
            shown.push(event.clone());
        }
        !is_repeat
    });
}

async fn staff_events(db: &Db, zone: &Zone, user_id: &str, before: i64) -> db::Result<Events> {
    // Reading the timeline must not change it, or its pages would shift.
    let is_shown = |action: &Action| {
        action.kind() != ActionKind::Other
            && !matches!(action, Action::ViewTimeline | Action::ListSeen)
    };
    let shown: Vec<Action> = Action::ALL.iter().copied().filter(is_shown).collect();
    let records = history::successes_on(db, user_id, &shown, before, i64::from(PAGE) + 1).await?;
    let event = |record: Record| {
        let action = Action::from_name(&record.action);
        let is_read = action.map(Action::kind) == Some(ActionKind::Read);
        // Their organisations come with their page, while the other parts are asked for.
        let is_their_page = action == Some(Action::ViewOrganizations);
        let action = if is_their_page {
            Some(Action::ViewUser)
        } else {
            action
        };
        let event = TimelineEvent {
            kind: if is_read {
                TimelineKind::View
            } else {
                TimelineKind::Action
            },
            time: zone.moment(record.time),
            summary: summary(action, &record, zone),
            reason: record.reason().map(str::to_owned),
            actor: record.actor_email.or(record.actor_id),
        };
        (record.seq, event)
    };
    Ok(records.into_iter().map(event).collect())
}

fn summary(action: Option<Action>, record: &Record, zone: &Zone) -> String {
    let label = action.map_or(record.action.as_str(), |action| action.label());
    let details = record.details();
    let tag = details.values().find_map(|side| side["tag"].as_str());
    let until = details
        .get("until")
        .and_then(|until| until.as_str()?.parse::<Timestamp>().ok());
    let until = until.map(|until| to_the_minute(&zone.moment(until.as_millisecond())));
    match (action, tag, until) {
        (Some(Action::ScheduleDeletion), _, Some(until)) => format!("{label} for {until}"),
        (_, _, Some(until)) => format!("{label} until {until}"),
        (Some(Action::AddTag | Action::RemoveTag), Some(tag), _) => format!("{label}: {tag}"),
        (
            Some(
                Action::AddOrganizationMember
                | Action::ChangeOrganizationRole
                | Action::RemoveOrganizationMember,
            ),
            ..,
        ) => {
            let name = details
                .get("before")
                .and_then(|before| before["organization"].as_str());
            name.map_or(label.to_owned(), |name| format!("{label}: {name}"))
        }
        _ => label.to_owned(),
    }
}

async fn account_events(db: &Db, zone: &Zone, user_id: &str, before: i64) -> db::Result<Events> {
    let select = sql!(
        "SELECT * FROM user_updates WHERE user_id = ? AND id < ? ORDER BY id DESC LIMIT ?",
        user_id,
        before,
        i64::from(PAGE) + 1,
    );
    let event = |row: &db::Row| {
        let summary = format!("Changed {}", row.json::<Vec<String>>("fields")?.join(", "));
        Ok((
            row.get("id")?,
            account_event(zone, row.get("time")?, summary),
        ))
    };
    db.all(select).await?.iter().map(event).collect()
}

fn account_event(zone: &Zone, time: i64, summary: String) -> TimelineEvent {
    TimelineEvent {
        kind: TimelineKind::Account,
        time: zone.moment(time),
        summary,
        actor: None,
        reason: None,
    }
}
