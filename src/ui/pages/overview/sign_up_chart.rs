use leptos::prelude::*;

use crate::ui::format;
use staffroom_model::DayCount;
use staffroom_model::moment::day_and_month;

/// In the drawing's own units; CSS stretches it to fit.
const HEIGHT: u64 = 1_000;
const DAY_WIDTH: usize = 10;
const DATE_LABELS: usize = 4;

#[component]
pub fn SignUpChart(days: Vec<DayCount>) -> impl IntoView {
    let busiest = days.iter().map(|day| day.count).max().unwrap_or(0);
    let top = axis_top(busiest);
    let summary = format!(
        "{} in the last {} days, at most {} in a day",
        format::counted(days.iter().map(|day| day.count).sum(), "sign-up"),
        days.len(),
        format::count(busiest),
    );
    let last = days.len().saturating_sub(1);
    let dates = (0..DATE_LABELS)
        .filter_map(|step| days.get(step * last / (DATE_LABELS - 1)))
        .map(|day| day_and_month(&day.day));
    let bars = days
        .iter()
        .enumerate()
        .map(|(index, day)| bar(index, day, top));
    view! {
        <div class="chart">
            {axis("chart-counts", [top, top / 2, 0].map(format::count).into())}
            <svg
                role="img"
                aria-label=summary
                viewBox=format!("0 0 {} {HEIGHT}", days.len() * DAY_WIDTH)
                preserveAspectRatio="none"
            >
                {bars.collect_view()}
            </svg>
            {axis("chart-dates", dates.collect())}
        </div>
    }
    .into_any()
}

fn axis(class: &'static str, labels: Vec<String>) -> AnyView {
    let labels = labels
        .into_iter()
        .map(|label| view! { <span>{label}</span> });
    view! {
        <div class=class aria-hidden="true">
            {labels.collect_view()}
        </div>
    }
    .into_any()
}

fn bar(index: usize, day: &DayCount, top: u64) -> AnyView {
    let height = (day.count * HEIGHT).div_ceil(top);
    let left = index * DAY_WIDTH;
    let caption = format!(
        "{}: {}",
        format::date(&day.day),
        format::counted(day.count, "sign-up")
    );
    view! {
        <g>
            {leptos::svg::title().child(caption)}
            <rect class="column" x=left y="0" width=DAY_WIDTH height=HEIGHT />
            <rect class="bar" x=left + 1 y=HEIGHT - height width=DAY_WIDTH - 3 height=height />
        </g>
    }
    .into_any()
}

/// A round number at or above `busiest` whose half is also whole.
fn axis_top(busiest: u64) -> u64 {
    let half = busiest.div_ceil(2).max(1);
    let step = match 10_u64.pow(half.ilog10()) {
        1 => 1,
        magnitude => magnitude / 2,
    };
    half.next_multiple_of(step) * 2
}

#[cfg(test)]
mod tests {
    use super::axis_top;

    #[test]
    fn the_axis_ends_on_a_round_number_above_the_data() {
        assert_eq!([0, 1, 7, 23, 1_234].map(axis_top), [2, 2, 8, 30, 1_300]);
    }
}
