use leptos::prelude::*;

use crate::ui::components::{
    DateFilter, ExportButton, FilterForm, Filters, PageHeading, SearchFilter, SelectFilter, choices,
};
use crate::ui::hooks::{Params, path_part};
use crate::ui::served::Served;
use staffroom_model::{Action, AuditQuery, Exportable, Outcome, ServedView, Topic};

#[component]
pub fn AuditLogPage() -> impl IntoView {
    let params = Params::of_this_page();
    let filters = Memo::new(move |_| params.query_of(AuditQuery::FIELDS));
    let query =
        Memo::new(move |_| params.query_of(&[AuditQuery::FIELDS, &["after", "before"]].concat()));
    view! {
        <PageHeading
            title="Audit log"
            lead="Everything seen or done here, newest first. Entries cannot be changed."
        >
            <ExportButton list=Exportable::AuditLog query=filters />
        </PageHeading>
        <div class="integrity">
            <Served view=ServedView::Integrity follows=&[Topic::Frame] lines=0 />
        </div>
        <AuditFilters params />
        <div class="panel">
            <Served view=ServedView::AuditLog query follows=&[Topic::Audit] class="results" lines=12 />
        </div>
    }
    .into_any()
}

#[component]
pub fn AuditEntryPage() -> impl IntoView {
    view! {
        <Served view=ServedView::AuditEntry id=path_part("number") follows=&[] />
    }
    .into_any()
}

#[component]
fn AuditFilters(params: Params) -> impl IntoView {
    let filters = Filters::new(params, AuditQuery::FIELDS);
    let actions = choices(Action::ALL, Action::name, Action::label);
    let outcomes = choices(Outcome::ALL, Outcome::name, Outcome::label);
    let reads = vec![("hide".to_owned(), "Hide reads".to_owned())];
    view! {
        <FilterForm filters label="Filter entries">
            <SearchFilter filters name="q" label="Search entries" placeholder="Reasons, details or a person" />
            <SearchFilter filters name="actor" label="Actor" placeholder="Actor’s email or ID" whole=true />
            <SearchFilter filters name="target" label="Target" placeholder="Target’s email or ID" whole=true />
            <span class="line-break"></span>
            <SelectFilter filters name="action" label="Action" any="Any action" choices=actions />
            <SelectFilter filters name="outcome" label="Outcome" any="Any outcome" choices=outcomes />
            <SelectFilter filters name="reads" label="Reads" any="Show reads" choices=reads />
            <DateFilter filters name="from" label="From" />
            <DateFilter filters name="to" label="To" />
        </FilterForm>
    }
    .into_any()
}
