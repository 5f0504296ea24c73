//! The time, and the viewer's zone.

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;

use crate::model::Moment;

pub const DAY_MS: i64 = 86_400_000;
/// The year 2223. Times from Clerk are held to this, so that no sum with them overflows.
pub const LATEST_TIME: i64 = 8_000_000_000_000;

pub fn now_ms() -> i64 {
    Timestamp::now().as_millisecond()
}

pub fn now_us() -> i64 {
    Timestamp::now().as_microsecond()
}

pub fn timestamp(unix_ms: i64) -> Timestamp {
    Timestamp::from_millisecond(unix_ms).unwrap_or_default()
}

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
    fn moments_are_written_in_the_zone() {
        let tokyo = Zone::named("Asia/Tokyo").unwrap();
        assert_eq!(tokyo.moment(0).exact, "1970-01-01 09:00:00 JST");
        assert_eq!(tokyo.day_of(15 * 3_600_000), date(1970, 1, 2));
    }
}
