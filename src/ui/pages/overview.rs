use icondata_lu::{LuScrollText, LuSearch, LuUserPlus};
use leptos::prelude::*;

use crate::api;
use crate::model::{AuditRow, Outcome, Overview, ProfileUpdate, Status, Topic, UserRow};
use crate::ui::components::{
    LinkButton, PageHeading, Panel, SignUpChart, StatCard, action_label, actor_label, email_line,
    keyed, link, list, list_item, muted, nothing, outcome_badge, person_link, reactive,
    target_link, time, two_lines, typed, when,
};
use crate::ui::erase::Erase;
use crate::ui::state::LiveRead;
use crate::ui::{format, paths};

#[component]
pub fn OverviewPage() -> impl IntoView {
    let read = LiveRead::new(api::get_overview)
        .deciding_status()
        .following(&[Topic::Users, Topic::Actions, Topic::Team], None);
    let body = |overview| {
        view! {
            <Figures overview />
            <SignUps overview />
            <Feeds overview />
        }
        .erased()
    };
    view! {
        <PageHeading title="Overview" lead="Your users, and what has happened lately.">
            <LinkButton href=paths::USERS label="Search users" icon=LuSearch />
            <LinkButton href=paths::AUDIT_LOG label="View audit log" icon=LuScrollText />
            <LinkButton
                href=paths::with_query(paths::TEAM, &[("add", "1")])
                label="Add staff member"
                icon=LuUserPlus
            />
        </PageHeading>
        {read.show(12, body)}
    }
    .erased()
}

#[component]
fn Figures(overview: Memo<Overview>) -> impl IntoView {
    let card =
        move |label, filter: (&str, &str), figure: Box<dyn Fn(&Overview) -> u64 + Send + Sync>| {
            let href = paths::with_query(paths::USERS, &[filter]);
            view! { <StatCard label href value=Signal::derive(move || figure(&overview.read())) /> }
        };
    let first = overview.read_untracked().clone();
    let mut cards = vec![card("Total users", ("", ""), Box::new(|all| all.total))];
    cards.extend(first.active.into_iter().map(|(period, _)| {
        card(
            period.label(),
            ("active", period.name()),
            Box::new(move |all| figure_for(&all.active, period)),
        )
    }));
    cards.push(card(
        "Staff",
        ("status", Status::Staff.name()),
        Box::new(|all| all.staff),
    ));
    cards.extend(first.joined.into_iter().map(|(period, _)| {
        card(
            period.label(),
            ("joined", period.name()),
            Box::new(move |all| figure_for(&all.joined, period)),
        )
    }));
    view! {
        <section aria-label="Figures">
            <div class="stat-cards">{cards}</div>
            <p class="hint footnote">
                "Clerk reports activity by the day, in UTC. New users are counted in your zone."
            </p>
        </section>
    }
    .erased()
}

fn figure_for<P: PartialEq>(figures: &[(P, u64)], period: P) -> u64 {
    let found = figures.iter().find(|(other, _)| *other == period);
    found.map_or(0, |(_, figure)| *figure)
}

#[component]
fn SignUps(overview: Memo<Overview>) -> impl IntoView {
    let days = Memo::new(move |_| overview.read().sign_ups.clone());
    let total = reactive(move || {
        let total = days.read().iter().map(|day| day.count).sum();
        muted(format!("{} in the last 90 days", format::count(total)))
    });
    view! {
        <Panel title="Sign-ups" action=total>
            {reactive(move || view! { <SignUpChart days=days.get() /> }.erased())}
        </Panel>
    }
}

#[component]
fn Feeds(overview: Memo<Overview>) -> impl IntoView {
    let newest = keyed(
        move || overview.read().newest_users.clone(),
        |user| user.person.id.clone(),
        sign_up,
    );
    let actions = keyed(
        move || overview.read().staff_actions.clone(),
        |entry| entry.seq.to_string(),
        staff_action,
    );
    let updates = keyed(
        move || overview.read().profile_updates.clone(),
        |update| format!("{}{}", update.person.id, update.time.unix_ms),
        profile_update,
    );
    view! {
        <div class="feeds">
            <Panel title="Newest users" action=link(paths::USERS.to_owned(), "All users")>
                {list(newest)}
                {when(
                    move || overview.read().newest_users.is_empty(),
                    || nothing("Nobody has signed up yet."),
                )}
            </Panel>
            <Panel title="Staff actions" action=link(paths::AUDIT_LOG.to_owned(), "All entries")>
                {list(actions)}
                {when(
                    move || overview.read().staff_actions.is_empty(),
                    || nothing("Bans, grants, notes and edits will show here."),
                )}
            </Panel>
            <Panel title="Profile updates">
                {list(updates)}
                {when(
                    move || overview.read().profile_updates.is_empty(),
                    || nothing("Changes to users’ accounts will show here."),
                )}
            </Panel>
        </div>
    }
    .erased()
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
    let target = entry.target.as_ref().map(target_link);
    let separator = target.is_some().then_some(" · ");
    let who = view! { {target} {separator} {typed(actor_label(&entry))} };
    list_item(
        two_lines(what.erased(), Some(who.erased())),
        time(entry.time),
    )
}

fn profile_update(update: ProfileUpdate) -> AnyView {
    let fields = typed(format!("Changed {}", update.fields.join(", ")));
    list_item(person_link(&update.person, Some(fields)), time(update.time))
}
