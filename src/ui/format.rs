//! Numbers, dates and names as text, the same on the server and in the browser.

use jiff::Timestamp;
use staffroom_model::Moment;
pub use staffroom_model::moment::{date, to_the_minute};
pub use staffroom_model::text::{count, counted};

use staffroom_model::moment::{DAY_MS, HOUR_MS, MINUTE_MS, day_and_full_month, time_of_day};

pub fn relative(moment: &Moment, now_ms: i64) -> String {
    match now_ms - moment.unix_ms {
        // The page's clock ticks rarely, so something new can seem slightly ahead of it.
        age if age < -5 * MINUTE_MS => moment.exact.clone(),
        age if age < MINUTE_MS => "just now".to_owned(),
        age if age < HOUR_MS => format!("{} min ago", age / MINUTE_MS),
        age if age < DAY_MS => format!("{} ago", counted((age / HOUR_MS).unsigned_abs(), "hour")),
        age if age < 30 * DAY_MS => {
            format!("{} ago", counted((age / DAY_MS).unsigned_abs(), "day"))
        }
        _ => date(&moment.exact),
    }
}

/// A day in a sentence, such as "3 March". It has the time if near, and the year if far off.
pub fn deadline(moment: &Moment, now_ms: i64) -> String {
    let day = day_and_full_month(&moment.exact);
    match (moment.unix_ms - now_ms).abs() {
        distance if distance < 2 * DAY_MS => format!("{day}, {}", time_of_day(moment)),
        distance if distance < 180 * DAY_MS => day,
        _ => format!("{day} {}", moment.exact.get(..4).unwrap_or_default()),
    }
}

/// A UTC day, which is how Clerk reports activity.
pub fn activity_day(day: &str, now_ms: i64) -> String {
    if utc_day(now_ms) == day {
        "Today".to_owned()
    } else if utc_day(now_ms - DAY_MS) == day {
        "Yesterday".to_owned()
    } else {
        date(day)
    }
}

/// RFC 3339, for a `<time>` element.
pub fn machine_readable(unix_ms: i64) -> String {
    format!("{:.0}", timestamp(unix_ms))
}

fn utc_day(unix_ms: i64) -> String {
    timestamp(unix_ms).strftime("%F").to_string()
}

fn timestamp(unix_ms: i64) -> Timestamp {
    Timestamp::from_millisecond(unix_ms).unwrap_or(Timestamp::UNIX_EPOCH)
}

/// The first letters of the first and last word.
pub fn initials(name: &str) -> String {
    let mut letters = name
        .split_whitespace()
        .filter_map(|word| word.chars().find(|letter| letter.is_alphanumeric()));
    let first = letters.next().unwrap_or('?');
    // Scripts without case, such as Chinese and Arabic, do not abbreviate names this way.
    let last = letters
        .next_back()
        .filter(|last| last.is_uppercase() || last.is_lowercase());
    [first].into_iter().chain(last).collect()
}

/// An actor's email or id, or the name of one of the two actors that are not people.
pub fn actor(email_or_id: &str) -> &str {
    match email_or_id {
        "operator" => "Command line",
        "system" => "System",
        person => person,
    }
}

/// "Basic member" from a machine name such as `org:basic_member`.
pub fn humanized(name: &str) -> String {
    let words = name.trim_start_matches("org:").replace('_', " ");
    let mut letters = words.chars();
    let first = letters.next().map(|letter| letter.to_ascii_uppercase());
    first.into_iter().chain(letters).collect()
}

/// The name of a sign-in provider, such as "GitHub" for `github`.
pub fn provider(service: &str) -> String {
    match service {
        "github" => "GitHub".to_owned(),
        "gitlab" => "GitLab".to_owned(),
        "saml" | "saml_custom" => "SAML".to_owned(),
        "oidc_custom" => "OIDC".to_owned(),
        other => humanized(
            other
                .trim_start_matches("saml_")
                .trim_start_matches("oidc_"),
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_grouped_in_threes() {
        let written = [0, 999, 1_000, 1_234_567].map(count);
        assert_eq!(written, ["0", "999", "1,000", "1,234,567"]);
    }

    #[test]
    fn machine_readable_times_are_whole_seconds_in_utc() {
        assert_eq!(machine_readable(0), "1970-01-01T00:00:00Z");
        assert_eq!(machine_readable(951_868_799_999), "2000-02-29T23:59:59Z");
        assert_eq!(machine_readable(4_107_542_400_000), "2100-03-01T00:00:00Z");
    }

    #[test]
    fn old_and_future_moments_are_written_out() {
        let moment = Moment {
            unix_ms: 0,
            exact: "1970-01-01 01:00:00 CET".to_owned(),
        };
        let ages = [
            -HOUR_MS,
            -MINUTE_MS,
            5 * MINUTE_MS,
            HOUR_MS,
            2 * DAY_MS,
            30 * DAY_MS,
        ];
        assert_eq!(
            ages.map(|age| relative(&moment, age)),
            [
                &moment.exact,
                "just now",
                "5 min ago",
                "1 hour ago",
                "2 days ago",
                "1 Jan 1970"
            ]
        );
    }

    #[test]
    fn a_deadline_has_its_time_when_near_and_its_year_when_far() {
        let moment = Moment {
            unix_ms: 0,
            exact: "2027-03-03 14:05:09 CET".to_owned(),
        };
        assert_eq!(
            [HOUR_MS, 7 * DAY_MS, 400 * DAY_MS].map(|ahead| deadline(&moment, -ahead)),
            ["3 March, 14:05 CET", "3 March", "3 March 2027"]
        );
    }

    #[test]
    fn initials_skip_symbols() {
        let written = ["Ada King Lovelace", "<b>old", "🎉", "山田 太郎"].map(initials);
        assert_eq!(written, ["AL", "b", "?", "山"]);
    }
}
