//! A page of the user list, or what stands in for an empty one.

use icondata_lu::{LuSearchX, LuUsers};
use leptos::prelude::*;

use crate::ui::components::{
    EmptyState, LinkButton, Pager, Selection, UserTable, cursors, email_line, link, person_link,
};
use crate::ui::hooks::Params;
use crate::ui::{format, paths};
use staffroom_model::input::WIDEN;
use staffroom_model::{Person, UserList, UserQuery};

/// Such as "3 users" or "10,000+ users".
pub fn total(list: &UserList) -> String {
    if list.total_is_capped {
        format!("{}+ users", format::count(list.total))
    } else {
        format::counted(list.total, "user")
    }
}

#[component]
pub fn Results(list: Memo<UserList>, params: Params, selection: Selection) -> impl IntoView {
    let is_empty = move || list.read().page.rows.is_empty();
    let empty_state = move || {
        if params.any_of(UserQuery::FIELDS) || params.any_of(&["after", "before"]) {
            no_match(&list.read().near)
        } else {
            let text = "They appear here as they sign up.";
            view! { <EmptyState icon=LuUsers title="No users yet" text /> }.into_any()
        }
    };
    view! {
        <Show when=move || !is_empty() fallback=move || empty_state>
            <UserTable list params selection />
        </Show>
        <Pager params cursors=Memo::new(move |_| cursors(&list.read().page))>
            {move || total(&list.read())}
            {move || widening(params)}
        </Pager>
    }
}

/// For a search that is one whole address, the link between its owner alone and every address
/// that contains it.
fn widening(params: Params) -> AnyView {
    let q = params.get("q");
    let is_address = q.split_once('@').is_some_and(|(mailbox, domain)| {
        mailbox.ends_with(|c: char| !c.is_whitespace())
            && domain.contains('.')
            && !domain.contains('@')
    });
    let (q, label) = match q.strip_prefix(WIDEN) {
        Some(address) => (address.to_owned(), "Show only its owner"),
        None => (format!("{WIDEN}{q}"), "Include addresses that contain it"),
    };
    let offer = || view! { " · " {link(params.link_with("q", &q), label)} };
    is_address.then(offer).into_any()
}

fn no_match(near: &[Person]) -> AnyView {
    let item = |person: &Person| view! { <li>{person_link(person, email_line(person))}</li> };
    if near.is_empty() {
        return view! {
            <EmptyState icon=LuSearchX title="No users match" text="Try fewer words, or another filter.">
                <LinkButton href=paths::USERS label="Show all users" />
            </EmptyState>
        }
        .into_any();
    }
    let items = near.iter().map(item).collect_view();
    view! {
        <EmptyState icon=LuSearchX title="No users match" text="Did you mean one of these?">
            <ul class="list near" aria-label="Near matches">{items}</ul>
        </EmptyState>
    }
    .into_any()
}
