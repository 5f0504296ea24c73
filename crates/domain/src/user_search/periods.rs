//! The periods that the overview counts and the list filters by, defined once so they agree.

use jiff::ToSpan;
use jiff::civil::Date;
use staffroom_model::{ActiveWithin, JoinedWithin};
use staffroom_platform::clock::DAY_MS;

pub fn active_since(period: ActiveWithin, now: i64) -> i64 {
    let days = match period {
        ActiveWithin::Day => 1,
        ActiveWithin::Week => 7,
        ActiveWithin::Month => 30,
    };
    now - days * DAY_MS
}

pub fn first_day(period: JoinedWithin, today: Date) -> Date {
    match period {
        JoinedWithin::Today => today,
        JoinedWithin::Week => today.saturating_sub(today.weekday().to_monday_zero_offset().days()),
        JoinedWithin::Month => today.first_of_month(),
    }
}
