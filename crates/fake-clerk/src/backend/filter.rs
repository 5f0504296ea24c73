//! The filters of the user list and the user count.

use std::ops::RangeInclusive;

use super::fields::{Text, Time, is_banned};
use crate::Quirks;
use crate::directory::Entry;
use crate::error::ApiError;
use crate::params::Params;
use crate::sample::Population;

const MAX_VALUES: usize = 100;
const NOT_FILTERS: [&str; 5] = [
    "limit",
    "offset",
    "order_by",
    "starting_after",
    "__clerk_api_version",
];
const SEARCHED: &[Text] = &[
    Text::Id,
    Text::Email,
    Text::Phone,
    Text::Username,
    Text::Wallet,
    Text::FullName,
];

enum Condition {
    Banned(bool),
    Within(Time, RangeInclusive<i64>),
    OneOf(Text, Vec<String>),
    NoneOf(Text, Vec<String>),
    Contains(&'static [Text], Vec<String>),
}

pub struct Filter(Vec<Condition>);

impl Filter {
    pub fn parse(params: &Params, quirks: Quirks) -> Result<Self, ApiError> {
        let mut names: Vec<&str> = params.pairs().map(|(name, _)| name).collect();
        names.retain(|name| !NOT_FILTERS.contains(name));
        names.sort_unstable();
        names.dedup();
        let mut conditions = Vec::new();
        for name in names {
            let values = params.all(name);
            if values.len() > MAX_VALUES {
                return Err(ApiError::new(
                    422,
                    "form_param_exceeds_allowed_size",
                    format!("Too many {name} values"),
                ));
            }
            let lowered = || values.iter().map(|value| value.to_lowercase()).collect();
            let contains = |fields| vec![Condition::Contains(fields, lowered())];
            let one_of = |field| vec![Condition::OneOf(field, lowered())];
            conditions.extend(match name {
                "banned" => Vec::from_iter(params.parsed(name)?.map(Condition::Banned)),
                "query" => contains(SEARCHED),
                "email_address_query" => contains(&[Text::Email]),
                "phone_number_query" => contains(&[Text::Phone]),
                "username_query" => contains(&[Text::Username]),
                "name_query" => contains(&[Text::FullName]),
                "email_address" if quirks.partial_email_filter => contains(&[Text::Email]),
                "email_address" => one_of(Text::Email),
                "phone_number" => one_of(Text::Phone),
                "username" => one_of(Text::Username),
                "web3_wallet" => one_of(Text::Wallet),
                "user_id" => signed(Text::Id, &values),
                "external_id" => signed(Text::ExternalId, &values),
                "organization_id" => signed(Text::Organization, &values),
                _ => vec![time_bound(params, name, quirks)?],
            });
        }
        Ok(Self(conditions))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The only ids that can match, if the filter names them. Looking them up avoids a scan.
    pub fn named_ids(&self) -> Option<&[String]> {
        self.0.iter().find_map(|condition| match condition {
            Condition::OneOf(Text::Id, ids) => Some(ids.as_slice()),
            _ => None,
        })
    }

    pub fn matches(&self, entry: Entry, population: &Population) -> bool {
        let has_one_of = |field: Text, wanted: &[String]| {
            let is_wanted =
                |own: &String| wanted.iter().any(|value| value.eq_ignore_ascii_case(own));
            field.of(entry, population).iter().any(is_wanted)
        };
        self.0.iter().all(|condition| match condition {
            Condition::Banned(banned) => is_banned(entry) == *banned,
            Condition::Within(field, range) => {
                field.of(entry).is_some_and(|time| range.contains(&time))
            }
            Condition::OneOf(field, values) => has_one_of(*field, values),
            Condition::NoneOf(field, values) => !has_one_of(*field, values),
            Condition::Contains(fields, parts) => fields
                .iter()
                .flat_map(|field| field.of(entry, population))
                .any(|own| parts.iter().any(|part| own.to_lowercase().contains(part))),
        })
    }
}

/// Builds conditions from signed values: a leading `-` excludes, and `+` or no sign includes.
fn signed(field: Text, values: &[&str]) -> Vec<Condition> {
    let (mut included, mut excluded) = (Vec::new(), Vec::new());
    for value in values {
        match value.strip_prefix('-') {
            Some(value) => excluded.push(value.to_owned()),
            None => included.push(value.trim_start_matches('+').to_owned()),
        }
    }
    included.sort_unstable();
    included.dedup();
    let include = (!included.is_empty()).then_some(Condition::OneOf(field, included));
    let exclude = (!excluded.is_empty()).then_some(Condition::NoneOf(field, excluded));
    include.into_iter().chain(exclude).collect()
}

/// Parses a `_before` or `_after` filter. Any other name is refused, so that a misspelt filter
/// cannot pass for one that works.
fn time_bound(params: &Params, name: &str, quirks: Quirks) -> Result<Condition, ApiError> {
    let (field, side) = name.rsplit_once('_').unwrap_or_default();
    let field = Time::named(field).filter(|field| *field != Time::Updated);
    let (Some(field), "before" | "after") = (field, side) else {
        return Err(ApiError::unknown(name));
    };
    let bound: i64 = params.parsed(name)?.unwrap_or_default();
    let margin = i64::from(quirks.exclusive_time_bounds);
    let range = match side {
        "before" => i64::MIN..=bound.saturating_sub(margin),
        _ => bound.saturating_add(margin)..=i64::MAX,
    };
    Ok(Condition::Within(field, range))
}
