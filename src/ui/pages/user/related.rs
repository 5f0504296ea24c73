//! The tab of accounts that probably belong to the same person, and the way to ban them together.

use std::collections::HashMap;

use icondata_lu::LuUsersRound;
use leptos::prelude::*;

use crate::api;
use crate::ui::components::{
    DialogButton, EmptyState, Panel, Tone, badge, list_item, list_or, nothing, person_link,
    status_badges, time, typed,
};
use crate::ui::format;
use crate::ui::hooks::{LiveRead, Viewer, shared};
use crate::ui::pages::bulk::{BulkTargets, PreviewDialog};
use staffroom_model::{Action, RelatedAccount, RelatedAccounts, Topic};

/// The ticks that the viewer has changed, by user id.
type Ticks = RwSignal<HashMap<String, bool>>;

/// An unproven account starts unticked, as a spammer can name a real customer's address.
fn is_ticked(account: &RelatedAccount, ticks: Ticks) -> bool {
    let chosen = ticks.read_untracked().get(&account.user.person.id).copied();
    chosen.unwrap_or(account.is_proven)
}

#[component]
pub fn RelatedTab(id: String) -> impl IntoView {
    let viewer: Viewer = shared();
    let id = StoredValue::new(id);
    let read = LiveRead::new(move || api::list_related(id.get_value()))
        .following(&[Topic::Users], Some(&id.get_value()));
    let ticks = Ticks::default();
    let dialog = move || {
        let mut accounts = read
            .with(|found| found.accounts.clone())
            .unwrap_or_default();
        accounts.retain(|account| is_ticked(account, ticks));
        let mut ids: Vec<String> = accounts.into_iter().map(|one| one.user.person.id).collect();
        let summary = format!(
            "This user and {}",
            format::counted(ids.len() as u64, "related account")
        );
        ids.insert(0, id.get_value());
        view! { <PreviewDialog targets=BulkTargets::Ids(ids) summary /> }
    };
    read.once_answered(move || {
        let ban = view! {
            <Show when=move || read.with(|found| !found.accounts.is_empty()) == Some(true)>
                <DialogButton label="Ban in bulk" tone=Tone::Warning blocked=viewer.why_not(Action::PreviewBulk) changes=Topic::Bulk dialog />
            </Show>
        };
        view! {
            <Panel title="Related accounts" hint="One mailbox in another spelling, or a shared phone number." action=ban.into_any()>
                {read.show(3, move |found| (move || accounts(found.get(), ticks)).into_any())}
            </Panel>
        }
        .into_any()
    })
}

fn accounts(found: RelatedAccounts, ticks: Ticks) -> AnyView {
    if found.accounts.is_empty() {
        let text = "Nobody else has this user’s mailbox or phone number.";
        return view! { <EmptyState icon=LuUsersRound title="No related accounts" text /> }
            .into_any();
    }
    let items = found.accounts.into_iter().map(|one| account(one, ticks));
    let more = found
        .is_capped
        .then(|| nothing("There may be more. Search the users to find them all."));
    view! { {list_or(items.collect(), "")} {more} }.into_any()
}

fn account(account: RelatedAccount, ticks: Ticks) -> AnyView {
    let is_ticked = is_ticked(&account, ticks);
    let RelatedAccount {
        user,
        shared,
        is_proven,
    } = account;
    let shared = shared.join(", ");
    let id = user.person.id.clone();
    let toggle = move |event| {
        _ = ticks
            .write()
            .insert(id.clone(), event_target_checked(&event))
    };
    let subject = view! {
        <span class="person">
            <input type="checkbox" aria-label=format!("Include {shared}") checked=is_ticked on:change=toggle />
            {person_link(&user.person, (shared != user.person.label()).then(|| typed(&shared)))}
        </span>
    };
    let doubt = (!is_proven).then(|| {
        view! { <span title="One of the two has not verified it, and anyone can add an address or number that is not theirs.">{badge(Tone::Neutral, "Unproven")}</span> }
    });
    let aside = view! { {doubt} {status_badges(&user)} <span class="wide-only">"Joined " {time(user.created.clone())}</span> };
    list_item(subject.into_any(), aside.into_any())
}
