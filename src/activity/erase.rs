//! Erases what the log says about one person. The chain holds only hashes of that, so it stands.

use std::collections::BTreeSet;

use anyhow::ensure;
use serde_json::Value;

use super::texts::text_of;
use crate::audit::{self, Actor, Entry, KeyFiles, Record, Signing};
use crate::db::{self, Db, Sql, Tx};
use crate::mirror::{self, fold};
use crate::model::Action;
use crate::model::text::is_user_id;
use crate::users::other_readings;
use crate::{paging, sql};

/// A shorter search says nothing of whom it was for.
const SHORTEST_SEARCH: usize = 3;
const ENTRIES_PER_STATEMENT: usize = 1_000;

/// What stands for the person, folded.
#[derive(Default)]
struct Traces {
    id: String,
    /// Theirs alone: ids, emails, phone numbers.
    unique: BTreeSet<String>,
    /// Others may have these too: names and usernames.
    names: BTreeSet<String>,
}

/// Returns how many entries lost their details. `also` are further texts that identify the person.
pub async fn erase(
    db: &Db,
    files: &KeyFiles,
    user_id: &str,
    also: &[String],
) -> anyhow::Result<usize> {
    ensure!(
        is_user_id(user_id),
        "give the person's user id, which starts with user_"
    );
    let mut traces = Traces::of(db, user_id).await?;
    for text in also.iter().map(|text| fold(text.trim())) {
        ensure!(
            text.chars().count() >= SHORTEST_SEARCH,
            "--also needs at least {SHORTEST_SEARCH} characters"
        );
        traces.unique.insert(text);
    }
    let (mut erased, mut after) = (Vec::new(), 0);
    let mut look_through = |records: Vec<Record>| {
        let concerning = records.iter().filter(|record| traces.are_in(record));
        erased.extend(concerning.map(|record| record.seq));
        records.last().map(|record| record.seq)
    };
    while let Some(last) = look_through(audit::records_after(db, after).await?) {
        after = last;
    }
    let mut signing = Signing::begin(db, files, &Actor::operator()).await?;
    let tx = &mut signing.tx;
    let since = Record::select().then(sql!("WHERE a.seq > ? ORDER BY a.seq", after));
    look_through(Record::from_rows(tx.all(since).await?)?);
    let is_changing = tx
        .finds(sql!(
            "SELECT seq FROM open_intents WHERE target_id = ?",
            user_id
        ))
        .await?;
    ensure!(
        !is_changing,
        "a change to this user is under way. Try again once it is settled"
    );
    delete(tx, &erased, &traces).await?;
    let entry = Entry::new(Action::EraseDetails)
        .by(Actor::operator())
        .target(user_id);
    signing
        .append(entry.detail("erased", erased.as_slice()))
        .await?;
    signing.finish(Actor::operator()).await?;
    db.scrub().await?;
    Ok(erased.len())
}

async fn delete(tx: &mut Tx, erased: &[i64], traces: &Traces) -> db::Result<()> {
    tx.delete_thoroughly().await?;
    for seqs in erased.chunks(ENTRIES_PER_STATEMENT) {
        let permits = Sql::join(seqs.iter().map(|seq| sql!("(?)", *seq)), ",");
        let permit = sql!("INSERT INTO audit_erasures (seq) VALUES").then(permits);
        tx.execute(permit.then(sql!("ON CONFLICT DO NOTHING")))
            .await?;
        for delete in [
            "DELETE FROM audit_details WHERE seq",
            "DELETE FROM audit_texts WHERE seq",
        ] {
            tx.execute(sql!(delete).among(seqs.iter().copied())).await?;
        }
    }
    // These repeat what entries said.
    let closed = "UPDATE requests SET reason = '', note = NULL
                  WHERE target_id = ? AND state NOT IN ('pending', 'approved')";
    tx.execute(sql!(closed, &traces.id)).await?;
    let listed = sql!("UPDATE bulk_items SET given = NULL WHERE given").among(&traces.unique);
    tx.execute(listed).await.map(drop)
}

impl Traces {
    /// From the mirror if they are still there, and from the entries about them in any case.
    async fn of(db: &Db, user_id: &str) -> db::Result<Self> {
        let mut traces = Self {
            id: user_id.to_owned(),
            ..Self::default()
        };
        let (mut unique, mut names) = (vec![user_id.to_owned()], Vec::new());
        if let Some(user) = mirror::find(db, user_id).await? {
            unique.extend(
                user.emails
                    .iter()
                    .chain(&user.phones)
                    .map(|own| own.value.clone()),
            );
            names.extend(
                [user.name(), user.username, user.external_id]
                    .into_iter()
                    .flatten(),
            );
        }
        let telling = Record::select().then(sql!(
            "WHERE a.target_id = ? AND a.action || '' = 'delete_user'
             OR a.actor_id = ? AND a.action || '' = 'access_denied'",
            user_id,
            user_id
        ));
        for record in Record::from_rows(db.all(telling).await?)? {
            let details = Value::Object(record.details());
            let texts = |pointers: &[&str]| -> Vec<String> {
                let values = pointers
                    .iter()
                    .filter_map(|pointer| details.pointer(pointer));
                let items = values
                    .flat_map(|value| value.as_array().cloned().unwrap_or(vec![value.clone()]));
                items
                    .filter_map(|item| item.as_str().map(str::to_owned))
                    .collect()
            };
            unique.extend(texts(&[
                "/email",
                "/before/email",
                "/before/other_contacts",
            ]));
            names.extend(texts(&[
                "/before/name",
                "/before/username",
                "/before/external_id",
            ]));
        }
        traces.unique.extend(unique.iter().map(|text| fold(text)));
        traces.names.extend(names.iter().map(|text| fold(text)));
        Ok(traces)
    }

    fn are_in(&self, record: &Record) -> bool {
        let action = Action::from_name(&record.action);
        if record.payload.is_none()
            || matches!(action, Some(Action::EraseDetails | Action::SignCheckpoint))
        {
            return false;
        }
        let details = record.details();
        let is_refused =
            action == Some(Action::AccessDenied) && record.actor_id.as_ref() == Some(&self.id);
        if record.target_id.as_ref() == Some(&self.id) || is_refused {
            return record.reason().is_some() || !details.is_empty();
        }
        let typed = |name: &str| details.get(name).and_then(Value::as_str);
        // A page's cursor holds the name or email of the row before it.
        let cursors = ["after_cursor", "before_cursor"]
            .into_iter()
            .filter_map(typed);
        let cursors: Vec<String> = cursors.filter_map(paging::decoded).collect();
        let text = format!("{} {}", text_of(record), cursors.join(" "));
        // Another user's details may hold a namesake.
        let free_text = if record.target_id.is_some() {
            fold(record.reason().unwrap_or_default())
        } else {
            text.clone()
        };
        self.unique.iter().any(|trace| has_whole(&text, trace))
            || self.names.iter().any(|name| has_whole(&free_text, name))
            || ["q", "target", "actor"]
                .into_iter()
                .filter_map(typed)
                .any(|search| self.are_sought_by(search))
    }

    /// Whether a search, perhaps half typed, finds them by more than their mail provider.
    fn are_sought_by(&self, search: &str) -> bool {
        let traces = || self.unique.iter().chain(&self.names);
        let is_shared = |term: &str| {
            let domain_of = |email: &String| {
                email
                    .rfind('@')
                    .and_then(|at| email.get(at..))
                    .map(str::to_owned)
            };
            "user_".contains(term)
                || self
                    .unique
                    .iter()
                    .filter_map(domain_of)
                    .any(|domain| domain.contains(term))
        };
        let finds = |reading: String| {
            let reading = fold(&reading);
            let mut terms = reading.split_whitespace();
            terms
                .clone()
                .all(|term| traces().any(|trace| trace.contains(term)))
                && terms.any(|term| term.chars().count() >= SHORTEST_SEARCH && !is_shared(term))
        };
        other_readings(search)
            .into_iter()
            .chain([search.to_owned()])
            .any(finds)
    }
}

/// So that dan@example.com is not found in jordan@example.com.
fn has_whole(text: &str, part: &str) -> bool {
    let is_apart = |neighbour: Option<char>| neighbour.is_none_or(|c| !c.is_ascii_alphanumeric());
    !part.is_empty()
        && text.match_indices(part).any(|(start, _)| {
            let (before, rest) = text.split_at(start);
            is_apart(before.chars().next_back())
                && is_apart(rest.split_at(part.len()).1.chars().next())
        })
}
