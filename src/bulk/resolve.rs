//! Works out whom each line of a list means.

use std::collections::{HashMap, HashSet};

use super::cell::Listed;
use crate::clerk::User;
use crate::db::{self, Db};
use crate::mirror::{self, Facet, fold};
use crate::model::ItemState;
use crate::pasted::EmailOrId;
use crate::sql;

const LOOKUPS_AT_ONCE: usize = 500;

pub struct Item {
    pub state: ItemState,
    pub user_id: Option<String>,
    pub given: Option<String>,
    pub note: Option<String>,
}

/// What is kept of each user found, as ten thousand whole ones would take much memory.
#[derive(Clone, PartialEq)]
pub struct Candidate {
    id: String,
    flagged: bool,
}

impl From<&User> for Candidate {
    fn from(user: &User) -> Self {
        Self {
            id: user.id.clone(),
            flagged: user.flagged,
        }
    }
}

impl Item {
    pub fn of(user: &Candidate, own_id: &str) -> Self {
        let why = (user.id == own_id)
            .then_some("This is you.")
            .or(user.flagged.then_some("They are staff."));
        Self {
            state: why.map_or(ItemState::Matched, |_| ItemState::Protected),
            user_id: Some(user.id.clone()),
            given: None,
            note: why.map(str::to_owned),
        }
    }

    fn unresolved(state: ItemState, given: &str, note: String) -> Self {
        Self {
            state,
            user_id: None,
            given: Some(given.to_owned()),
            note: Some(note),
        }
    }
}

/// By each id and email of theirs, in lower case.
#[derive(Default)]
struct Found(HashMap<String, Vec<Candidate>>);

impl Found {
    async fn add(&mut self, db: &Db, select: db::Sql) -> db::Result<()> {
        for user in mirror::profiles(db, select).await? {
            for key in user
                .emails
                .iter()
                .map(|email| &email.value)
                .chain([&user.id])
            {
                let holders = self.0.entry(key.to_lowercase()).or_default();
                if holders.iter().all(|holder| holder.id != user.id) {
                    holders.push((&user).into());
                }
            }
        }
        Ok(())
    }

    /// An id in its exact case wins over one that differs only in case.
    fn holders(&self, identifier: &EmailOrId) -> Vec<&Candidate> {
        let all = self
            .0
            .get(&identifier.text().to_lowercase())
            .into_iter()
            .flatten();
        let exact = all.clone().find(|user| user.id == identifier.text());
        exact.map_or_else(|| all.collect(), |user| vec![user])
    }
}

/// A user who is named twice, such as by email and by id, is one item.
pub async fn resolve(db: &Db, list: &[Listed], own_id: &str) -> db::Result<Vec<Item>> {
    let found = look_up(db, list).await?;
    let item = |listed: &Listed| match listed {
        Listed::Unreadable(text) => Item::unresolved(
            ItemState::Unmatched,
            text,
            "It is not clear which email or user ID this means.".to_owned(),
        ),
        Listed::Named(name, also) => {
            let unresolved = |state, note| Item::unresolved(state, name.text(), note);
            match (&found.holders(name)[..], also) {
                ([], _) => unresolved(ItemState::Unmatched, "No user has this.".to_owned()),
                ([user], Some(email)) if !found.holders(email).contains(user) => unresolved(
                    ItemState::Ambiguous,
                    "The email in the same row is not this user's.".to_owned(),
                ),
                ([user], _) => Item::of(user, own_id),
                (users, _) => unresolved(
                    ItemState::Ambiguous,
                    format!("{} users have this. List the one by ID.", users.len()),
                ),
            }
        }
    };
    let mut met = HashSet::new();
    let is_new = |item: &Item| item.user_id.clone().is_none_or(|id| met.insert(id));
    Ok(list.iter().map(item).filter(is_new).collect())
}

async fn look_up(db: &Db, list: &[Listed]) -> db::Result<Found> {
    let (mut ids, mut emails, mut found) = (Vec::new(), Vec::new(), Found::default());
    for listed in list {
        match listed {
            Listed::Named(EmailOrId::Id(id), _) => ids.push(id),
            Listed::Named(EmailOrId::Email(email), _) => emails.push(email),
            Listed::Unreadable(_) => {}
        }
    }
    let users = |condition| sql!("SELECT profile FROM users WHERE").then(condition);
    for emails in emails.chunks(LOOKUPS_AT_ONCE) {
        found
            .add(
                db,
                users(sql!("email_key").among(emails.iter().map(|email| fold(email)))),
            )
            .await?;
        let facets = emails.iter().map(|email| Facet::OtherEmail(email).id());
        let holders = sql!("ordinal IN (SELECT ordinal FROM user_facets WHERE facet").among(facets);
        found.add(db, users(holders.then(sql!(")")))).await?;
    }
    for ids in ids.chunks(LOOKUPS_AT_ONCE) {
        found
            .add(db, users(sql!("id").among(ids.iter().copied())))
            .await?;
    }
    // Ids whose case was changed take a pass over all ids, so they share one.
    let unfound = ids
        .iter()
        .map(|id| id.to_lowercase())
        .filter(|id| !found.0.contains_key(id));
    let unfound: Vec<String> = unfound.collect();
    if !unfound.is_empty() {
        let any_case =
            sql!("SELECT id FROM users WHERE lower(id) IN").then(db.texts_as_rows(&unfound));
        for ids in db.texts(any_case).await?.chunks(LOOKUPS_AT_ONCE) {
            found.add(db, users(sql!("id").among(ids))).await?;
        }
    }
    Ok(found)
}
