//! The audit log: its list, the state of its verification, and a page for each entry.

mod details;
mod entry;
mod integrity;
mod table;

use leptos::prelude::*;

use crate::api;
use crate::ui::components::{
    DateFilter, ExportButton, FilterForm, Filters, PageHeading, SearchFilter, SelectFilter,
    choices, only_page_views_known,
};
use crate::ui::hooks::{LiveRead, Params};
use staffroom_model::{Action, AuditLog, Exportable, LogQuery, Outcome, Topic};

pub use entry::*;
pub use integrity::IntegrityView;
pub use table::AuditLogView;

#[component]
pub fn AuditLogPage() -> impl IntoView {
    let params = Params::of_this_page();
    let query = Memo::new(move |_| LogQuery::read(&|name| params.get(name)));
    let read = LiveRead::new(move || api::get_audit_log(query.get()))
        .deciding_status()
        .following(&[Topic::Audit, Topic::Frame], None);
    let entries = move |log: Memo<AuditLog>| {
        let page = Memo::new(move |_| log.read().entries.clone());
        view! { <AuditLogView page params /> }.into_any()
    };
    let about_seen = move || {
        let gap = read
            .with(|log| log.complete_after.clone())
            .flatten()
            .map(only_page_views_known);
        let note =
            || view! { <p class="hint">"These reads and exports showed that user. " {gap}</p> };
        (!query.read().seen.is_empty()).then(note)
    };
    read.once_answered(move || {
        view! {
            <PageHeading
                title="Audit log"
                lead="Everything seen or done here, newest first. Entries cannot be changed."
            >
                <ExportButton list=Exportable::AuditLog query=Memo::new(move |_| query.read().query_string()) />
            </PageHeading>
            <LatestIntegrity read />
            <ReadsSwitch params />
            <AuditFilters params />
            {about_seen}
            <div class="panel results" aria-busy=move || read.is_replacing().then_some("true")>
                {read.show(12, entries)}
            </div>
        }
        .into_any()
    })
}

/// Appears with the first good answer, and stays while a later filter is refused.
#[component]
fn LatestIntegrity(read: LiveRead<AuditLog>) -> impl IntoView {
    let has_answer =
        Memo::new(move |had: Option<&bool>| read.with(|_| ()).is_some() || had == Some(&true));
    let banner = move || {
        let log = has_answer.get().then(|| read.latest())??;
        Some(
            view! { <IntegrityView integrity=Signal::derive(move || log.read().integrity.clone()) /> },
        )
    };
    view! { <div class="integrity">{banner}</div> }
}

/// Switches between changes and everything, and keeps the other filters.
#[component]
fn ReadsSwitch(params: Params) -> impl IntoView {
    let tab = move |reads: &'static str, label: &'static str| {
        view! {
            <a
                href=move || params.link_with("reads", reads)
                aria-current=move || (params.get("reads") == reads).then_some("page")
            >
                {label}
            </a>
        }
    };
    view! {
        <nav class="tabs" aria-label="Kinds of entry">
            {tab("refused", "Changes and refusals")}
            // Only links from an earlier release lead here.
            <Show when=move || params.get("reads") == "hide">{tab("hide", "Without any reads")}</Show>
            {tab("", "Everything, with reads")}
        </nav>
    }
}

#[component]
fn AuditFilters(params: Params) -> impl IntoView {
    let filters = Filters::new(params, LogQuery::FIELDS).within_tab("reads");
    let actions = choices(Action::ALL, Action::name, Action::label);
    let outcomes = choices(Outcome::ALL, Outcome::name, Outcome::label);
    view! {
        <FilterForm filters label="Filter entries">
            <SearchFilter filters name="q" label="Search entries" placeholder="Reasons, details or a person" />
            <SearchFilter filters name="actor" label="Actor" placeholder="Actor’s email or ID" whole=true />
            <SearchFilter filters name="target" label="Target" placeholder="Target’s email or ID" whole=true />
            <SearchFilter filters name="seen" label="User shown" placeholder="Who saw this email or ID" whole=true />
            <span class="line-break"></span>
            <SelectFilter filters name="action" label="Action" any="Any action" choices=actions />
            <SelectFilter filters name="outcome" label="Outcome" any="Any outcome" choices=outcomes />
            <DateFilter filters name="from" label="From" />
            <DateFilter filters name="to" label="To" />
        </FilterForm>
    }
    .into_any()
}
