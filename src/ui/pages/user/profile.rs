//! The profile tab: identifiers and account facts, beside the tags and notes.

use leptos::prelude::*;

use super::PageUser;
use super::edits::{EditProfileButton, RemoveIdentifierButton};
use super::notes::Notes;
use super::organizations::Organizations;
use super::sign_in::SignIn;
use super::tags::Tags;
use crate::ui::components::{
    Fact, Panel, Tone, activity_day, badge, code, fact, facts, list_item, list_or, muted, time,
    time_or_never, typed,
};
use crate::ui::format;
use crate::ui::hooks::Params;
use staffroom_model::{ConnectedAccount, Identifier, UserDetail};

#[component]
pub fn ProfileTab(user: PageUser, params: Params) -> impl IntoView {
    let detail = user.detail;
    let identifiers = move || {
        let detail = detail.read();
        let items = detail
            .emails
            .iter()
            .chain(&detail.phones)
            .map(|one| identifier(user, one));
        list_or(items.collect(), "No email address or phone number.")
    };
    let accounts = move || {
        list_or(
            detail
                .read()
                .connected_accounts
                .iter()
                .map(connected_account)
                .collect(),
            "None connected.",
        )
    };
    view! {
        <div class="columns">
            <div class="stack">
                <SignIn user params />
                <Panel title="Emails and phones">{identifiers}</Panel>
                <Panel title="Account" action=view! { <EditProfileButton user /> }.into_any()>
                    {facts(move || account_facts(detail.get()))}
                </Panel>
                <Panel title="Connected accounts">{accounts}</Panel>
                <Organizations id=user.id() params />
            </div>
            <div class="stack">
                <Tags user />
                <Notes user params />
            </div>
        </div>
    }
    .into_any()
}

fn identifier(user: PageUser, identifier: &Identifier) -> AnyView {
    let primary = identifier.primary.then(|| badge(Tone::Accent, "Primary"));
    let verification = if identifier.verified {
        badge(Tone::Good, "Verified")
    } else {
        badge(Tone::Neutral, "Unverified")
    };
    let value = identifier.value.clone();
    let remove = (!identifier.primary).then(|| view! { <RemoveIdentifierButton user value /> });
    list_item(
        typed(&identifier.value),
        view! { {primary} {verification} {remove} }.into_any(),
    )
}

fn connected_account(account: &ConnectedAccount) -> AnyView {
    let service = format::provider(account.service());
    let provider = match account.detail() {
        Some(detail) => format!("{service} {}", detail.label()),
        None => service,
    };
    list_item(
        typed(provider),
        account.account.as_ref().map(typed).into_any(),
    )
}

fn account_facts(detail: UserDetail) -> Vec<Fact> {
    let either = |is_so, yes, no| if is_so { typed(yes) } else { muted(no) };
    let lock = match detail.locked_until {
        Some(until) if detail.row.locked => {
            typed(format!("Locked until {}", format::to_the_minute(&until)))
        }
        _ => either(detail.row.locked, "Locked", "Not locked"),
    };
    let staff = match (detail.row.staff, detail.flagged) {
        (false, true) => typed("Holds the flag, but the access rule refuses them"),
        (is_staff, _) => either(is_staff, "Yes", "No"),
    };
    vec![
        fact(
            "Username",
            detail.row.username.map_or_else(|| muted("None"), typed),
        ),
        fact(
            "External ID",
            detail.external_id.map_or_else(|| muted("None"), code),
        ),
        fact("Password", either(detail.has_password, "Set", "Not set")),
        fact("Two-factor", either(detail.two_factor, "On", "Off")),
        fact("Lock", lock),
        fact("Staff access", staff),
        fact("Joined", time(detail.row.created)),
        fact("Last sign-in", time_or_never(detail.last_sign_in)),
        fact("Last active", activity_day(detail.row.last_active_day)),
        fact("Updated", time(detail.updated)),
    ]
}
