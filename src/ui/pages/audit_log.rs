use icondata_lu::LuSearchX;
use leptos::prelude::*;

use crate::api;
use crate::model::{Action, AuditQuery, AuditRow, Outcome, Page, Shell, Topic};
use crate::ui::components::{
    AuditLogTable, DateFilter, EmptyState, FilterForm, Filters, PageHeading, Pager, SearchFilter,
    SelectFilter, choices, cursors, when,
};
use crate::ui::erase::Erase;
use crate::ui::state::{LiveRead, Params};

const FIELDS: &[&str] = &["actor", "target", "action", "outcome", "from", "to"];

#[component]
pub fn AuditLogPage() -> impl IntoView {
    let params = Params::of_this_page();
    let query = Memo::new(move |_| AuditQuery {
        action: params.get("action"),
        actor: params.get("actor"),
        target: params.get("target"),
        outcome: params.get("outcome"),
        from: params.get("from"),
        to: params.get("to"),
        after: params.get("after"),
        before: params.get("before"),
    });
    let read = LiveRead::new(move || api::list_audit_log(query.get()))
        .deciding_status()
        .following(&[Topic::Audit], None);
    view! {
        <PageHeading
            title="Audit log"
            lead="Everything seen or done here, newest first. Entries cannot be changed."
        />
        <AuditFilters params />
        <div class="panel results" aria-busy=move || read.is_replacing().then_some("true")>
            {read.show(12, move |page| view! { <Entries page params /> }.erased())}
        </div>
    }
    .erased()
}

#[component]
fn AuditFilters(params: Params) -> impl IntoView {
    let filters = Filters::new(params, FIELDS);
    let actions = choices(Action::ALL, Action::name, Action::label);
    let outcomes = choices(Outcome::ALL, Outcome::name, Outcome::label);
    view! {
        <FilterForm filters label="Filter entries">
            <SearchFilter
                filters
                name="actor"
                label="Actor"
                placeholder="Actor’s email or ID"
                whole=true
            />
            <SearchFilter
                filters
                name="target"
                label="Target"
                placeholder="Target’s email or ID"
                whole=true
            />
            <SelectFilter filters name="action" label="Action" any="Any action" choices=actions />
            <SelectFilter
                filters
                name="outcome"
                label="Outcome"
                any="Any outcome"
                choices=outcomes
            />
            <DateFilter filters name="from" label="From" />
            <DateFilter filters name="to" label="To" />
        </FilterForm>
    }
    .erased()
}

#[component]
fn Entries(page: Memo<Page<AuditRow>>, params: Params) -> impl IntoView {
    let shell = use_context::<LiveRead<Shell>>();
    let zone = move || shell?.with(|shell| format!("Times and dates are in {}", shell.time_zone));
    let is_empty = move || page.read().rows.is_empty();
    let empty_state = || {
        view! {
            <EmptyState
                icon=LuSearchX
                title="No entries match"
                text="Actor and target take a whole email address or user ID."
            />
        }
        .erased()
    };
    view! {
        {when(move || !is_empty(), move || view! { <AuditLogTable page /> }.erased())}
        {when(is_empty, empty_state)}
        <Pager params cursors=Memo::new(move |_| cursors(&page.read()))>
            {zone}
        </Pager>
    }
}
