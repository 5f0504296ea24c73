//! What can be done with the list as a whole, or with the ticked users.

use icondata_lu::{LuBookmark, LuLayers};
use leptos::prelude::*;

use super::results::total;
use crate::api;
use crate::ui::components::{
    Button, ConfirmationDialog, Dialogs, ExportButton, SelectChoices, SelectField, Selection,
    TextField, Tone,
};
use crate::ui::format;
use crate::ui::hooks::{LiveRead, Viewer, shared};
use crate::ui::pages::bulk::{BulkTargets, PreviewDialog};
use staffroom_model::{Action, Exportable, Topic, UserList};

/// `query` is the list's query string.
#[component]
pub fn ListActions(query: Memo<String>, read: LiveRead<UserList>) -> impl IntoView {
    let dialogs: Dialogs = shared();
    let viewer: Viewer = shared();
    let save_dialog = move || view! { <SaveViewDialog query=query.get() /> };
    let nothing_to_save = Signal::derive(move || {
        let is_unfiltered = query.read().is_empty();
        is_unfiltered.then(|| "Search, filter or sort the list first.".to_owned())
    });
    let bulk_dialog = move || {
        let total = read.with(total).unwrap_or_default();
        let summary = format!("Everyone in this list: {total}");
        view! { <PreviewDialog targets=BulkTargets::Matching(query.get()) summary /> }
    };
    view! {
        <Button
            label="Save view"
            icon=LuBookmark
            blocked=nothing_to_save
            on_press=move |()| dialogs.open(Topic::Frame, save_dialog)
            in_palette=true
        />
        <Button
            label="Act on all"
            icon=LuLayers
            blocked=viewer.why_not(Action::PreviewBulk)
            on_press=move |()| dialogs.open(Topic::Bulk, bulk_dialog)
            in_palette=true
        />
        <ExportButton list=Exportable::Users query />
    }
}

#[component]
pub fn SelectionBar(selection: Selection) -> impl IntoView {
    let dialogs: Dialogs = shared();
    let viewer: Viewer = shared();
    let count = move || {
        let users = format::counted(selection.read().len() as u64, "user");
        format!("{users} selected")
    };
    let dialog = move || view! { <PreviewDialog targets=BulkTargets::Ids(selection.get()) summary=count() /> };
    view! {
        <section class="selection-bar actions" aria-label="Selection">
            <p role="status">{count}</p>
            <Button label="Deselect" on_press=move |()| selection.set(Vec::new()) />
            <Button
                label="Ban, unban or tag"
                tone=Tone::Accent
                solid=true
                blocked=viewer.why_not(Action::PreviewBulk)
                on_press=move |()| dialogs.open(Topic::Bulk, dialog)
            />
        </section>
    }
}

#[component]
fn SaveViewDialog(query: String) -> impl IntoView {
    const AUDIENCES: SelectChoices = &[("me", "Only me"), ("staff", "All staff")];
    let name = RwSignal::new(String::new());
    let audience = RwSignal::new("me".to_owned());
    let save = move |_| {
        let is_shared = *audience.read_untracked() == "staff";
        api::save_view(name.get_untracked(), query.clone(), is_shared)
    };
    view! {
        <ConfirmationDialog
            title="Save this view"
            consequence="Its search, filters and order go in the sidebar. It replaces a view of yours \
                         with the same name."
            button="Save"
            done="View saved"
            tone=Tone::Accent
            on_confirm=save
        >
            <TextField label="Name" value=name />
            <SelectField label="Visible to" value=audience choices=AUDIENCES />
        </ConfirmationDialog>
    }
}
