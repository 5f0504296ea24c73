//! Works out whom each line of a list means.

use std::collections::{HashMap, HashSet};

use staffroom_model::ItemState;
use staffroom_platform::clerk::User;
use staffroom_platform::db::{self, Db};
use staffroom_platform::pasted::EmailOrId;
use staffroom_platform::pasted::address::{canonical, mailbox};
use staffroom_platform::sql;

use crate::access::Staff;
use crate::mirror;
use crate::mirror::holders::{self, Claim};
use crate::people_list::Listed;

const LOOKUPS_AT_ONCE: usize = 500;

/// One line of a preview: the user it means, or the text given and why it matched nobody.
pub struct Item {
    pub state: ItemState,
    pub user_id: Option<String>,
    pub given: Option<String>,
    pub note: Option<String>,
}

/// The part of a user that a preview needs, as ten thousand whole users would take much memory.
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

#[derive(Default)]
struct Found {
    /// The users found, keyed by lower-case id and by canonical address.
    holders: HashMap<String, Vec<(Claim, Candidate)>>,
    /// The mailboxes of every user found, to explain lines that match nobody.
    mailboxes: HashSet<String>,
}

impl Found {
    async fn add(&mut self, db: &Db, select: db::Sql) -> db::Result<()> {
        for user in mirror::summaries(db, select).await? {
            let own = user.emails.iter().map(|email| canonical(&email.value));
            self.mailboxes.extend(own.clone().map(|own| mailbox(&own)));
            let own = own.chain([user.id.to_lowercase()]);
            let connected = user.connected_emails().map(canonical);
            let claims = own
                .map(|key| (key, Claim::Own))
                .chain(connected.map(|key| (key, Claim::ConnectedAccount)));
            for (key, claim) in claims {
                let holders = self.holders.entry(key).or_default();
                if holders.iter().all(|(_, holder)| holder.id != user.id) {
                    holders.push((claim, (&user).into()));
                }
            }
        }
        Ok(())
    }

    /// The users who own an identifier. A connected account's address does not count, as it may be
    /// unverified. An id in its exact case wins over one that differs only in case.
    fn holders(&self, identifier: &EmailOrId) -> Vec<&Candidate> {
        let claims = self.holders.get(&identifier.text().to_lowercase());
        let own = claims
            .into_iter()
            .flatten()
            .filter(|(claim, _)| *claim == Claim::Own);
        let all = own.map(|(_, user)| user);
        let exact = all.clone().find(|user| user.id == identifier.text());
        exact.map_or_else(|| all.collect(), |user| vec![user])
    }

    /// The note for an unmatched line. It names no user, as it would outlast their erasure.
    fn why_unmatched(&self, identifier: &EmailOrId) -> &'static str {
        if self.holders.contains_key(identifier.text()) {
            "No user has this, but a connected account does. Search for it to see whose."
        } else if self.mailboxes.contains(&mailbox(identifier.text())) {
            "No user has this, but one has another spelling of the mailbox. Search for it to see who."
        } else {
            "No user has this."
        }
    }
}

/// Matches each item of a list to a user. A user named twice, as by email and by id, is one item.
pub async fn resolve(db: &Db, list: &[Listed], staff: &Staff) -> db::Result<Vec<Item>> {
    let own_id = staff.id();
    let mut found = look_up(db, list).await?;
    // A masked role is told of no near misses.
    if staff.mask().is_some() {
        found.mailboxes.clear();
    }
    let item = |listed: &Listed| match listed {
        Listed::Unreadable(text) => Item::unresolved(
            ItemState::Unmatched,
            text,
            "It is not clear which email or user ID this means.".to_owned(),
        ),
        Listed::Named(name, also) => {
            let unresolved = |state, note| Item::unresolved(state, name.text(), note);
            match (&found.holders(name)[..], also) {
                ([], _) => unresolved(ItemState::Unmatched, found.why_unmatched(name).to_owned()),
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
    let mut ids = Vec::new();
    let mut emails = Vec::new();
    let mut found = Found::default();
    for listed in list {
        match listed {
            Listed::Named(EmailOrId::Id(id), _) => ids.push(id),
            Listed::Named(EmailOrId::Email(email), _) => emails.push(email.clone()),
            Listed::Unreadable(_) => {}
        }
    }
    let users = |condition| sql!("SELECT profile FROM users WHERE").then(condition);
    for emails in emails.chunks(LOOKUPS_AT_ONCE) {
        found.add(db, holders::with_addresses(emails)).await?;
    }
    emails.retain(|email| !found.holders.contains_key(email));
    for emails in emails.chunks(LOOKUPS_AT_ONCE) {
        found.add(db, holders::with_mailboxes(emails)).await?;
    }
    for ids in ids.chunks(LOOKUPS_AT_ONCE) {
        found
            .add(db, users(sql!("id").among(ids.iter().copied())))
            .await?;
    }
    // A case-insensitive lookup scans all ids, so do one for all that are still missing.
    let unfound = ids
        .iter()
        .map(|id| id.to_lowercase())
        .filter(|id| !found.holders.contains_key(id));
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
