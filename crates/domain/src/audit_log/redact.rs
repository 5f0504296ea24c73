//! Takes an erased person out of what staff keep about other users, and leaves the rest.

use std::collections::BTreeSet;

use serde_json::Value;
use staffroom_platform::db::{self, Tx};
use staffroom_platform::sql;

use super::identifiers::PersonIdentifiers;

const ERASED: &str = "[erased]";
const ROWS_AT_ONCE: i64 = 500;

/// The other users whose annotations an erasure concerns.
#[derive(Default)]
pub struct Redactions {
    /// Users who had a note, a tag or custom data changed.
    pub changed: BTreeSet<String>,
    /// Users with a note that holds only the name. Such a note is left, as it may mean a namesake,
    /// or be ordinary words.
    pub named_only: BTreeSet<String>,
}

pub async fn redact_annotations(
    tx: &mut Tx,
    identifiers: &PersonIdentifiers,
) -> db::Result<Redactions> {
    let mut redactions = Redactions::default();
    redact_notes(tx, identifiers, &mut redactions).await?;
    redact_custom_data(tx, identifiers, &mut redactions).await?;
    let tags = sql!("SELECT tag FROM tag_counts UNION SELECT tag FROM bulk_runs WHERE tag <> ''");
    for row in tx.all(tags).await? {
        let tag = row.text()?;
        if identifiers.are_identified_in(&tag) {
            let delete = "DELETE FROM tags WHERE tag = ? AND user_id <> ? RETURNING user_id";
            for row in tx.all(sql!(delete, &tag, &identifiers.id)).await? {
                redactions.changed.insert(row.text()?);
            }
            let blank = "UPDATE bulk_runs SET tag = ? WHERE tag = ?";
            tx.execute(sql!(blank, ERASED, &tag)).await?;
        }
    }
    Ok(redactions)
}

async fn redact_notes(
    tx: &mut Tx,
    identifiers: &PersonIdentifiers,
    redactions: &mut Redactions,
) -> db::Result<()> {
    let mut after = 0;
    loop {
        let select = "SELECT id, user_id, text AS note, strike_reason,
                             text || ' ' || COALESCE(strike_reason, '') AS text
                      FROM notes WHERE id > ? AND user_id <> ? ORDER BY id LIMIT ?";
        let rows = tx
            .all(sql!(select, after, &identifiers.id, ROWS_AT_ONCE))
            .await?;
        let Some(last) = rows.last() else {
            return Ok(());
        };
        after = last.number()?;
        for row in identifiers.among(rows) {
            let text: String = row.get("text")?;
            if !identifiers.are_identified_in(&text) {
                redactions.named_only.insert(row.get("user_id")?);
                continue;
            }
            redactions.changed.insert(row.get("user_id")?);
            let redact = |text: String| redacted(&text, &|text| identifiers.are_named_in(text));
            let reason = row.get::<Option<String>>("strike_reason")?.map(redact);
            let update = sql!(
                "UPDATE notes SET text = ?, strike_reason = ? WHERE id = ?",
                redact(row.get("note")?),
                reason.as_deref(),
                row.number()?
            );
            tx.execute(update).await?;
        }
    }
}

async fn redact_custom_data(
    tx: &mut Tx,
    identifiers: &PersonIdentifiers,
    redactions: &mut Redactions,
) -> db::Result<()> {
    let mut after = String::new();
    loop {
        let select = "SELECT user_id, json FROM custom_data WHERE user_id > ? AND user_id <> ?
                      ORDER BY user_id LIMIT ?";
        let rows = tx
            .all(sql!(select, &after, &identifiers.id, ROWS_AT_ONCE))
            .await?;
        if rows.is_empty() {
            return Ok(());
        }
        for row in rows {
            after = row.text()?;
            let before: Value = row.json("json")?;
            let data = redacted_json(&before, &|text| identifiers.are_identified_in(text));
            if data != before {
                redactions.changed.insert(after.clone());
                let update = "UPDATE custom_data SET json = ? WHERE user_id = ?";
                tx.execute(sql!(update, data.to_string(), &after)).await?;
            }
        }
    }
}

fn redacted_json(value: &Value, mentions: &impl Fn(&str) -> bool) -> Value {
    match value {
        Value::String(text) => redacted(text, mentions).into(),
        Value::Number(number) if mentions(&number.to_string()) => ERASED.into(),
        Value::Array(items) => items
            .iter()
            .map(|item| redacted_json(item, mentions))
            .collect(),
        Value::Object(fields) => fields
            .iter()
            .map(|(key, value)| (redacted(key, mentions), redacted_json(value, mentions)))
            .collect(),
        other => other.clone(),
    }
}

/// Replaces each shortest run of words that `mentions` them. Folding changes a text's length, so
/// the runs are found by halving rather than by position.
fn redacted(text: &str, mentions: &impl Fn(&str) -> bool) -> String {
    let mut kept = String::new();
    let mut rest = text;
    while !rest.is_empty() && mentions(rest) {
        let ends = word_borders(rest);
        let too_short = ends.partition_point(|&end| !mentions(rest.split_at(end).0));
        let (head, tail) = rest.split_at(ends.get(too_short).copied().unwrap_or(rest.len()));
        let starts = word_borders(head);
        let early_enough = starts.partition_point(|&start| mentions(head.split_at(start).1));
        let start = starts.iter().take(early_enough).next_back();
        kept.push_str(head.split_at(start.copied().unwrap_or(0)).0);
        kept.push_str(ERASED);
        rest = tail;
    }
    kept + rest
}

/// The places inside a text at which no word is split. East Asian text has no spaces.
fn word_borders(text: &str) -> Vec<usize> {
    let is_in_word = |c: char| c.is_alphanumeric() && c < '\u{2e80}';
    let pairs = text.chars().zip(text.char_indices().skip(1));
    let borders = pairs.filter(|&(before, (_, after))| !(is_in_word(before) && is_in_word(after)));
    borders.map(|(_, (place, _))| place).collect()
}
