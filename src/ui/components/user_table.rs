use icondata_lu::{LuArrowDown, LuArrowUp};
use leptos::prelude::*;

use super::{
    Icon, activity_day, cells, headings, keyed, muted, person_link, reactive, status_badges, table,
    tag_link, time, typed,
};
use crate::ui::hooks::Params;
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
    let columns = vec![
        view! { <th scope="col" class="tick">{tick("Select all on this page".to_owned(), selection, Callback::new(move |()| shown()))}</th> }.into_any(),
        sortable(params, "Name", Sort::Name, Sort::NameReversed),
        sortable(params, "Email", Sort::Email, Sort::EmailReversed),
        headings(&["Status", "Tags"]),
        sortable(
            params,
            "Last active",
            Sort::RecentlyActive,
            Sort::LeastActive,
        ),
        sortable(params, "Joined", Sort::Newest, Sort::Oldest),
    ];
    let rows = keyed(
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
    reactive(move || {
        let current = Sort::from_name(&params.get("sort")).unwrap_or(Sort::Newest);
        let next = if current == first { second } else { first };
        let direction = [first, second].contains(&current).then(|| {
            if current.name().starts_with('-') {
                ("descending", LuArrowDown)
            } else {
                ("ascending", LuArrowUp)
            }
        });
        view! {
            <th scope="col" aria-sort=direction.map(|(name, _)| name)>
                <a href=params
                    .link_with(
                        "sort",
                        next.name(),
                    )>{label} {direction.map(|(_, icon)| view! { <Icon icon /> })}</a>
            </th>
        }
        .into_any()
    })
}

fn tick(label: String, selection: Selection, ids: Callback<(), Vec<String>>) -> AnyView {
    let is_ticked = move || ids.run(()).iter().all(|id| selection.read().contains(id));
    let toggle = move |event: leptos::ev::Event| {
        let ids = ids.run(());
        selection.update(|selected| {
            selected.retain(|id| !ids.contains(id));
            selected.extend(ids.into_iter().filter(|_| event_target_checked(&event)));
        });
    };
    view! { <input type="checkbox" aria-label=label prop:checked=is_ticked on:change=toggle /> }
        .into_any()
}

fn row(user: UserRow, selection: Selection) -> AnyView {
    let (id, label) = (
        user.person.id.clone(),
        format!("Select {}", user.person.label()),
    );
    let tick = tick(label, selection, Callback::new(move |()| vec![id.clone()]));
    let contact = [&user.person.email, &user.phone, &user.username];
    let contact = contact.into_iter().flatten().next();
    let cells = cells(vec![
        person_link(&user.person, None),
        contact.map_or_else(|| muted("No email"), typed),
        status_badges(&user),
        tags(&user.tags),
        activity_day(user.last_active_day),
        time(user.created),
    ]);
    view! { <tr><td class="tick">{tick}</td>{cells}</tr> }.into_any()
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
