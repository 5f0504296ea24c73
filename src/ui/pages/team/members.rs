//! The table of staff members, and the flags that were changed at Clerk.

use icondata_lu::LuTriangleAlert;
use leptos::prelude::*;

use super::dialogs::{ChangeRoleDialog, RevokeDialog};
use crate::ui::components::{
    DialogButton, Panel, PersonLink, Tone, badge, banner, email_line, keyed, keyed_table,
    list_item, muted, person_link, reason_cell, time, time_or_never, two_lines, typed,
};
use crate::ui::format;
use staffroom_model::{Facts, Member, OutsideChange, Team, Topic};

const COLUMNS: &[&str] = &[
    "Member",
    "Role",
    "Granted",
    "Reason",
    "Last seen",
    "Actions",
];

#[component]
pub fn TeamView(#[prop(into)] team: Signal<Team>) -> impl IntoView {
    let refused = Memo::new(move |_| {
        let is_refused = |member: &&Member| member.problem.is_some();
        team.read().members.iter().filter(is_refused).count() as u64
    });
    let members = keyed_table(
        "Staff members",
        "team-table",
        COLUMNS,
        move || team.read().members.clone(),
        |member| member.person.id.clone(),
        member_cells,
    );
    let rule = move || {
        let domains = team.read().staff_domains.join(" or ");
        format!("Access takes the staff flag and a verified primary email at {domains}.")
    };
    let outside_changes = move || {
        keyed(
            move || team.read().outside_changes.clone(),
            |change| format!("{} {}", change.person.id, change.time.unix_ms),
            outside_change,
        )
    };
    view! {
        {move || refusal_warning(refused.get())}
        <div>
            <div class="panel">{members}</div>
            <p class="hint footnote">{rule}</p>
        </div>
        <Show when=move || !team.read().outside_changes.is_empty()>
            <Panel
                title="Changed outside Staffroom"
                hint="These flags were changed at Clerk, so no name or reason is on record."
            >
                <ul class="list">{outside_changes()}</ul>
            </Panel>
        </Show>
    }
    .into_any()
}

fn refusal_warning(accounts: u64) -> Option<AnyView> {
    let text = format!(
        "The staff flag is set on {} that the access rule refuses. \
         Revoke it unless it is meant to take effect later.",
        format::counted(accounts, "account"),
    );
    let aside = ().into_any();
    (accounts > 0).then(|| banner(Tone::Warning, LuTriangleAlert, text.into_any(), aside))
}

fn member_cells(member: Memo<Member>) -> Vec<AnyView> {
    let granted = move || match member.get().grant {
        Some(grant) => two_lines(typed(format::actor(&grant.by)), Some(time(grant.time))),
        None => muted("Set at Clerk"),
    };
    let reason = move || member.get().grant?.reason.map(reason_cell);
    vec![
        view! { <PersonLink person=move || Some(member.get().person) /> }.into_any(),
        (move || access(member.get())).into_any(),
        granted.into_any(),
        reason.into_any(),
        (move || time_or_never(member.get().last_seen)).into_any(),
        view! { <MemberActions member /> }.into_any(),
    ]
}

/// A member's role and its end, or why the gate refuses them.
pub fn access(member: Member) -> AnyView {
    if let Some(problem) = member.problem {
        return two_lines(badge(Tone::Warning, "Refused"), Some(typed(problem)));
    }
    let until = |end| typed(format!("Until {}", format::to_the_minute(&end)));
    let role = badge(Tone::Good, member.role.label());
    two_lines(role, member.access_ends.map(until))
}

#[component]
fn MemberActions(member: Memo<Member>) -> impl IntoView {
    let blocked = Signal::derive(move || member.get().revoke_blocked);
    let change = move || view! { <ChangeRoleDialog member=member.get() /> };
    let revoke = move || {
        view! { <RevokeDialog person=member.get().person only_if=member.with(Facts::of_member) /> }
    };
    view! {
        <span class="actions end">
            <DialogButton label="Change" tone=Tone::Warning blocked changes=Topic::Team dialog=change />
            <DialogButton label="Revoke" tone=Tone::Warning blocked changes=Topic::Team dialog=revoke />
        </span>
    }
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
