//! The current time, and conversions between Unix milliseconds and the viewer's time zone.

use std::sync::atomic::{AtomicI64, Ordering};

use jiff::civil::{Date, DateTime};
use jiff::tz::TimeZone;
use jiff::{Span, Timestamp};
use staffroom_model::{AppError, AppResult, Moment};

pub use staffroom_model::moment::{DAY_MS, HOUR_MS};

/// A time in the year 2223. Times from Clerk are clamped to it, so that sums cannot overflow.
pub const LATEST_TIME: i64 = 8_000_000_000_000;

static BEHIND_MS: AtomicI64 = AtomicI64::new(0);

/// Puts this whole process that far behind the system's clock. Only the demo does so, to make its
/// history before it serves anyone; no setting or request can.
pub fn set_back(ms: i64) {
    BEHIND_MS.store(ms, Ordering::Relaxed);
}

pub fn now_ms() -> i64 {
    now_us() / 1_000
}

pub fn now_us() -> i64 {
    Timestamp::now().as_microsecond() - BEHIND_MS.load(Ordering::Relaxed) * 1_000
}

pub fn timestamp(unix_ms: i64) -> Timestamp {
    Timestamp::from_millisecond(unix_ms).unwrap_or_default()
}

/// RFC 3339, in UTC and to the second.
pub fn to_rfc3339(unix_ms: i64) -> String {
    format!("{:.0}", timestamp(unix_ms))
}

/// Parses the first and last day of a range. Each argument is a parameter's name and its value.
pub fn days(from: (&str, &str), to: (&str, &str)) -> AppResult<(Option<Date>, Option<Date>)> {
    let day = |(parameter, typed): (&str, &str)| {
        let invalid =
            |_| AppError::invalid(format!("“{parameter}” must be a day, such as 2026-03-09."));
        let typed = Some(typed.trim()).filter(|typed| !typed.is_empty());
        typed
            .map(|typed| Date::strptime("%Y-%m-%d", typed).map_err(invalid))
            .transpose()
    };
    match (day(from)?, day(to)?) {
        (Some(from), Some(to)) if from > to => Err(AppError::invalid(
            "The first day must not be after the last.",
        )),
        range => Ok(range),
    }
}

/// An IANA time zone.
#[derive(Clone, Debug)]
pub struct Zone(TimeZone);

impl Zone {
    pub const UTC: Self = Self(TimeZone::UTC);

    pub fn named(name: &str) -> Option<Self> {
        let zone = TimeZone::get(name).ok()?;
        zone.iana_name().is_some().then_some(Self(zone))
    }

    pub fn all_names() -> Vec<String> {
        let names = jiff::tz::db().available().map(|name| name.to_string());
        let mut names: Vec<String> = names
            .filter(|name| name == "UTC" || name.contains('/') && !name.starts_with("Etc/"))
            .collect();
        names.sort();
        names
    }

    pub fn name(&self) -> &str {
        self.0.iana_name().unwrap_or("UTC")
    }

    pub fn moment(&self, unix_ms: i64) -> Moment {
        let unix_ms = unix_ms.clamp(0, LATEST_TIME);
        let local = timestamp(unix_ms).to_zoned(self.0.clone());
        let exact = local.strftime("%Y-%m-%d %H:%M:%S %Z").to_string();
        Moment { unix_ms, exact }
    }

    pub fn day_of(&self, unix_ms: i64) -> Date {
        self.0.to_datetime(timestamp(unix_ms)).date()
    }

    /// Parses an end time: a span from now such as `8h` or `7d`, or a date and time, which is in
    /// this zone unless it has an offset. Blank means no end.
    pub fn deadline(&self, typed: &str) -> AppResult<Option<i64>> {
        let typed = typed.trim();
        let now = timestamp(now_ms()).to_zoned(self.0.clone());
        if typed.is_empty() {
            return Ok(None);
        }
        let local = || typed.parse::<DateTime>()?.to_zoned(self.0.clone());
        let after_span = |_| now.checked_add(typed.parse::<Span>()?);
        let end = typed
            .parse::<Timestamp>()
            .or_else(|_| local().or_else(after_span).map(|end| end.timestamp()))
            .map_err(|_| {
                AppError::invalid("Give the end as a date and time, or as a span such as 8h or 7d.")
            })?;
        match end.as_millisecond() {
            end if end <= now_ms() => Err(AppError::invalid("The end must be in the future.")),
            end if end > LATEST_TIME => Err(AppError::invalid("That end is too far away.")),
            end => Ok(Some(end)),
        }
    }

    /// The first instant after the day.
    pub fn end_of(&self, day: Date) -> i64 {
        day.tomorrow().map_or(i64::MAX, |next| self.start_of(next))
    }

    /// The day's first instant, which a clock change can move off midnight.
    pub fn start_of(&self, day: Date) -> i64 {
        let beyond_range = if day.year() < 0 { i64::MIN } else { i64::MAX };
        day.to_zoned(self.0.clone())
            .map_or(beyond_range, |start| start.timestamp().as_millisecond())
    }
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    #[test]
    fn a_day_with_a_clock_change_is_not_24_hours() {
        let berlin = Zone::named("Europe/Berlin").unwrap();
        let length = berlin.start_of(date(2026, 3, 30)) - berlin.start_of(date(2026, 3, 29));
        assert_eq!(length, 23 * 3_600_000);
    }

    #[test]
    fn a_deadline_is_a_span_or_a_time_to_come() {
        let tokyo = Zone::named("Asia/Tokyo").unwrap();
        let end = |typed| tokyo.deadline(typed).map(|end| end.map(to_rfc3339));
        assert_eq!(
            end("2100-01-01T09:00"),
            Ok(Some("2100-01-01T00:00:00Z".into()))
        );
        assert_eq!(
            end("2100-01-01T09:00Z"),
            Ok(Some("2100-01-01T09:00:00Z".into()))
        );
        assert_eq!(end(" "), Ok(None));
        let in_a_week = tokyo.deadline("7d").unwrap().unwrap() - now_ms();
        assert!((7 * DAY_MS - in_a_week) < 60_000 && in_a_week <= 7 * DAY_MS);
        for refused in ["2001-01-01", "-1h", "soon", "9000y", "500y", "7"] {
            assert!(end(refused).is_err(), "{refused}");
        }
    }

    #[test]
    fn moments_are_written_in_the_zone() {
        let tokyo = Zone::named("Asia/Tokyo").unwrap();
        assert_eq!(tokyo.moment(0).exact, "1970-01-01 09:00:00 JST");
        assert_eq!(tokyo.day_of(15 * 3_600_000), date(1970, 1, 2));
    }
}
