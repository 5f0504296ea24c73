use icondata_lu::{LuSearchX, LuUsers};
use leptos::prelude::*;

use crate::api;
use crate::model::{ActiveWithin, JoinedWithin, Status, Topic, UserList, UserQuery};
use crate::ui::components::{
    EmptyState, FilterForm, Filters, LinkButton, PageHeading, Pager, SearchFilter, SelectFilter,
    UserTable, choices, cursors, reactive, when,
};
use crate::ui::erase::Erase;
use crate::ui::state::{Hydrated, LiveRead, Params, shared};
use crate::ui::{browser, format, paths};

const FIELDS: &[&str] = &["q", "status", "tag", "active", "joined", "sort"];

#[component]
pub fn UsersPage() -> impl IntoView {
    let params = Params::of_this_page();
    let query = Memo::new(move |_| UserQuery {
        q: params.get("q"),
        status: params.get("status"),
        tag: params.get("tag"),
        active: params.get("active"),
        joined: params.get("joined"),
        sort: params.get("sort"),
        after: params.get("after"),
        before: params.get("before"),
    });
    let read = LiveRead::new(move || api::list_users(query.get()))
        .deciding_status()
        .following(&[Topic::Users], None);

    // Someone who comes here from another page is most likely about to search.
    let Hydrated(hydrated) = shared();
    if hydrated.get_untracked() {
        browser::once_mounted(|| browser::focus("main input[name=q]"));
    }

    read.once_answered(move || {
        view! {
            <PageHeading title="Users" lead="Everyone with an account at your Clerk instance." />
            <UserFilters params read />
            <div class="panel results" aria-busy=move || read.is_replacing().then_some("true")>
                {read.show(12, move |list| view! { <Results list params /> }.erased())}
            </div>
        }
        .erased()
    })
}

#[component]
fn UserFilters(params: Params, read: LiveRead<UserList>) -> impl IntoView {
    let filters = Filters::new(params, FIELDS);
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
            <SearchFilter
                filters
                name="q"
                label="Search users"
                placeholder="Name, email, username, phone or ID"
            />
            <SelectFilter filters name="status" label="Status" any="Any status" choices=statuses />
            <SelectFilter filters name="tag" label="Tag" any="Any tag" choices=tags />
            <SelectFilter
                filters
                name="active"
                label="Activity"
                any="Any activity"
                choices=active
            />
            <SelectFilter
                filters
                name="joined"
                label="Joined"
                any="Joined any time"
                choices=joined
            />
            <input type="hidden" name="sort" value=move || params.get("sort") />
        </FilterForm>
    }
    .erased()
}

#[component]
fn Results(list: Memo<UserList>, params: Params) -> impl IntoView {
    let is_empty = move || list.read().page.rows.is_empty();
    let total = move || match &*list.read() {
        list if list.total_is_capped => format!("{}+ users", format::count(list.total)),
        list => format::counted(list.total, "user"),
    };
    let empty_state = move || {
        if params.any_of(FIELDS) || params.any_of(&["after", "before"]) {
            view! {
                <EmptyState
                    icon=LuSearchX
                    title="No users match"
                    text="Try fewer words, or another filter."
                >
                    <LinkButton href=paths::USERS label="Show all users" />
                </EmptyState>
            }
            .erased()
        } else {
            let text = "They appear here as they sign up.";
            view! { <EmptyState icon=LuUsers title="No users yet" text /> }.erased()
        }
    };
    view! {
        {when(move || !is_empty(), move || view! { <UserTable list params /> }.erased())}
        {when(is_empty, move || reactive(empty_state))}
        <Pager params cursors=Memo::new(move |_| cursors(&list.read().page))>
            {total}
        </Pager>
    }
}
