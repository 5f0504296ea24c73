//! The user list's search and filters.

use icondata_lu::LuSlidersHorizontal;
use leptos::prelude::*;

use crate::ui::components::{
    DateFilter, FilterForm, Filters, Icon, SearchFilter, SelectFilter, TextFilter, choices,
};
use crate::ui::hooks::{LiveRead, Params};
use staffroom_model::{ActiveWithin, JoinedWithin, Status, UserList, UserQuery};

const MORE_FILTERS: &[&str] = &[
    "joined_from",
    "joined_to",
    "active_from",
    "active_to",
    "domain",
    "meta_key",
    "meta_value",
];

#[component]
pub fn UserFilters(params: Params, read: LiveRead<UserList>) -> impl IntoView {
    let filters = Filters::new(params, UserQuery::FIELDS);
    let tags = Signal::derive(move || {
        let tags = read
            .with(|list| list.known_tags.clone())
            .unwrap_or_default();
        tags.into_iter()
            .map(|tag| (tag.clone(), tag))
            .collect::<Vec<_>>()
    });
    let statuses = choices(Status::ALL, Status::name, Status::label);
    let active = choices(ActiveWithin::ALL, ActiveWithin::name, ActiveWithin::label);
    let joined = choices(JoinedWithin::ALL, JoinedWithin::name, JoinedWithin::label);
    view! {
        <FilterForm filters label="Filter users">
            <SearchFilter filters name="q" label="Search users" placeholder="Name, email, username, phone or ID" />
            <SelectFilter filters name="status" label="Status" any="Any status" choices=statuses />
            <SelectFilter filters name="tag" label="Tag" any="Any tag" choices=tags />
            <SelectFilter filters name="active" label="Activity" any="Any activity" choices=active />
            <SelectFilter filters name="joined" label="Joined" any="Joined any time" choices=joined />
            <MoreFilters filters params />
            <input type="hidden" name="sort" value=move || params.get("sort") />
        </FilterForm>
    }
    .into_any()
}

/// CSS shows the fields while the `<details>` is open, so no script is needed.
#[component]
fn MoreFilters(filters: Filters, params: Params) -> impl IntoView {
    let is_used = Memo::new(move |_| params.any_of(MORE_FILTERS));
    // Emptying the last of these fields must not close them under the cursor.
    let has_been_used =
        Memo::new(move |before: Option<&bool>| is_used.get() || before == Some(&true));
    view! {
        <details open=move || has_been_used.get()>
            <summary class="button" class:chosen=move || is_used.get()>
                <Icon icon=LuSlidersHorizontal />
                "More filters"
            </summary>
        </details>
        <div class="more-filters">
            <DateFilter filters name="joined_from" label="Joined from" />
            <DateFilter filters name="joined_to" label="Joined until" />
            <DateFilter filters name="active_from" label="Last active from (UTC)" />
            <DateFilter filters name="active_to" label="Last active until (UTC)" />
            <TextFilter filters name="domain" label="Email domain" example="example.com" />
            <TextFilter filters name="meta_key" label="Public metadata key" example="billing.plan" />
            <TextFilter filters name="meta_value" label="Its value" example="Any" />
        </div>
    }
    .into_any()
}
