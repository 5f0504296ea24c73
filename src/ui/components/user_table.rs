use icondata_lu::{LuArrowDown, LuArrowUp};
use leptos::prelude::*;
use leptos_router::hooks::use_navigate;

use super::{
    Icon, activity_day, cells, headings, keyed, muted, person_link, reactive, status_badges, table,
    tag_link, time, typed,
};
use crate::model::{Sort, UserList, UserRow};
use crate::ui::erase::Erase;
use crate::ui::state::Params;
use crate::ui::{browser, paths};

const TAGS_SHOWN: usize = 2;

#[component]
pub fn UserTable(list: Memo<UserList>, params: Params) -> impl IntoView {
    let columns = vec![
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
        row,
    );
    table(
        "Users",
        "user-table",
        columns.erased(),
        view! { <tbody>{rows}</tbody> }.erased(),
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
        .erased()
    })
}

fn row(user: UserRow) -> AnyView {
    let (navigate, address) = (use_navigate(), paths::user(&user.person.id));
    // The name is the link; for a mouse, so is the rest of the row.
    let open = move |event: leptos::ev::MouseEvent| {
        if browser::is_row_click(&event) {
            navigate(&address, Default::default());
        }
    };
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
    view! { <tr on:click=open>{cells}</tr> }.erased()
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
    view! { <span class="badges">{shown}</span> }.erased()
}
