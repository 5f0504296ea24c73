use leptos::prelude::*;

use super::Shown;
use super::notes::Notes;
use super::tags::Tags;
use crate::api;
use crate::ui::components::{
    Fact, Panel, Tone, activity_day, badge, code, fact, facts, list_item, list_or, muted, reactive,
    time, time_or_never, typed, when,
};
use crate::ui::format;
use crate::ui::hooks::LiveRead;
use staffroom_model::{ConnectedAccount, Identifier, Membership, UserDetail};

#[component]
pub(super) fn ProfileTab(user: Shown) -> impl IntoView {
    let detail = user.detail;
    let identifiers = move || {
        let detail = detail.read();
        let items = detail.emails.iter().chain(&detail.phones).map(identifier);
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
                <Panel title="Emails and phones">{reactive(identifiers)}</Panel>
                <Panel title="Account">{facts(move || account_facts(detail.get()))}</Panel>
                <Panel title="Connected accounts">{reactive(accounts)}</Panel>
                <Organizations id=user.id() />
            </div>
            <div class="stack">
                <Tags user />
                <Notes user />
            </div>
        </div>
    }
    .into_any()
}

fn identifier(identifier: &Identifier) -> AnyView {
    let primary = identifier.primary.then(|| badge(Tone::Accent, "Primary"));
    let verification = if identifier.verified {
        badge(Tone::Good, "Verified")
    } else {
        badge(Tone::Neutral, "Unverified")
    };
    list_item(
        typed(&identifier.value),
        view! {
            {primary}
            {verification}
        }
        .into_any(),
    )
}

fn connected_account(account: &ConnectedAccount) -> AnyView {
    let service = match account.service() {
        "github" => "GitHub".to_owned(),
        "gitlab" => "GitLab".to_owned(),
        "saml" | "saml_custom" => "SAML".to_owned(),
        "oidc_custom" => "OIDC".to_owned(),
        other => format::humanized(
            other
                .trim_start_matches("saml_")
                .trim_start_matches("oidc_"),
        ),
    };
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
        Some(until) if detail.row.locked => typed(format!("Locked until {}", until.exact)),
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

#[component]
fn Organizations(id: String) -> impl IntoView {
    let read = LiveRead::new(move || api::list_memberships(id.clone()));
    let body = |memberships: Memo<Option<Vec<Membership>>>| {
        let item = |one: Membership| {
            list_item(typed(one.organization), typed(format::humanized(&one.role)))
        };
        reactive(move || {
            list_or(
                memberships.get().into_iter().flatten().map(item).collect(),
                "Not a member of any.",
            )
        })
    };
    read.once_answered(move || {
        let is_switched_off = move || read.with(Option::is_none).unwrap_or(false);
        when(
            move || !is_switched_off(),
            move || view! { <Panel title="Organisations">{read.show(1, body)}</Panel> }.into_any(),
        )
    })
}
