//! The list of organisations, and one organisation's page. Both are read live from Clerk.

mod dialogs;
mod member_dialogs;
mod page;
mod parts;

use icondata_lu::LuBuilding2;
use leptos::prelude::*;

use crate::api;
use crate::ui::components::{
    FilterForm, Filters, LiveList, PageHeading, SearchFilter, list_query, live_results, muted,
    person_link, time, typed,
};
use crate::ui::format;
use crate::ui::hooks::{LiveRead, Params};
pub use page::OrganizationPage;
use staffroom_model::{Organization, Person};

const ORGANIZATIONS: LiveList = LiveList {
    label: "Organisations",
    noun: "organisation",
    columns: &["Organisation", "Members", "Seat limit", "Created"],
    icon: LuBuilding2,
    empty: (
        "No organisations yet",
        "They appear here as your users create them.",
    ),
};

#[component]
pub fn OrganizationsPage() -> impl IntoView {
    let params = Params::of_this_page();
    let query = list_query(params);
    let read = LiveRead::new(move || api::list_organizations(query.get())).deciding_status();
    let filters = Filters::new(params, &["q"]);
    view! {
        <PageHeading title="Organisations" lead="Your customers’ teams, straight from Clerk." />
        <FilterForm filters label="Filter organisations">
            <SearchFilter filters name="q" label="Search organisations" placeholder="Name, slug or ID" />
        </FilterForm>
        {live_results(read, move |list| ORGANIZATIONS.view(params, list, row))}
    }
    .into_any()
}

fn row(organization: Organization) -> (String, Vec<AnyView>) {
    let members = organization
        .members
        .map(|members| format::counted(members, "member"));
    let cells = vec![
        person_link(
            &as_person(&organization),
            organization.slug.as_ref().map(typed),
        ),
        members.into_any(),
        muted(seats(&organization)),
        time(organization.created),
    ];
    (organization.id, cells)
}

/// An organisation in the shape that avatars and dialogs take.
fn as_person(organization: &Organization) -> Person {
    Person {
        name: Some(organization.name.clone()),
        ..Person::unknown(organization.id.clone())
    }
}

fn seats(organization: &Organization) -> String {
    match organization.seat_limit {
        0 => "No seat limit".to_owned(),
        seats => format::counted(seats, "seat"),
    }
}
