use serde::{Deserialize, Serialize};

pub const MINUTE_MS: i64 = 60_000;
pub const HOUR_MS: i64 = 60 * MINUTE_MS;
pub const DAY_MS: i64 = 24 * HOUR_MS;
const MONTHS: [&str; 12] = [
    "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec",
];

/// An instant, already written out in the viewer's zone so that both renders agree.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Moment {
    pub unix_ms: i64,
    /// Such as `2026-03-09 14:03:11 CET`.
    pub exact: String,
}

/// "9 Mar" from text that starts with `YYYY-MM-DD`.
pub fn day_and_month(day: &str) -> String {
    let number = |range| {
        day.get(range)
            .and_then(|part: &str| part.parse::<usize>().ok())
    };
    let month = number(5..7).and_then(|month| MONTHS.get(month.checked_sub(1)?));
    match (number(8..10), month) {
        (Some(day), Some(month)) => format!("{day} {month}"),
        _ => day.to_owned(),
    }
}

/// "9 Mar 2026" from text that starts with `YYYY-MM-DD`.
pub fn date(day: &str) -> String {
    format!(
        "{} {}",
        day_and_month(day),
        day.get(..4).unwrap_or_default()
    )
}

/// "9 Mar 2026, 14:03 CET".
pub fn to_the_minute(moment: &Moment) -> String {
    let part = |range| moment.exact.get(range).unwrap_or_default();
    format!(
        "{}, {}{}",
        date(&moment.exact),
        part(11..16),
        part(19..moment.exact.len())
    )
}
