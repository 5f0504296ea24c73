//! The blocklist and the allowlist. A pattern is previewed before it can be added.

mod dialogs;

use icondata_lu::{LuInfo, LuShieldBan, LuShieldCheck};
use leptos::prelude::*;

use crate::api;
use crate::ui::components::{
    DialogButton, FilterForm, Filters, LiveList, PageHeading, SearchFilter, TabList, Tone,
    action_button, banner, code, link, list_query, live_results, nothing, row_actions, tabs, time,
    typed,
};
use crate::ui::hooks::{LiveRead, Params};
use crate::ui::{format, paths};
use dialogs::{AddDialog, RemoveDialog};
use staffroom_model::{
    Action, RESTRICTIONS_SUBJECT, Restriction, RestrictionList, RestrictionPreview, Restrictions,
    Topic,
};

const TABS: TabList = &[("", "Blocklist"), ("allow", "Allowlist")];
const COLUMNS: &[&str] = &["Pattern", "Added", "Actions"];

const BLOCKLIST: LiveList = LiveList {
    label: "Blocklist",
    noun: "pattern",
    columns: COLUMNS,
    icon: LuShieldBan,
    empty: (
        "Nothing is blocked",
        "Type an address or a domain above to see what blocking it would cover.",
    ),
};

const ALLOWLIST: LiveList = LiveList {
    label: "Allowlist",
    noun: "pattern",
    columns: COLUMNS,
    icon: LuShieldCheck,
    empty: (
        "The allowlist is empty",
        "If it is switched on at Clerk, nobody can sign up.",
    ),
};

#[component]
pub fn RestrictionsPage() -> impl IntoView {
    let params = Params::of_this_page();
    let (tab, links) = tabs(params, "list", "Lists", TABS);
    let content = move || {
        let list = RestrictionList::from_name(tab.get()).unwrap_or(RestrictionList::Block);
        view! { <List list params /> }
    };
    view! {
        <PageHeading title="Restrictions" lead="Who may sign up. A list applies only while it is switched on at Clerk, which cannot be seen from here." />
        {links}
        {content}
    }
    .into_any()
}

#[component]
fn List(list: RestrictionList, params: Params) -> impl IntoView {
    let query = list_query(params);
    let read = LiveRead::new(move || api::list_restrictions(list, query.get()))
        .deciding_status()
        .following(&[Topic::Actions], Some(RESTRICTIONS_SUBJECT));
    let filters = Filters::new(params, &["q", "list"]).within_tab("list");
    let (look, rule, meaning) = match list {
        RestrictionList::Block => (
            &BLOCKLIST,
            "Blocking is not banning.",
            " It stops new sign-ups. Existing users keep their accounts and sessions until you ban them.",
        ),
        RestrictionList::Allow => (
            &ALLOWLIST,
            "While this list is on, only those on it can sign up.",
            " It wins over the blocklist.",
        ),
    };
    let notice = view! { <strong>{rule}</strong> {meaning} };
    let body = move |found: Restrictions| {
        let hint = found
            .not_a_pattern
            .map(|why| view! { <p class="allowance">"That cannot be added. " {why}</p> });
        let entries = if found.preview.is_some() && found.entries.page.rows.is_empty() {
            nothing("No pattern on this list matches it.")
        } else {
            look.view(params, found.entries, |entry| row(list, entry))
        };
        view! {
            {found.preview.map(|found| preview(list, found))}
            {hint}
            {entries}
        }
        .into_any()
    };
    view! {
        {banner(Tone::Neutral, LuInfo, notice.into_any(), ().into_any())}
        <FilterForm filters label="Find or add a pattern">
            <SearchFilter filters name="q" label="Pattern" placeholder="Type an address, a domain or a phone number, and press Enter" whole=true />
        </FilterForm>
        {live_results(read, body)}
    }
}

fn preview(list: RestrictionList, preview: RestrictionPreview) -> AnyView {
    let RestrictionPreview {
        identifier,
        blocked,
        ..
    } = preview;
    let at_least = if preview.users_is_capped {
        "at least "
    } else {
        ""
    };
    let matches = format!(
        "matches {at_least}{}",
        format::counted(preview.users, "existing user")
    );
    let show = preview
        .users_query
        .map(|query| link(format!("{}?{query}", paths::USERS), "Show them"));
    let sentence = view! { {code(&identifier)} " " {format!("{matches}.")} " " {show} };
    let why_not = blocked
        .clone()
        .map(|why| view! { <p class="hint">{why}</p> });
    let label = match list {
        RestrictionList::Block => "Block",
        RestrictionList::Allow => "Allow",
    };
    let summary = format!("{identifier} {matches}.");
    let dialog =
        move || view! { <AddDialog list identifier=identifier.clone() summary=summary.clone() /> };
    view! {
        <section class="preview" aria-label="Preview">
            <div><p>{sentence}</p> {why_not}</div>
            <DialogButton label tone=Tone::Warning blocked=Signal::stored(blocked) changes=Topic::Actions dialog />
        </section>
    }
    .into_any()
}

fn row(list: RestrictionList, entry: Restriction) -> (String, Vec<AnyView>) {
    let removed = entry.clone();
    let remove = move || view! { <RemoveDialog list entry=removed.clone() /> };
    let cells = vec![
        typed(entry.identifier),
        entry.created.map(time).into_any(),
        row_actions(vec![action_button(
            "Remove",
            Action::RemoveRestriction,
            remove,
        )]),
    ];
    (entry.id, cells)
}
