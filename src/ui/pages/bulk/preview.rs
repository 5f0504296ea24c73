//! The dialog that begins a bulk action by making its preview.

use leptos::html;
use leptos::prelude::*;
use web_sys::File;

use crate::api;
use crate::ui::components::{
    ConfirmationDialog, SelectChoices, SelectField, TextField, Tone, WriteOutcome,
};
use crate::ui::{files, paths};
use staffroom_model::input::MAX_LIST_BYTES;
use staffroom_model::{AppError, AppResult, BulkAction};

const ACTIONS: SelectChoices = &[("ban", "Ban"), ("unban", "Unban"), ("tag", "Add a tag")];

/// Whom a bulk action is for.
#[derive(Clone, PartialEq)]
pub enum BulkTargets {
    /// A list that is typed or uploaded in the dialog.
    Typed,
    Ids(Vec<String>),
    /// Everyone whom the user list shows for this query string.
    Matching(String),
}

#[component]
pub fn PreviewDialog(
    targets: BulkTargets,
    #[prop(optional, into)] summary: MaybeProp<String>,
) -> impl IntoView {
    let asks_for_list = targets == BulkTargets::Typed;
    let list = RwSignal::new(String::new());
    let mut filter = String::new();
    match targets {
        BulkTargets::Typed => {}
        BulkTargets::Ids(ids) => list.set(ids.join("\n")),
        BulkTargets::Matching(query) => filter = format!("?{query}"),
    }
    let upload = NodeRef::<html::Input>::new();
    let action_name = RwSignal::new(BulkAction::Ban.name().to_owned());
    let action = move || BulkAction::from_name(&action_name.read()).unwrap_or(BulkAction::Ban);
    let is_tagging = move || action() == BulkAction::Tag;
    let tag = RwSignal::new(String::new());

    let preview = move |_| {
        let action = untrack(action);
        let tag = Some(tag.get_untracked()).filter(|_| action == BulkAction::Tag);
        let list = list.get_untracked();
        let filter = filter.clone();
        let file = upload
            .get_untracked()
            .and_then(|field| field.files()?.get(0));
        async move {
            let file = encoded(file).await?;
            let tag = tag.unwrap_or_default();
            let previewed = api::preview_bulk(action, tag, list, file, filter).await?;
            Ok(WriteOutcome::ContinueAt(paths::bulk_run(previewed.bulk)))
        }
    };
    view! {
        <ConfirmationDialog
            title="Bulk action"
            consequence="You will see exactly who is affected before anything is changed."
            button="Preview"
            tone=Tone::Accent
            summary
            on_confirm=preview
        >
            <Show when=move || asks_for_list>
                <TextField
                    label="Emails or user IDs"
                    placeholder="One on each line, or a table."
                    rows=6
                    value=list
                />
                <label class="field">
                    <span>"Or a CSV or text file, up to 5 MB"</span>
                    <input type="file" node_ref=upload />
                </label>
            </Show>
            <SelectField label="Action" value=action_name choices=ACTIONS />
            <Show when=is_tagging>
                <TextField label="Tag" value=tag />
            </Show>
        </ConfirmationDialog>
    }
}

/// The `file` argument of `preview_bulk`: Base64, or blank for no file.
async fn encoded(file: Option<File>) -> AppResult<String> {
    let Some(file) = file else {
        return Ok(String::new());
    };
    match file.size() as u64 {
        0 => Err(AppError::invalid("That file is empty.")),
        size if size > MAX_LIST_BYTES as u64 => {
            Err(AppError::invalid("A list can be at most 5 MB."))
        }
        _ => files::read_as_base64(&file).await,
    }
}
