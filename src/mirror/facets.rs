//! Exact facts about a user, such as an email's domain, by which they can be looked up.
//!
//! Each is stored as a 64-bit hash, which keeps the table small.

use std::collections::BTreeSet;

use aws_lc_rs::digest::{SHA256, digest};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::columns::search_text;
use super::{fold, profile};
use crate::clerk::User;
use crate::db::state::State;
use crate::db::{self, Db, Sql, Tx};
use crate::sql;

const ROWS_PER_STATEMENT: usize = 2_000;
/// Few, but a word found by its facet is then searched for, so a collision shows nothing wrong.
const WORD_HASH_BITS: u32 = 28;
const USERS_PER_FILL: i64 = 10_000;

/// The mirror stores these, so a change here needs a migration that refills them.
#[derive(Clone, Copy)]
pub enum Facet<'a> {
    /// Of any of their addresses.
    Domain(&'a str),
    /// Not the one shown, which has a column.
    OtherEmail(&'a str),
    /// Of their name or username, folded.
    Word(&'a str),
    /// In their public metadata, with dots between nested keys.
    Key(&'a str),
    KeyAndValue(&'a str, &'a str),
}

impl Facet<'_> {
    pub fn id(self) -> i64 {
        let text = match self {
            Self::Domain(domain) => format!("domain {}", domain.to_lowercase()),
            Self::OtherEmail(email) => format!("email {}", email.to_lowercase()),
            Self::Word(word) => format!("word {word}"),
            Self::Key(key) => format!("key {key}"),
            Self::KeyAndValue(key, value) => {
                format!("value {} {key}{}", key.len(), fold(value.trim()))
            }
        };
        let hash = digest(&SHA256, text.as_bytes());
        let hash = i64::from_be_bytes(hash.as_ref().first_chunk().copied().unwrap_or_default());
        match self {
            Self::Word(word) => {
                start_of(word) << WORD_HASH_BITS | hash & ((1 << WORD_HASH_BITS) - 1)
            }
            _ => hash,
        }
    }
}

/// Five bits for each of the first four letters. Words that begin alike then share the index's
/// pages, and a search for near matches, which looks up hundreds of them, reads few.
fn start_of(word: &str) -> i64 {
    let letters = word.chars().map(u32::from).chain([0; 4]).take(4);
    letters.fold(0, |bits, letter| bits << 5 | i64::from(letter % 32))
}

fn facets_of(user: &User) -> BTreeSet<i64> {
    let emails = user.emails.iter().map(|email| email.value.as_str());
    let domains = emails.clone().filter_map(|email| email.rsplit_once('@'));
    let names = fold(
        &[user.name(), user.username.clone()]
            .map(Option::unwrap_or_default)
            .join(" "),
    );
    let mut facets: BTreeSet<i64> = domains
        .map(|(_, domain)| Facet::Domain(domain))
        .chain(emails.skip(1).map(Facet::OtherEmail))
        .chain(names.split_whitespace().map(Facet::Word))
        .map(Facet::id)
        .collect();
    add_metadata("", &user.public_metadata, &mut facets);
    facets
}

fn add_metadata(prefix: &str, fields: &Map<String, Value>, facets: &mut BTreeSet<i64>) {
    for (key, value) in fields {
        let key = format!("{prefix}{key}");
        facets.insert(Facet::Key(&key).id());
        let items = value
            .as_array()
            .map_or(std::slice::from_ref(value), Vec::as_slice);
        for item in items {
            match item {
                Value::Object(fields) => add_metadata(&format!("{key}."), fields, facets),
                Value::String(text) => _ = facets.insert(Facet::KeyAndValue(&key, text).id()),
                other => _ = facets.insert(Facet::KeyAndValue(&key, &other.to_string()).id()),
            }
        }
    }
}

/// Takes each user's ordinal with them.
pub(super) async fn add(tx: &mut Tx, users: &[(i64, &User)]) -> db::Result<()> {
    let rows_of = |&(ordinal, user): &(i64, &User)| {
        facets_of(user)
            .into_iter()
            .map(move |facet| (facet, ordinal))
    };
    let mut rows: Vec<(i64, i64)> = users.iter().flat_map(rows_of).collect();
    rows.sort_unstable();
    for rows in rows.chunks(ROWS_PER_STATEMENT) {
        let rows = rows
            .iter()
            .map(|&(facet, ordinal)| sql!("(?,?)", facet, ordinal));
        let insert = sql!("INSERT INTO user_facets (facet, ordinal) VALUES")
            .then(Sql::join(rows, ","))
            .then(sql!("ON CONFLICT DO NOTHING"));
        tx.execute(insert).await?;
    }
    Ok(())
}

pub(super) async fn remove(tx: &mut Tx, ordinal: i64, user: &User) -> db::Result<()> {
    let delete = sql!(
        "DELETE FROM user_facets WHERE ordinal = ? AND facet",
        ordinal
    );
    tx.execute(delete.among(facets_of(user))).await.map(drop)
}

pub(super) async fn replace(tx: &mut Tx, ordinal: i64, old: &User, new: &User) -> db::Result<()> {
    if facets_of(old) == facets_of(new) {
        return Ok(());
    }
    remove(tx, ordinal, old).await?;
    add(tx, &[(ordinal, new)]).await
}

/// Set by the migration that added the table, if there were users already.
#[derive(Default, Serialize, Deserialize)]
struct Unfilled {
    from: Option<i64>,
}

impl State for Unfilled {
    const NAME: &'static str = "facets_unfilled";
}

/// Covers users who were mirrored without facets or a searchable external id. It resumes where it
/// was stopped.
pub async fn fill_facets(db: &Db) -> db::Result<()> {
    if db.state::<Unfilled>().await?.from.is_none() {
        return Ok(());
    }
    tracing::info!("indexing the mirrored users, once");
    loop {
        let mut tx = db.write().await?;
        let Some(from) = tx.state::<Unfilled>().await?.from else {
            return Ok(());
        };
        let select = sql!(
            "SELECT ordinal, profile FROM users WHERE ordinal >= ? ORDER BY ordinal LIMIT ?",
            from,
            USERS_PER_FILL
        );
        let mut users = Vec::new();
        for row in tx.all(select).await? {
            users.push((row.number()?, profile(&row)?));
        }
        let users: Vec<(i64, &User)> = users.iter().map(|(place, user)| (*place, user)).collect();
        add(&mut tx, &users).await?;
        for (ordinal, user) in &users {
            if user.external_id.is_some() {
                let update = "UPDATE users SET search = ? WHERE ordinal = ?";
                tx.execute(sql!(update, search_text(user), *ordinal))
                    .await?;
            }
        }
        let next = users.last().map(|(ordinal, _)| ordinal + 1);
        tx.update_state(|unfilled: &mut Unfilled| unfilled.from = next)
            .await?;
        tx.commit().await?;
    }
}
