//! The tab of accounts that probably belong to the same person, and the way to ban them together.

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

/// The ids of the accounts that the viewer has taken out of a bulk action.
type Unticked = RwSignal<Vec<String>>;

#[component]
pub fn RelatedTab(id: String) -> impl IntoView {
    let viewer: Viewer = shared();
    let id = StoredValue::new(id);
    let read = LiveRead::new(move || api::list_related(id.get_value()))
        .following(&[Topic::Users], Some(&id.get_value()));
    let unticked = Unticked::default();
    let dialog = move || {
        let mut ids = read
            .with(|found| {
                Vec::from_iter(found.accounts.iter().map(|one| one.user.person.id.clone()))
            })
            .unwrap_or_default();
        ids.retain(|id| !unticked.read().contains(id));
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
                {read.show(3, move |found| (move || accounts(found.get(), unticked)).into_any())}
            </Panel>
        }
        .into_any()
    })
}

fn accounts(found: RelatedAccounts, unticked: Unticked) -> AnyView {
    if found.accounts.is_empty() {
        let text = "Nobody else has this user’s mailbox or phone number.";
        return view! { <EmptyState icon=LuUsersRound title="No related accounts" text /> }
            .into_any();
    }
    let items = found.accounts.into_iter().map(|one| account(one, unticked));
    let more = found
        .is_capped
        .then(|| nothing("There may be more. Search the users to find them all."));
    view! { {list_or(items.collect(), "")} {more} }.into_any()
}

fn account(account: RelatedAccount, unticked: Unticked) -> AnyView {
    let RelatedAccount {
        user,
        shared,
        is_proven,
    } = account;
    let id = user.person.id.clone();
    let is_ticked = !unticked.read_untracked().contains(&id);
    let toggle = move |event| {
        unticked.write().retain(|other| *other != id);
        if !event_target_checked(&event) {
            unticked.write().push(id.clone());
        }
    };
    let subject = view! {
        <span class="person">
            <input type="checkbox" aria-label=format!("Include {}", shared.join(", ")) checked=is_ticked on:change=toggle />
            {person_link(&user.person, Some(typed(shared.join(", "))))}
        </span>
    };
    let doubt = (!is_proven).then(|| {
        view! { <span title="One of the two has not verified it, and anyone can add an address or number that is not theirs.">{badge(Tone::Neutral, "Unproven")}</span> }
    });
    let aside = view! { {doubt} {status_badges(&user)} <span class="wide-only">{time(user.created.clone())}</span> };
    list_item(subject.into_any(), aside.into_any())
}
