//! Exact facts about a user, such as an email's domain, by which they can be looked up.
//!
//! Each is stored as a 64-bit hash, which keeps the table small.

use std::collections::BTreeSet;

use aws_lc_rs::digest::{SHA256, digest};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use staffroom_platform::clerk::User;
use staffroom_platform::db::state::State;
use staffroom_platform::db::{self, Db, Tx};
use staffroom_platform::fold::{fold, fold_letters};
use staffroom_platform::pasted::{address, metadata};
use staffroom_platform::sql;

use super::columns::search_text;
use super::profile;

const ROWS_PER_STATEMENT: usize = 2_000;
/// The hash bits in a word's facet. Collisions are harmless, as a word found by its facet is then
/// searched for as text.
const WORD_HASH_BITS: u32 = 28;
const USERS_PER_FILL: i64 = 10_000;

/// A fact by which users can be looked up. The mirror stores these, so a change here needs a
/// migration that refills them.
#[derive(Clone, Copy)]
pub enum Facet<'a> {
    /// The domain of any of the user's addresses.
    Domain(&'a str),
    /// An address other than the one shown, which has its own column.
    OtherEmail(&'a str),
    /// A folded word of the user's name or username.
    Word(&'a str),
    /// A key in the user's public metadata, with dots between nested keys.
    Key(&'a str),
    KeyAndValue(&'a str, &'a str),
}

impl Facet<'_> {
    pub fn id(self) -> i64 {
        self.id_with(fold)
    }

    fn id_with(self, fold: Fold) -> i64 {
        let text = match self {
            Self::Domain(domain) => format!("domain {}", domain.to_lowercase()),
            Self::OtherEmail(email) => format!("email {}", email.to_lowercase()),
            Self::Word(word) => format!("word {word}"),
            Self::Key(key) => format!("key {key}"),
            Self::KeyAndValue(key, value) => {
                format!("value {} {key}{}", key.len(), fold(value.trim()))
            }
        };
        let hash = hash(&text);
        match self {
            Self::Word(word) => {
                start_of(word) << WORD_HASH_BITS | hash & ((1 << WORD_HASH_BITS) - 1)
            }
            _ => hash,
        }
    }
}

type Fold = fn(&str) -> String;

fn hash(text: &str) -> i64 {
    let hash = digest(&SHA256, text.as_bytes());
    i64::from_be_bytes(hash.as_ref().first_chunk().copied().unwrap_or_default())
}

/// The facet of a whole username, or of anything that a connected account is known by.
pub(super) fn identifier(text: &str) -> i64 {
    hash(&format!("identifier {}", fold(text)))
}

/// The facet of a mailbox, for addresses that spell it otherwise.
pub(super) fn mailbox(mailbox: &str) -> i64 {
    hash(&format!("mailbox {mailbox}"))
}

/// Packs a word's first four letters into five bits each. Words that begin alike then share index
/// pages, so a search for typos, which looks up hundreds of them, reads few pages.
fn start_of(word: &str) -> i64 {
    let letters = word.chars().map(u32::from).chain([0; 4]).take(4);
    letters.fold(0, |bits, letter| bits << 5 | i64::from(letter % 32))
}

fn facets_of(user: &User) -> BTreeSet<i64> {
    let mut facets = profile_facets(user, fold);
    for own in &user.emails {
        let email = address::canonical(&own.value);
        if email != own.value.to_lowercase() {
            facets.insert(Facet::OtherEmail(&email).id());
            facets.extend(email.rsplit('@').next().map(|at| Facet::Domain(at).id()));
        }
        let plain = address::mailbox(&email);
        facets.extend((plain != email).then(|| mailbox(&plain)));
    }
    let is_own = |text: &&str| user.emails.iter().any(|own| own.value == *text);
    let accounts = user.connected_accounts.iter();
    let connected = accounts.filter_map(|one| one.account.as_deref());
    let known_by = connected.chain(user.username.as_deref());
    for text in known_by.filter(|text| !is_own(text)) {
        facets.insert(identifier(&address::canonical(text)));
    }
    // Text that looks like JSON is sought as a filter would read it.
    each_field("", &user.public_metadata, &mut |key, value| {
        for value in value.into_iter().flat_map(metadata::values) {
            facets.insert(Facet::KeyAndValue(key, &value).id());
        }
    });
    facets
}

/// A user's facets in a database that awaits re-indexing.
fn earlier_facets_of(user: &User) -> BTreeSet<i64> {
    profile_facets(user, fold_letters)
}

fn profile_facets(user: &User, fold: Fold) -> BTreeSet<i64> {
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
    each_field("", &user.public_metadata, &mut |key, value| {
        let facet = value.map_or(Facet::Key(key), |value| Facet::KeyAndValue(key, value));
        facets.insert(facet.id_with(fold));
    });
    facets
}

/// Visits each key alone, and then with each of its values.
fn each_field(
    prefix: &str,
    fields: &Map<String, Value>,
    visit: &mut dyn FnMut(&str, Option<&str>),
) {
    for (key, value) in fields {
        let key = format!("{prefix}{key}");
        visit(&key, None);
        let items = value
            .as_array()
            .map_or(std::slice::from_ref(value), Vec::as_slice);
        for item in items {
            match item {
                Value::Object(fields) => each_field(&format!("{key}."), fields, visit),
                Value::String(text) => visit(&key, Some(text)),
                other => visit(&key, Some(&other.to_string())),
            }
        }
    }
}

/// A user's rows for [`insert`].
pub(super) fn rows(ordinal: i64, user: &User) -> Vec<(i64, i64)> {
    let facets = facets_of(user).into_iter();
    facets.map(|facet| (facet, ordinal)).collect()
}

/// Inserts rows of a facet and an ordinal.
pub(super) async fn insert(tx: &mut Tx, mut rows: Vec<(i64, i64)>) -> db::Result<()> {
    rows.sort_unstable();
    for rows in rows.chunks(ROWS_PER_STATEMENT) {
        let rows = rows
            .iter()
            .map(|&(facet, ordinal)| [facet.into(), ordinal.into()]);
        let insert = "INSERT INTO user_facets (facet, ordinal)";
        tx.insert_rows(insert, rows.collect(), "ON CONFLICT DO NOTHING")
            .await?;
    }
    Ok(())
}

async fn delete(tx: &mut Tx, ordinal: i64, facets: BTreeSet<i64>) -> db::Result<()> {
    for facets in Vec::from_iter(facets).chunks(ROWS_PER_STATEMENT) {
        let delete = "DELETE FROM user_facets WHERE ordinal = ? AND facet";
        tx.execute(sql!(delete, ordinal).among(facets.iter().copied()))
            .await?;
    }
    Ok(())
}

pub(super) async fn remove(tx: &mut Tx, ordinal: i64, user: &User) -> db::Result<()> {
    delete(tx, ordinal, &facets_of(user) | &earlier_facets_of(user)).await
}

pub(super) async fn replace(tx: &mut Tx, ordinal: i64, old: &User, new: &User) -> db::Result<()> {
    if facets_of(old) == facets_of(new) && earlier_facets_of(old) == earlier_facets_of(new) {
        return Ok(());
    }
    remove(tx, ordinal, old).await?;
    insert(tx, rows(ordinal, new)).await
}

/// Removes the facets that re-indexing does away with, and returns the rows that it adds.
pub(super) async fn upgrade(tx: &mut Tx, ordinal: i64, user: &User) -> db::Result<Vec<(i64, i64)>> {
    let earlier = earlier_facets_of(user);
    let current = facets_of(user);
    delete(tx, ordinal, &earlier - &current).await?;
    let added = current.difference(&earlier);
    Ok(added.map(|facet| (*facet, ordinal)).collect())
}

/// Where [`fill_facets`] resumes. Set by the migration that added the table, if there were users.
#[derive(Default, Serialize, Deserialize)]
struct Unfilled {
    from: Option<i64>,
}

impl State for Unfilled {
    const NAME: &'static str = "facets_unfilled";
}

/// Indexes the users who were mirrored without facets or a searchable external id. Resumes where it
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
        let added = users.iter().flat_map(|(place, user)| rows(*place, user));
        insert(&mut tx, added.collect()).await?;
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
