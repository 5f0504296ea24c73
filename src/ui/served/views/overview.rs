use leptos::prelude::*;

use super::audit_log_table::{action_label, actor_label, outcome_badge, target_link};
use super::sign_up_chart::SignUpChart;
use super::stat_card::StatCard;
use crate::ui::components::{
    Panel, email_line, link, list_item, list_or, muted, person_link, time, two_lines, typed,
};
use crate::ui::{format, paths};
use staffroom_model::{AuditRow, Outcome, Overview, ProfileUpdate, Status, UserRow};

pub fn view(overview: Overview) -> AnyView {
    let total = overview.sign_ups.iter().map(|day| day.count).sum();
    let total = muted(format!("{} in the last 90 days", format::count(total)));
    let figures = figures(&overview);
    let newest = overview.newest_users.into_iter().map(sign_up).collect();
    let actions = overview
        .staff_actions
        .into_iter()
        .map(staff_action)
        .collect();
    let updates = overview
        .profile_updates
        .into_iter()
        .map(profile_update)
        .collect();
    view! {
        {figures}
        <Panel title="Sign-ups" action=total>
            <SignUpChart days=overview.sign_ups />
        </Panel>
        <div class="feeds">
            <Panel title="Newest users" action=link(paths::USERS.to_owned(), "All users")>
                {list_or(newest, "Nobody has signed up yet.")}
            </Panel>
            <Panel title="Staff actions" action=link(paths::AUDIT_LOG.to_owned(), "All entries")>
                {list_or(actions, "Bans, grants, notes and edits will show here.")}
            </Panel>
            <Panel title="Profile updates">
                {list_or(updates, "Changes to users’ accounts will show here.")}
            </Panel>
        </div>
    }
    .into_any()
}

fn figures(overview: &Overview) -> AnyView {
    let card = |label, filter, value| view! { <StatCard label filter value /> };
    let mut cards = vec![card("Total users", ("", ""), overview.total)];
    for (period, count) in &overview.active {
        cards.push(card(period.label(), ("active", period.name()), *count));
    }
    cards.push(card(
        "Staff",
        ("status", Status::Staff.name()),
        overview.staff,
    ));
    for (period, count) in &overview.joined {
        cards.push(card(period.label(), ("joined", period.name()), *count));
    }
    view! {
        <section aria-label="Figures">
            <div class="stat-cards">{cards}</div>
            <p class="hint footnote">
                "Clerk reports activity by the day, in UTC. New users are counted in your zone."
            </p>
        </section>
    }
    .into_any()
}

fn sign_up(user: UserRow) -> AnyView {
    list_item(
        person_link(&user.person, email_line(&user.person)),
        time(user.created),
    )
}

fn staff_action(entry: AuditRow) -> AnyView {
    let trouble = (entry.outcome != Outcome::Success).then(|| outcome_badge(entry.outcome));
    let what = view! { {action_label(&entry)} " " {trouble} };
    let target = target_link(&entry);
    let separator = target.is_some().then_some(" · ");
    let who = view! { {target} {separator} {typed(actor_label(&entry))} };
    list_item(
        two_lines(what.into_any(), Some(who.into_any())),
        time(entry.time),
    )
}

fn profile_update(update: ProfileUpdate) -> AnyView {
    let fields = typed(format!("Changed {}", update.fields.join(", ")));
    list_item(person_link(&update.person, Some(fields)), time(update.time))
}
