//! The accounts that probably belong to the same person: one mailbox in another spelling, or a
//! shared phone number.

use std::cmp::Reverse;

use staffroom_model::{Action, AppResult, Identifier, RelatedAccount, RelatedAccounts};
use staffroom_platform::audit::Entry;
use staffroom_platform::clerk::User;
use staffroom_platform::db::Db;
use staffroom_platform::pasted::address::{canonical, mailbox};

use super::detail::find;
use crate::access::{ReadContext, Staff};
use crate::mirror::holders::{self, MOST_HOLDERS};
use crate::mirror::{self, summaries};
use crate::rows::user_rows;

/// How many of a user's addresses, and of their numbers, are followed. They choose how many they have.
const MOST_FOLLOWED: usize = 10;

pub async fn related<'a>(staff: &'a Staff, user_id: &str) -> AppResult<RelatedAccounts> {
    let entry = Entry::new(Action::ListRelated).target(user_id);
    let work = |reading: ReadContext<'a>| async move {
        // `find` would commit the entry before it is known whom it shows.
        let user = match mirror::find(reading.db(), user_id).await? {
            Some(user) => user,
            None => find(&reading, user_id).await?,
        };
        gather(staff, reading.db(), &user).await
    };
    staff.read(entry, work).await
}

async fn gather(staff: &Staff, db: &Db, user: &User) -> AppResult<RelatedAccounts> {
    let emails = user.emails.iter().take(MOST_FOLLOWED);
    let emails: Vec<String> = emails.map(|own| canonical(&own.value)).collect();
    let mut others = summaries(db, holders::with_mailboxes(&emails)).await?;
    for phone in user.phones.iter().take(MOST_FOLLOWED) {
        others.extend(holders::containing(db, &phone.value, MOST_HOLDERS).await?);
    }
    let is_capped = others.len() >= MOST_HOLDERS as usize
        || user.emails.len().max(user.phones.len()) > MOST_FOLLOWED;
    others.retain(|other| other.id != user.id && ties(user, other).next().is_some());
    others.sort_by_cached_key(|other| (Reverse(other.created_at), other.id.clone()));
    others.dedup_by(|a, b| a.id == b.id);
    others.truncate(MOST_HOLDERS as usize);

    let rows = user_rows(db, staff.config(), &staff.viewer().zone, &others).await?;
    let account = |(other, row)| {
        let mut shared: Vec<String> = ties(user, other)
            .map(|(_, theirs)| theirs.value.clone())
            .collect();
        shared.dedup();
        RelatedAccount {
            user: row,
            shared,
            is_proven: ties(user, other).any(|(own, theirs)| own.verified && theirs.verified),
        }
    };
    Ok(RelatedAccounts {
        accounts: others.iter().zip(rows).map(account).collect(),
        is_capped,
    })
}

/// Each pair of one user's and the other's identifiers that reach the same mailbox or phone.
fn ties<'a>(
    user: &'a User,
    other: &'a User,
) -> impl Iterator<Item = (&'a Identifier, &'a Identifier)> {
    let all = |user: &'a User| user.emails.iter().chain(&user.phones);
    let reaches = |one: &Identifier| mailbox(&canonical(&one.value));
    all(other).flat_map(move |theirs| {
        let same = all(user).filter(move |own| reaches(own) == reaches(theirs));
        same.map(move |own| (own, theirs))
    })
}
