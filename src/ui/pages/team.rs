use icondata_lu::{LuTriangleAlert, LuUserPlus};
use leptos::prelude::*;
use leptos_router::NavigateOptions;
use leptos_router::hooks::use_navigate;

use super::prompts;
use crate::api;
use crate::model::{Member, OutsideChange, Team, Topic};
use crate::ui::components::{
    Button, Confirmations, Icon, PageHeading, Panel, Subject, Tone, badge, cells, email_line,
    headings, keyed, list, list_item, muted, person_link, reactive, table, time, time_or_never,
    two_lines, typed, when,
};
use crate::ui::erase::Erase;
use crate::ui::state::{LiveRead, Params, shared};
use crate::ui::{format, paths};

#[component]
pub fn TeamPage() -> impl IntoView {
    let read = LiveRead::new(api::get_team)
        .deciding_status()
        .following(&[Topic::Team], None);
    let confirmations: Confirmations = shared();
    let add_member = move |()| {
        confirmations.ask(prompts::ADD_MEMBER, Subject::Asked, move |answers| {
            read.writing(api::add_staff_member(answers.identifier, answers.reason))
        });
    };

    let (params, navigate) = (Params::of_this_page(), use_navigate());
    Effect::new(move || {
        if params.get("add") == "1" {
            add_member(());
            // So that a reload or Back does not open it again.
            navigate(
                paths::TEAM,
                NavigateOptions {
                    replace: true,
                    ..Default::default()
                },
            );
        }
    });

    let body = move |team| {
        view! {
            <Members team read />
            <OutsideChanges team />
        }
        .erased()
    };
    view! {
        <PageHeading title="Team" lead="Who can use this dashboard, and on whose word.">
            <Button
                label="Add staff member"
                icon=LuUserPlus
                tone=Tone::Warning
                on_press=add_member
            />
        </PageHeading>
        {read.show(5, body)}
    }
    .erased()
}

#[component]
fn Members(team: Memo<Team>, read: LiveRead<Team>) -> impl IntoView {
    let warning = move || {
        let refused = team
            .read()
            .members
            .iter()
            .filter(|member| member.problem.is_some())
            .count();
        let banner = (refused > 0).then(|| {
            view! {
                <div class="banner" data-tone="warning">
                    <Icon icon=LuTriangleAlert />
                    <p>
                        {format!(
                            "The staff flag is set on {} that the access rule refuses. ",
                            format::counted(refused as u64, "account"),
                        )} "Revoke it unless it is meant to take effect later."
                    </p>
                </div>
            }
        });
        banner.erased()
    };
    let rule = move || {
        format!(
            "Access takes the staff flag and a verified primary email at {}.",
            team.read().staff_domains.join(" or ")
        )
    };
    let rows = keyed(
        move || team.read().members.clone(),
        |member| member.person.id.clone(),
        move |member| row(member, read),
    );
    let columns = headings(&[
        "Member",
        "Access",
        "Granted",
        "Reason",
        "Last seen",
        "Actions",
    ]);
    view! {
        {reactive(warning)}
        <div>
            <div class="panel">
                {table(
                    "Staff members",
                    "team-table",
                    columns,
                    view! { <tbody>{rows}</tbody> }.erased(),
                )}
            </div>
            <p class="hint footnote">{rule}</p>
        </div>
    }
    .erased()
}

fn row(member: Member, read: LiveRead<Team>) -> AnyView {
    let confirmations: Confirmations = shared();
    let person = member.person.clone();
    let revoke = move |()| {
        let id = person.id.clone();
        confirmations.ask(
            prompts::REVOKE,
            Subject::Known(person.clone()),
            move |answers| read.writing(api::revoke_staff_access(id.clone(), answers.reason)),
        );
    };
    let access = match member.problem {
        Some(problem) => two_lines(badge(Tone::Warning, "Refused"), Some(typed(problem))),
        None => badge(Tone::Good, "Admitted"),
    };
    let (granted, reason) = match member.grant {
        Some(grant) => (
            two_lines(typed(format::actor(&grant.by)), Some(time(grant.time))),
            grant.reason,
        ),
        None => (muted("Set at Clerk"), None),
    };
    let clamped = |text: String| {
        view! {
            <bdi class="clamped" title=text.clone()>
                {text.clone()}
            </bdi>
        }
    };
    let blocked = Signal::stored(member.revoke_blocked);
    let cells = cells(vec![
        person_link(&member.person, email_line(&member.person)),
        access,
        granted,
        reason.map(clamped).erased(),
        time_or_never(member.last_seen),
        view! { <Button label="Revoke" tone=Tone::Warning blocked on_press=revoke /> }.erased(),
    ]);
    view! { <tr>{cells}</tr> }.erased()
}

#[component]
fn OutsideChanges(team: Memo<Team>) -> impl IntoView {
    let item = |change: OutsideChange| {
        let what = badge(
            Tone::Warning,
            if change.granted {
                "Flag set"
            } else {
                "Flag cleared"
            },
        );
        list_item(
            person_link(&change.person, email_line(&change.person)),
            view! {
                {what}
                {time(change.time)}
            }
            .erased(),
        )
    };
    let key = |change: &OutsideChange| format!("{}{}", change.person.id, change.time.unix_ms);
    when(
        move || !team.read().outside_changes.is_empty(),
        move || {
            view! {
                <Panel
                    title="Changed outside Staffroom"
                    hint="These flags were changed at Clerk, so no name or reason is on record."
                >
                    {list(keyed(move || team.read().outside_changes.clone(), key, item))}
                </Panel>
            }
            .erased()
        },
    )
}
