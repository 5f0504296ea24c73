//! Turns stored audit entries into rows for display, with names for ids.

use std::collections::{BTreeSet, HashMap};

use futures::future::BoxFuture;
use serde_json::Value;
use staffroom_model::text::{is_organization_id, is_user_id};
use staffroom_model::{Action, AuditRow, Outcome, Person};
use staffroom_platform::audit::{Record, SHOWN, history};
use staffroom_platform::clock::Zone;
use staffroom_platform::db::{self, Db};
use staffroom_platform::json;

use crate::mirror::People;

/// The latest successes among these actions, newest first.
pub async fn latest_audit_rows(
    db: &Db,
    zone: &Zone,
    actions: &[Action],
    limit: i64,
) -> db::Result<Vec<AuditRow>> {
    audit_rows(
        db,
        zone,
        history::latest_successes(db, actions, limit).await?,
    )
    .await
}

pub fn audit_rows<'a>(
    db: &'a Db,
    zone: &'a Zone,
    records: Vec<Record>,
) -> BoxFuture<'a, db::Result<Vec<AuditRow>>> {
    Box::pin(async move {
        let ids = records
            .iter()
            .flat_map(|record| [&record.target_id, &record.actor_id]);
        let people = People::with_ids(db, ids.filter_map(Option::as_deref).collect()).await?;
        let targets = records
            .iter()
            .filter_map(|record| record.target_id.as_deref());
        let is_unnamed =
            |id: &&str| is_user_id(id) && people.person(id) == Person::unknown((*id).to_owned());
        let former = former_names(db, targets.filter(is_unnamed).collect()).await?;
        let row = |record: Record| {
            let mut details = record.details();
            // The ids stay in the log, where the `seen` filter finds them.
            if let Some(Value::Array(ids)) = details.remove(SHOWN) {
                details.insert("users_shown".to_owned(), ids.len().into());
            }
            let before = details.get("before");
            let organization = before
                .and_then(|before| before["organization"].as_str())
                .map(str::to_owned);
            let target = record
                .target_id
                .as_deref()
                .map(|id| match people.person(id) {
                    unnamed if is_organization_id(id) => Person {
                        name: organization,
                        ..unnamed
                    },
                    user => user,
                });
            let mut indented = |name: &str| {
                details
                    .remove(name)
                    .filter(|value| !value.is_null())
                    .map(|value| json::indented(&value))
            };
            let (before, after) = (indented("before"), indented("after"));
            let plain = |(name, value): (String, Value)| match value {
                Value::String(text) => (name, text),
                other => (name, other.to_string()),
            };
            let actor = record.actor_id.as_deref().map(|id| people.person(id));
            AuditRow {
                seq: record.seq,
                intent_seq: record.intent_seq,
                time: zone.moment(record.time),
                outcome: Outcome::from_name(&record.outcome).unwrap_or(Outcome::Failure),
                reason: record.reason().map(str::to_owned),
                erased: record.payload.is_none(),
                action: record.action,
                code: record.code,
                actor_name: actor.and_then(|actor| actor.name.or(actor.email)),
                actor_id: record.actor_id,
                actor_email: record.actor_email,
                target_was: record
                    .target_id
                    .as_ref()
                    .and_then(|id| former.get(id).cloned()),
                target,
                before,
                after,
                details: details.into_iter().map(plain).collect(),
                ip: record.ip,
                user_agent: record.user_agent,
                request_id: record.request_id,
                hash: record.hash,
            }
        };
        Ok(records.into_iter().map(row).collect())
    })
}

/// The names of deleted users, from the entries of their deletion unless those have been erased.
async fn former_names(db: &Db, ids: BTreeSet<&str>) -> db::Result<HashMap<String, String>> {
    if ids.is_empty() {
        return Ok(HashMap::new());
    }
    let deletions = history::attempts_on(db, ids.into_iter().collect(), Action::DeleteUser).await?;
    let name = |record: Record| {
        let details = record.details();
        let before = details.get("before")?;
        let name = before["name"].as_str().or(before["email"].as_str())?;
        Some((record.target_id?, name.to_owned()))
    };
    Ok(deletions.into_iter().filter_map(name).collect())
}
