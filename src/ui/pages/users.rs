use icondata_lu::{LuBookmark, LuLayers, LuSearchX, LuSlidersHorizontal, LuUsers};
use leptos::prelude::*;

use crate::api;
use crate::ui::components::{
    Button, Confirmations, DateFilter, EmptyState, ExportButton, FilterForm, Filters, Icon,
    LinkButton, PageHeading, Pager, SearchFilter, SelectFilter, Selection, Subject, TextFilter,
    Tone, UserTable, choices, cursors, email_line, link, person_link, prompts, reactive, when,
};
use crate::ui::hooks::{Hydrated, LiveRead, Params, Viewer, shared};
use crate::ui::{browser, format, paths};
use staffroom_model::input::WIDEN;
use staffroom_model::{
    Action, ActiveWithin, Exportable, JoinedWithin, Person, Status, Topic, UserList, UserQuery,
};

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
pub fn UsersPage() -> impl IntoView {
    let params = Params::of_this_page();
    let query = Memo::new(move |_| UserQuery::read(&|name| params.get(name)));
    let read = LiveRead::new(move || api::list_users(query.get()))
        .deciding_status()
        .following(&[Topic::Users], None);
    let selection = Selection::default();

    // Someone who comes here from another page is most likely about to search.
    let Hydrated(hydrated) = shared();
    if hydrated.get_untracked() {
        browser::once_mounted(|| browser::focus("main input[name=q]"));
    }

    read.once_answered(move || {
        let selection_bar = move || view! { <SelectionBar selection /> }.into_any();
        view! {
            <PageHeading title="Users" lead="Everyone with an account at your Clerk instance.">
                <ListActions query=Memo::new(move |_| query.read().query_string()) read />
            </PageHeading>
            <UserFilters params read />
            <div class="panel results" aria-busy=move || read.is_replacing().then_some("true")>
                {read.show(12, move |list| view! { <Results list params selection /> }.into_any())}
            </div>
            {when(move || !selection.read().is_empty(), selection_bar)}
        }
        .into_any()
    })
}

#[component]
fn ListActions(query: Memo<String>, read: LiveRead<UserList>) -> impl IntoView {
    let (confirmations, viewer): (Confirmations, Viewer) = (shared(), shared());
    let save = move |()| {
        confirmations.ask(
            &prompts::SAVE_VIEW,
            Subject::with(&[("query", &query.get_untracked())]),
        );
    };
    let unfiltered = move || {
        query
            .read()
            .is_empty()
            .then(|| "Search, filter or sort the list first.".to_owned())
    };
    let act_on_all = move |()| {
        let subject = Subject::with(&[("filter", &format!("?{}", query.get_untracked()))]);
        let total = untrack(|| read.with(total)).unwrap_or_default();
        confirmations.ask(
            &prompts::PREVIEW_BULK,
            subject.summarised(format!("Everyone in this list: {total}")),
        );
    };
    view! {
        <Button label="Save view" icon=LuBookmark blocked=Signal::derive(unfiltered) on_press=save />
        <Button label="Act on all" icon=LuLayers blocked=viewer.why_not(Action::PreviewBulk) on_press=act_on_all />
        <ExportButton list=Exportable::Users query />
    }
}

#[component]
fn SelectionBar(selection: Selection) -> impl IntoView {
    let (confirmations, viewer): (Confirmations, Viewer) = (shared(), shared());
    let count = move || {
        format!(
            "{} selected",
            format::counted(selection.read().len() as u64, "user")
        )
    };
    let act = move |()| {
        let subject = Subject::with(&[("list", &selection.read_untracked().join("\n"))]);
        confirmations.ask(&prompts::PREVIEW_BULK, subject.summarised(untrack(count)));
    };
    view! {
        <section class="selection-bar actions" aria-label="Selection">
            <p role="status">{count}</p>
            <Button label="Deselect" on_press=move |()| selection.set(Vec::new()) />
            <Button label="Ban, unban or tag" tone=Tone::Accent solid=true blocked=viewer.why_not(Action::PreviewBulk) on_press=act />
        </section>
    }
}

#[component]
fn UserFilters(params: Params, read: LiveRead<UserList>) -> impl IntoView {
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
    // Emptying the last of them must not close them under the cursor.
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

fn total(list: &UserList) -> String {
    match list.total_is_capped {
        true => format!("{}+ users", format::count(list.total)),
        false => format::counted(list.total, "user"),
    }
}

#[component]
fn Results(list: Memo<UserList>, params: Params, selection: Selection) -> impl IntoView {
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
        {when(move || !is_empty(), move || view! { <UserTable list params selection /> }.into_any())}
        {when(is_empty, move || reactive(empty_state))}
        <Pager params cursors=Memo::new(move |_| cursors(&list.read().page))>
            {move || total(&list.read())}
            {reactive(move || widening(params))}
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
    let (text, onward) = match near {
        [] => (
            "Try fewer words, or another filter.",
            view! { <LinkButton href=paths::USERS label="Show all users" /> }.into_any(),
        ),
        _ => (
            "Did you mean one of these?",
            view! { <ul class="list near" aria-label="Near matches">{near.iter().map(item).collect_view()}</ul> }.into_any(),
        ),
    };
    view! { <EmptyState icon=LuSearchX title="No users match" text>{onward}</EmptyState> }
        .into_any()
}
