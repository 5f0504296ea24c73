//! The review's table: one row for each member, with a chart and the two decisions.

use leptos::prelude::*;

use super::dialogs::KeepDialog;
use crate::ui::components::{
    DialogButton, PersonLink, Tone, badge, keyed_table, reason_cell, time, time_or_never,
    two_lines, typed,
};
use crate::ui::format;
use crate::ui::pages::team::{RevokeDialog, access};
use staffroom_model::{Activity, Facts, Grant, Review, ReviewedMember, Topic};

const COLUMNS: &[&str] = &["Member", "Access", "Last use", "Users", "Decision"];

#[component]
pub fn MemberTable(review: Memo<Review>) -> impl IntoView {
    let most = Memo::new(move |_| {
        let review = review.read();
        let counts = review
            .members
            .iter()
            .flat_map(|member| bars(member.activity));
        counts.map(|(_, count)| count).max().unwrap_or(0).max(1)
    });
    let cells = move |row: Memo<ReviewedMember>| {
        vec![
            view! { <PersonLink person=move || Some(row.get().member.person) /> }.into_any(),
            (move || vec![access(row.get().member), grant(row.get().member.grant)]).into_any(),
            (move || last_use(row.get())).into_any(),
            (move || chart(row.read().activity, most.get())).into_any(),
            view! { <Decision row /> }.into_any(),
        ]
    };
    let rows = move || review.get().members;
    keyed_table(
        "Members under review",
        "review-table",
        COLUMNS,
        rows,
        |row| row.member.person.id.clone(),
        cells,
    )
}

fn grant(grant: Option<Grant>) -> AnyView {
    let text = grant.map_or("Set at Clerk, with no name or reason".into_any(), |grant| {
        view! { "By " {typed(format::actor(&grant.by))} " " {time(grant.time)} {grant.reason.map(reason_cell)} }.into_any()
    });
    view! { <p class="hint">{text}</p> }.into_any()
}

fn last_use(row: ReviewedMember) -> AnyView {
    let when = time_or_never(row.member.last_seen);
    if row.is_unused {
        two_lines(badge(Tone::Warning, "Unused"), Some(when))
    } else {
        when
    }
}

fn bars(activity: Activity) -> [(&'static str, u64); 4] {
    [
        ("Opened", activity.opened),
        ("Revealed", activity.revealed),
        ("Changed", activity.changed),
        ("Exported", activity.exported),
    ]
}

fn chart(activity: Activity, most: u64) -> AnyView {
    let bar = |(label, count): (&'static str, u64)| {
        let width = format!("--share:{}%", count.saturating_mul(100).div_ceil(most));
        view! { <dt>{label}</dt> <dd style=width>{format::count(count)}</dd> }
    };
    let unknown = (activity.exports_of_unknown_size > 0).then(|| {
        let exports = format::counted(activity.exports_of_unknown_size, "export");
        view! { <p class="hint">{format!("And {exports} of unknown size")}</p> }
    });
    view! { <dl class="bars">{bars(activity).map(bar).collect_view()}</dl> {unknown} }.into_any()
}

#[component]
fn Decision(row: Memo<ReviewedMember>) -> impl IntoView {
    let blocked = Signal::derive(move || row.get().member.revoke_blocked);
    let keep = move || view! { <KeepDialog member=row.get().member /> };
    let revoke = move || {
        let member = row.get().member;
        view! { <RevokeDialog only_if=Facts::of_member(&member) person=member.person /> }
    };
    let kept = move || {
        let by = format!("By {}", row.get().kept?.by);
        Some(view! { <p class="hint">{typed(by)}</p> })
    };
    view! {
        <span class="actions end">
            <Show when=move || row.read().kept.is_none() fallback=|| badge(Tone::Good, "Kept")>
                <DialogButton label="Keep" blocked changes=Topic::Team dialog=keep />
            </Show>
            <DialogButton label="Revoke" tone=Tone::Warning blocked changes=Topic::Team dialog=revoke />
        </span>
        {kept}
    }
}
