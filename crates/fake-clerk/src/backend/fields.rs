//! Reads single fields of a user without building a generated user's whole record.

use serde_json::Value;

use crate::directory::Entry;

#[derive(Clone, Copy, PartialEq)]
pub enum Time {
    Created,
    Updated,
    LastActive,
    LastSignIn,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Text {
    Id,
    ExternalId,
    Organization,
    Email,
    Phone,
    Username,
    Wallet,
    FirstName,
    LastName,
    FullName,
}

impl Time {
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "created_at" => Some(Self::Created),
            "updated_at" => Some(Self::Updated),
            "last_active_at" => Some(Self::LastActive),
            "last_sign_in_at" => Some(Self::LastSignIn),
            _ => None,
        }
    }

    pub fn of(self, entry: Entry) -> Option<i64> {
        match (self, entry) {
            (Self::Created, _) => Some(entry.created_at()),
            (Self::Updated, Entry::Generated(all, index)) => Some(all.activity(index).updated_at),
            (Self::LastActive, Entry::Generated(all, index)) => all.activity(index).last_active_at,
            (Self::LastSignIn, Entry::Generated(all, index)) => all.activity(index).last_sign_in_at,
            (Self::Updated, Entry::Stored(_, user)) => user["updated_at"].as_i64(),
            (Self::LastActive, Entry::Stored(_, user)) => user["last_active_at"].as_i64(),
            (Self::LastSignIn, Entry::Stored(_, user)) => user["last_sign_in_at"].as_i64(),
        }
    }
}

pub fn is_banned(entry: Entry) -> bool {
    match entry {
        Entry::Generated(all, index) => all.activity(index).banned,
        Entry::Stored(_, user) => user["banned"] == true,
    }
}

impl Text {
    pub fn of(self, entry: Entry, population: &crate::sample::Population) -> Vec<String> {
        match (self, entry) {
            (Self::Id, _) => vec![entry.id()],
            (Self::Organization, _) => {
                let index = population.index_of(&entry.id());
                index
                    .map(|index| population.organization_ids(index))
                    .unwrap_or_default()
            }
            (Self::FullName, _) => {
                let parts =
                    [Self::FirstName, Self::LastName].map(|part| part.of(entry, population));
                vec![parts.concat().join(" ")]
            }
            (_, Entry::Generated(_, index)) => {
                let identity = population.identity(index);
                match self {
                    Self::Email => identity.emails,
                    Self::Phone => Vec::from_iter(identity.phone),
                    Self::Username => Vec::from_iter(identity.username),
                    Self::ExternalId => Vec::from_iter(identity.external_id),
                    Self::FirstName => Vec::from_iter(identity.first_name),
                    Self::LastName => Vec::from_iter(identity.last_name),
                    _ => Vec::new(),
                }
            }
            (Self::Email, Entry::Stored(_, user)) => {
                listed(&user["email_addresses"], "email_address")
            }
            (Self::Phone, Entry::Stored(_, user)) => listed(&user["phone_numbers"], "phone_number"),
            (Self::Wallet, Entry::Stored(_, user)) => listed(&user["web3_wallets"], "web3_wallet"),
            (Self::Username, Entry::Stored(_, user)) => single(&user["username"]),
            (Self::ExternalId, Entry::Stored(_, user)) => single(&user["external_id"]),
            (Self::FirstName, Entry::Stored(_, user)) => single(&user["first_name"]),
            (Self::LastName, Entry::Stored(_, user)) => single(&user["last_name"]),
        }
    }
}

fn single(value: &Value) -> Vec<String> {
    Vec::from_iter(value.as_str().map(str::to_owned))
}

fn listed(items: &Value, field: &str) -> Vec<String> {
    items
        .as_array()
        .into_iter()
        .flatten()
        .flat_map(|item| single(&item[field]))
        .collect()
}
