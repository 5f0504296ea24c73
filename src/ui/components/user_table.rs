//! The list of users, with its sortable headings and tick boxes.

use icondata_lu::{LuArrowDown, LuArrowUp};
use leptos::prelude::*;

use super::{
    Icon, activity_day, headings, keyed_rows, muted, person_link, status_badges, table, tag_link,
    time, typed,
};
use crate::ui::hooks::{Params, Viewer, shared};
use staffroom_model::{Sort, UserList, UserRow};

const TAGS_SHOWN: usize = 2;

/// The ids of the ticked users. They stay ticked through searches and pages.
pub type Selection = RwSignal<Vec<String>>;

#[component]
pub fn UserTable(list: Memo<UserList>, params: Params, selection: Selection) -> impl IntoView {
    let shown = move || {
        list.read()
            .page
            .rows
            .iter()
            .map(|user| user.person.id.clone())
            .collect()
    };
    let viewer: Viewer = shared();
    let is_masked = Memo::new(move |_| viewer.with(|layout| layout.is_masked));
    let email_heading = move || {
        if is_masked.get() {
            headings(&["Email"])
        } else {
            sortable(params, "Email", Sort::Email, Sort::EmailReversed)
        }
    };
    let columns = vec![
        view! {
            <th scope="col" class="tick">
                <Tick label="Select all on this page" selection ids=Signal::derive(shown) />
            </th>
        }
        .into_any(),
        sortable(params, "Name", Sort::Name, Sort::NameReversed),
        email_heading.into_any(),
        headings(&["Status", "Tags"]),
        sortable(
            params,
            "Last active",
            Sort::RecentlyActive,
            Sort::LeastActive,
        ),
        sortable(params, "Joined", Sort::Newest, Sort::Oldest),
    ];
    let rows = keyed_rows(
        move || list.read().page.rows.clone(),
        |user| user.person.id.clone(),
        move |user| row(user, selection),
    );
    table(
        "Users",
        "user-table",
        columns.into_any(),
        view! { <tbody>{rows}</tbody> }.into_any(),
    )
}

/// A heading that sorts by `first`, and by `second` when clicked again.
fn sortable(params: Params, label: &'static str, first: Sort, second: Sort) -> AnyView {
    let current = move || Sort::from_name(&params.get("sort")).unwrap_or(Sort::Newest);
    let href = move || {
        let next = if current() == first { second } else { first };
        params.link_with("sort", next.name())
    };
    let direction = move || {
        let sort = Some(current()).filter(|sort| [first, second].contains(sort))?;
        Some(if sort.name().starts_with('-') {
            ("descending", LuArrowDown)
        } else {
            ("ascending", LuArrowUp)
        })
    };
    let arrow = move || direction().map(|(_, icon)| view! { <Icon icon /> });
    view! {
        <th scope="col" aria-sort=move || direction().map(|(name, _)| name)>
            <a href=href>{label} {arrow}</a>
        </th>
    }
    .into_any()
}

/// A box that adds `ids` to the selection, or takes them out.
#[component]
fn Tick(
    #[prop(into)] label: Signal<String>,
    selection: Selection,
    #[prop(into)] ids: Signal<Vec<String>>,
) -> impl IntoView {
    let is_ticked = move || ids.read().iter().all(|id| selection.read().contains(id));
    let toggle = move |event: leptos::ev::Event| {
        let ids = ids.get_untracked();
        selection.update(|selected| {
            selected.retain(|id| !ids.contains(id));
            selected.extend(ids.into_iter().filter(|_| event_target_checked(&event)));
        });
    };
    view! { <input type="checkbox" aria-label=label prop:checked=is_ticked on:change=toggle /> }
}

fn row(user: Memo<UserRow>, selection: Selection) -> AnyView {
    let person = Memo::new(move |_| user.read().person.clone());
    let label = Signal::derive(move || format!("Select {}", person.read().label()));
    let ids = vec![person.read_untracked().id.clone()];
    let contact = move || {
        let user = user.get();
        let contact = user.person.email.or(user.phone).or(user.username);
        contact.map_or_else(|| muted("No email"), typed)
    };
    view! {
        <tr>
            <td class="tick"><Tick label selection ids /></td>
            <td>{move || person_link(&person.read(), None)}</td>
            <td>{contact}</td>
            <td>{move || status_badges(&user.read())}</td>
            <td>{move || tags(&user.read().tags)}</td>
            <td>{move || activity_day(user.read().last_active_day.clone())}</td>
            <td>{move || time(user.read().created.clone())}</td>
        </tr>
    }
    .into_any()
}

fn tags(tags: &[String]) -> AnyView {
    let mut shown: Vec<_> = tags
        .iter()
        .take(TAGS_SHOWN)
        .map(|tag| tag_link(tag))
        .collect();
    if tags.len() > TAGS_SHOWN {
        shown.push(muted(format!("+{}", tags.len() - TAGS_SHOWN)));
    }
    view! { <span class="badges">{shown}</span> }.into_any()
}
