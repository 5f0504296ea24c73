use icondata_lu::LuTriangleAlert;
use leptos::prelude::*;

use super::{actor, ask_button, clamped, keyed_table};
use crate::ui::components::{
    Panel, Subject, Tone, badge, banner, email_line, list_item, list_or, muted, person_link,
    prompts, time, time_or_never, two_lines, typed,
};
use crate::ui::format;
use staffroom_model::{Facts, Member, OutsideChange, Team};

const COLUMNS: &[&str] = &[
    "Member",
    "Role",
    "Granted",
    "Reason",
    "Last seen",
    "Actions",
];

pub fn view(team: Team) -> AnyView {
    let refused = team
        .members
        .iter()
        .filter(|member| member.problem.is_some())
        .count();
    let warning = (refused > 0).then(|| {
        let text = format!(
            "The staff flag is set on {} that the access rule refuses. \
             Revoke it unless it is meant to take effect later.",
            format::counted(refused as u64, "account"),
        );
        banner(
            Tone::Warning,
            LuTriangleAlert,
            text.into_any(),
            ().into_any(),
        )
    });
    let rule = format!(
        "Access takes the staff flag and a verified primary email at {}.",
        team.staff_domains.join(" or ")
    );
    let members = keyed_table(
        "Staff members",
        "team-table",
        COLUMNS,
        team.members.into_iter().map(row),
    );
    let changes: Vec<_> = team
        .outside_changes
        .into_iter()
        .map(outside_change)
        .collect();
    let changes = (!changes.is_empty()).then(|| {
        view! {
            <Panel
                title="Changed outside Staffroom"
                hint="These flags were changed at Clerk, so no name or reason is on record."
            >
                {list_or(changes, "")}
            </Panel>
        }
    });
    view! {
        {warning}
        <div data-key="members">
            <div class="panel">{members}</div>
            <p class="hint footnote">{rule}</p>
        </div>
        {changes}
    }
    .into_any()
}

fn row(member: Member) -> (String, Vec<AnyView>) {
    let shown = Facts::of_member(&member);
    let access = match member.problem {
        Some(problem) => two_lines(badge(Tone::Warning, "Refused"), Some(typed(problem))),
        None => {
            let end = member
                .access_ends
                .map(|end| typed(format!("Until {}", format::to_the_minute(&end))));
            two_lines(badge(Tone::Good, member.role.label()), end)
        }
    };
    let (granted, reason) = match member.grant {
        Some(grant) => (
            two_lines(typed(actor(&grant.by)), Some(time(grant.time))),
            grant.reason,
        ),
        None => (muted("Set at Clerk"), None),
    };
    let subject = |values| Subject::user(member.person.clone(), values).only_if(&shown);
    let (role, blocked) = ([("role", member.role.name())], member.revoke_blocked);
    let actions = view! {
        <span class="actions end">
            {ask_button("Change", &prompts::CHANGE_ROLE, subject(&role), blocked.clone())}
            {ask_button("Revoke", &prompts::REVOKE, subject(&[]), blocked)}
        </span>
    };
    let cells = vec![
        person_link(&member.person, email_line(&member.person)),
        access,
        granted,
        reason.map(clamped).into_any(),
        time_or_never(member.last_seen),
        actions.into_any(),
    ];
    (member.person.id, cells)
}

fn outside_change(change: OutsideChange) -> AnyView {
    let what = if change.granted {
        "Flag set"
    } else {
        "Flag cleared"
    };
    let aside = vec![badge(Tone::Warning, what), time(change.time)];
    list_item(
        person_link(&change.person, email_line(&change.person)),
        aside.into_any(),
    )
}
