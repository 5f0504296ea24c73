//! Points in time, and the formats in which pages show them.

use serde::{Deserialize, Serialize};

pub const MINUTE_MS: i64 = 60_000;
pub const HOUR_MS: i64 = 60 * MINUTE_MS;
pub const DAY_MS: i64 = 24 * HOUR_MS;
const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

/// An instant, already formatted in the viewer's zone so that server and browser render it alike.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Moment {
    pub unix_ms: i64,
    /// Such as `2026-03-09 14:03:11 CET`.
    pub exact: String,
}

/// "9 Mar" from text that starts with `YYYY-MM-DD`.
pub fn day_and_month(day: &str) -> String {
    day_and_month_name(day).map_or_else(
        || day.to_owned(),
        |(day, month)| format!("{day} {month:.3}"),
    )
}

/// "9 March" from text that starts with `YYYY-MM-DD`.
pub fn day_and_full_month(day: &str) -> String {
    day_and_month_name(day).map_or_else(|| day.to_owned(), |(day, month)| format!("{day} {month}"))
}

fn day_and_month_name(day: &str) -> Option<(usize, &'static str)> {
    let number = |range: std::ops::Range<usize>| day.get(range)?.parse::<usize>().ok();
    let month = MONTHS.get(number(5..7)?.checked_sub(1)?)?;
    Some((number(8..10)?, month))
}

/// "9 Mar 2026" from text that starts with `YYYY-MM-DD`.
pub fn date(day: &str) -> String {
    format!(
        "{} {}",
        day_and_month(day),
        day.get(..4).unwrap_or_default()
    )
}

/// The time and zone, such as "14:03 CET".
pub fn time_of_day(moment: &Moment) -> String {
    let part = |range| moment.exact.get(range).unwrap_or_default();
    format!("{}{}", part(11..16), part(19..moment.exact.len()))
}

/// The date and time, such as "9 Mar 2026, 14:03 CET".
pub fn to_the_minute(moment: &Moment) -> String {
    format!("{}, {}", date(&moment.exact), time_of_day(moment))
}
