//! Listing and counting users.

use axum::Json;
use axum::extract::State;
use serde_json::{Value, json};

use super::fields::{Text, Time};
use super::filter::Filter;
use crate::FakeClerk;
use crate::directory::{Directory, Entry, Position};
use crate::error::{ApiError, Reply};
use crate::params::{Page, Params};
use crate::sample::Population;

#[derive(Clone, Copy, PartialEq)]
enum SortField {
    Time(Time),
    Text(Text),
}

pub async fn list(State(clerk): State<FakeClerk>, params: Params) -> Reply {
    off_the_runtime(move || select(&clerk, &params)).await
}

pub async fn count(State(clerk): State<FakeClerk>, params: Params) -> Reply {
    off_the_runtime(move || {
        let filter = Filter::parse(&params, clerk.quirks())?;
        let directory = clerk.0.directory.read();
        let total = if filter.is_empty() {
            directory.count()
        } else {
            matching(&directory, &clerk.0.population, &filter, false, None).count()
        };
        Ok(json!({"object": "total_count", "total_count": total}))
    })
    .await
}

/// Runs `work` on a blocking thread, as scanning a large population would stall the runtime.
async fn off_the_runtime(work: impl FnOnce() -> Result<Value, ApiError> + Send + 'static) -> Reply {
    let result = tokio::task::spawn_blocking(work).await;
    result.map_err(|_| ApiError::typical(500))?.map(Json)
}

fn select(clerk: &FakeClerk, params: &Params) -> Result<Value, ApiError> {
    let quirks = clerk.quirks();
    let population = &clerk.0.population;
    let filter = Filter::parse(params, quirks)?;
    let page = params.page()?;
    let (field, descending) = parse_order(params.get("order_by").unwrap_or("-created_at"))?;
    let by_creation = field == SortField::Time(Time::Created);
    let directory = clerk.0.directory.read();

    let mut after = None;
    if let Some(id) = params.get("starting_after") {
        let is_gone = directory.get(id).is_none();
        if is_gone && quirks.deleted_cursor_is_empty {
            return Ok(json!([]));
        }
        after = directory.position(id);
        if after.is_none()
            || !by_creation
            || page.offset > 0
            || (is_gone && quirks.deleted_cursor_is_error)
        {
            return Err(ApiError::invalid("starting_after"));
        }
    }

    let entries = matching(&directory, population, &filter, descending, after);
    let entries = match field {
        SortField::Time(Time::Created) => page.of(entries),
        SortField::Time(time) => sorted_page(entries, &page, descending, |entry| time.of(entry)),
        SortField::Text(text) => sorted_page(entries, &page, descending, |entry| {
            text.of(entry, population)
                .iter()
                .map(|text| text.to_lowercase())
                .min()
        }),
    };
    Ok(entries.into_iter().map(Entry::record).collect())
}

/// The matching users in `created_at` order.
fn matching<'a>(
    directory: &'a Directory,
    population: &'a Population,
    filter: &'a Filter,
    descending: bool,
    after: Option<Position>,
) -> impl Iterator<Item = Entry<'a>> {
    let candidates: Box<dyn Iterator<Item = Entry<'a>>> = match filter.named_ids() {
        None => Box::new(directory.walk(descending, after.as_ref())),
        Some(ids) => {
            let mut named: Vec<Entry> = ids.iter().filter_map(|id| directory.get(id)).collect();
            named.sort_by(|a, b| {
                if descending {
                    b.cmp_position(*a)
                } else {
                    a.cmp_position(*b)
                }
            });
            if let Some(after) = after {
                named.retain(|entry| {
                    let own = (entry.created_at(), entry.id());
                    if descending { own < after } else { own > after }
                });
            }
            Box::new(named.into_iter())
        }
    };
    candidates.filter(move |entry| filter.matches(*entry, population))
}

/// Sorts by `key` and returns one page. Users without a value come last in either direction.
fn sorted_page<'a, K: Ord>(
    entries: impl Iterator<Item = Entry<'a>>,
    page: &Page,
    descending: bool,
    key: impl Fn(Entry) -> Option<K>,
) -> Vec<Entry<'a>> {
    let compare = |a: &(Option<K>, usize, Entry), b: &(Option<K>, usize, Entry)| {
        let by_value = if descending {
            b.0.cmp(&a.0)
        } else {
            a.0.cmp(&b.0)
        };
        a.0.is_none()
            .cmp(&b.0.is_none())
            .then(by_value)
            .then(a.1.cmp(&b.1))
    };
    let mut keyed: Vec<_> = entries
        .enumerate()
        .map(|(rank, entry)| (key(entry), rank, entry))
        .collect();
    let needed = page.offset.saturating_add(page.limit);
    if needed < keyed.len() {
        keyed.select_nth_unstable_by(needed, compare);
        keyed.truncate(needed);
    }
    keyed.sort_unstable_by(compare);
    page.of(keyed.into_iter().map(|(_, _, entry)| entry))
}

/// Parses `order_by` into a field and whether it descends. An unencoded `+` arrives as a space, and
/// is refused.
fn parse_order(order: &str) -> Result<(SortField, bool), ApiError> {
    let field = match order.strip_prefix(['+', '-']).unwrap_or(order) {
        "email_address" => SortField::Text(Text::Email),
        "phone_number" => SortField::Text(Text::Phone),
        "username" => SortField::Text(Text::Username),
        "web3wallet" => SortField::Text(Text::Wallet),
        "first_name" => SortField::Text(Text::FirstName),
        "last_name" => SortField::Text(Text::LastName),
        name => SortField::Time(Time::named(name).ok_or_else(|| ApiError::invalid("order_by"))?),
    };
    Ok((field, order.starts_with('-')))
}
