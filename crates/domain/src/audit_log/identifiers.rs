//! Recognises one person in audit entries and other text, so that they can be erased.

use std::collections::BTreeSet;

use anyhow::ensure;
use percent_encoding::percent_decode_str;
use serde_json::Value;
use staffroom_model::Action;
use staffroom_platform::audit::{Actor, Record, records_break};
use staffroom_platform::db::{self, Db, Row};
use staffroom_platform::fold::fold;
use staffroom_platform::pasted::{address, other_readings};
use staffroom_platform::{paging, sql};

use crate::audit_search::text_of;
use crate::mirror;
use staffroom_platform::pasted::PhoneNumber;

/// The shortest search term that can be said to identify someone.
const SHORTEST_SEARCH: usize = 3;
/// An identifier this long, such as a wallet or a provider's id, is no ordinary word or number.
const SHORTEST_TOKEN: usize = 20;

/// The texts that identify one person. All but `id` are folded.
#[derive(Default)]
pub struct PersonIdentifiers {
    /// Blank for someone who has no account, such as an invitee.
    pub id: String,
    /// Identifiers that nobody else has: ids, emails, phone numbers.
    unique: BTreeSet<String>,
    /// Names and usernames, which other people may share.
    names: BTreeSet<String>,
    /// Names of several words. Only these count in free text, as a one-word name could be "spam".
    full_names: BTreeSet<String>,
    phones: Vec<PhoneNumber>,
}

impl PersonIdentifiers {
    /// Collects a person's identifiers from the audit log and, if they are still in it, the mirror.
    pub async fn of(db: &Db, user_id: &str) -> db::Result<Self> {
        let mut identifiers = Self {
            id: user_id.to_owned(),
            ..Self::default()
        };
        let mut unique = vec![user_id.to_owned()];
        let mut names = Vec::new();
        let mut connected = Vec::new();
        if let Some(user) = mirror::find(db, user_id).await? {
            unique.extend(
                user.emails
                    .iter()
                    .chain(&user.phones)
                    .map(|own| own.value.clone()),
            );
            let accounts = user.connected_accounts.iter();
            connected.extend(accounts.filter_map(|one| one.account.clone()));
            names.extend(
                [user.name(), user.username, user.external_id]
                    .into_iter()
                    .flatten(),
            );
        }
        let identifying = Record::select().then(sql!(
            "WHERE a.target_id = ? AND a.action || '' IN ('delete_user', 'update_profile', 'remove_identifier')
             OR a.actor_id = ? AND a.action || '' = 'access_denied'",
            user_id,
            user_id
        ));
        for record in Record::from_rows(db.all(identifying).await?)? {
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
                "/before/identifier",
            ]));
            connected.extend(texts(&["/before/connected_accounts"]));
            names.extend(texts(&[
                "/before/name",
                "/before/username",
                "/before/external_id",
            ]));
        }
        for account in connected {
            let is_unique = account.contains('@')
                || account.starts_with('+')
                || account.chars().count() >= SHORTEST_TOKEN;
            let kind = if is_unique { &mut unique } else { &mut names };
            kind.push(account);
        }
        for text in unique {
            identifiers.add_unique(&text);
        }
        for name in names
            .iter()
            .map(|name| plain(name))
            .filter(|name| !name.is_empty())
        {
            identifiers.full_names.extend(orders_of(&name));
            identifiers.names.insert(name);
        }
        Ok(identifiers)
    }

    /// The identifiers of someone who is known only by an address.
    pub fn of_address(email: &str) -> Self {
        let mut identifiers = Self::default();
        identifiers.add_unique(email);
        identifiers
    }

    fn add_unique(&mut self, text: &str) {
        self.phones.extend(PhoneNumber::read(&plain(text)));
        self.unique.insert(plain(text));
        let spellings = address::spellings(&address::canonical(text.trim()));
        self.unique.extend(spellings.iter().map(|one| plain(one)));
    }

    pub fn with(mut self, also: &[String]) -> anyhow::Result<Self> {
        for given in also {
            let text = plain(given);
            ensure!(
                text.chars().count() >= SHORTEST_SEARCH,
                "--also needs at least {SHORTEST_SEARCH} characters"
            );
            if text.contains(char::is_alphabetic) {
                self.full_names.extend(orders_of(&text));
                self.unique.extend(orders_of(&text));
            }
            self.add_unique(given);
        }
        Ok(self)
    }

    pub fn are_only_the_id(&self) -> bool {
        !self.id.is_empty() && self.unique.len() + self.names.len() == 1
    }

    /// Whether `text` contains one of the person's unique identifiers, or their full name.
    pub fn are_named_in(&self, text: &str) -> bool {
        let text = readings(text);
        self.has_unique(&text) || self.has_full_name(&text)
    }

    /// Whether `text` contains one of the person's unique identifiers.
    pub fn are_identified_in(&self, text: &str) -> bool {
        self.has_unique(&readings(text))
    }

    /// Whether this whole address is the person's.
    pub fn has_address(&self, email: &str) -> bool {
        self.unique.contains(&plain(email))
    }

    fn has_unique(&self, readings: &str) -> bool {
        self.unique.iter().any(|trace| has_whole(readings, trace))
            || self.phones.iter().any(|phone| phone.is_in(readings))
    }

    fn has_full_name(&self, readings: &str) -> bool {
        self.full_names.iter().any(|name| has_whole(readings, name))
    }

    /// Keeps the rows whose `text` column names the person.
    pub fn among(&self, mut rows: Vec<Row>) -> Vec<Row> {
        rows.retain(|row| {
            row.get("text")
                .is_ok_and(|text: String| self.are_named_in(&text))
        });
        rows
    }

    /// Whether an entry has erasable details about the person.
    pub fn are_in(&self, record: &Record) -> bool {
        let action = Action::from_name(&record.action);
        if record.payload.is_none()
            || records_break(record)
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
        let cursors = fold(&cursors.join(" "));
        let mut text = format!("{} {cursors}", text_of(record));
        // Metadata can hold an address as a key, and a phone number as a number.
        for state in ["before", "after"]
            .into_iter()
            .filter_map(|name| details.get(name))
        {
            add_keys_and_numbers(state, &mut text);
        }
        // Naming a staff member as an actor is no reason to erase. A timer's unban names nobody
        // else.
        for actor in ["requester", "scheduled_by"].into_iter().filter_map(typed) {
            text = text.replacen(&fold(actor), "", 1);
        }
        if action == Some(Action::UnbanUser) && record.actor_id == Actor::system().id {
            return false;
        }
        // Another user's details may hold a namesake, so look for the name only in free text.
        let text = readings(&text);
        let free_text = if record.target_id.is_some() {
            let note = details
                .get("after")
                .and_then(|after| after["note"].as_str());
            readings(
                &[record.reason(), note]
                    .map(Option::unwrap_or_default)
                    .join(" | "),
            )
        } else {
            text.clone()
        };
        self.has_unique(&text)
            || self.has_full_name(&free_text)
            || self
                .names
                .iter()
                .any(|name| has_whole(&cursors, &format!("\"{name}\"")))
            || ["q", "target", "actor"]
                .into_iter()
                .filter_map(typed)
                .any(|search| self.are_sought_by(search))
    }

    /// Whether a search, perhaps half typed, matches the person by more than their email domain.
    fn are_sought_by(&self, search: &str) -> bool {
        let identifiers = || self.unique.iter().chain(&self.names);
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
                .all(|term| identifiers().any(|trace| trace.contains(term)))
                && terms.any(|term| term.chars().count() >= SHORTEST_SEARCH && !is_shared(term))
        };
        other_readings(search)
            .into_iter()
            .chain([search.to_owned()])
            .any(finds)
    }
}

/// Folds text and collapses its whitespace.
fn plain(text: &str) -> String {
    Vec::from_iter(fold(text).split_whitespace()).join(" ")
}

/// Normalises text and appends its percent-decoded forms, as it may hold a link or a query string.
fn readings(text: &str) -> String {
    let decoded = |text: &str| percent_decode_str(text).decode_utf8_lossy().into_owned();
    if !text.contains(['%', '+']) {
        return plain(text);
    }
    let spaced = text.replace('+', " ");
    plain(&format!(
        "{text} | {} | {}",
        decoded(text),
        decoded(&spaced)
    ))
}

/// The orders in which a name of several words may be written.
fn orders_of(name: &str) -> Vec<String> {
    let mut orders = Vec::new();
    for (space, _) in name.match_indices(' ') {
        let (given, family) = name.split_at(space);
        let family = family.trim_start();
        orders.extend([
            name.to_owned(),
            format!("{family} {given}"),
            format!("{family}, {given}"),
        ]);
        // East Asian names have no space. Two characters alone are too often someone else's.
        if name.chars().all(|c| c == ' ' || c >= '\u{2e80}') && name.chars().count() > 3 {
            orders.extend([format!("{family}{given}"), format!("{given}{family}")]);
        }
    }
    orders
}

fn add_keys_and_numbers(value: &Value, text: &mut String) {
    match value {
        Value::Number(number) => text.push_str(&format!(" | {number}")),
        Value::Array(items) => items
            .iter()
            .for_each(|item| add_keys_and_numbers(item, text)),
        Value::Object(fields) => {
            for (key, value) in fields {
                text.push_str(&format!(" | {key}"));
                add_keys_and_numbers(value, text);
            }
        }
        _ => {}
    }
}

/// Whether `text` has `part` between word boundaries: dan@example.com is not in jordan@example.com.
fn has_whole(text: &str, part: &str) -> bool {
    let is_apart = |neighbour: Option<char>| neighbour.is_none_or(|c| !c.is_ascii_alphanumeric());
    !part.is_empty()
        && text.match_indices(part).any(|(start, _)| {
            let (before, rest) = text.split_at(start);
            is_apart(before.chars().next_back())
                && is_apart(rest.split_at(part.len()).1.chars().next())
        })
}
