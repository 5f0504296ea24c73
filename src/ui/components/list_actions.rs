//! Buttons that act on a whole list.

use icondata_lu::LuDownload;
use leptos::prelude::*;

use super::{Button, ConfirmationDialog, Confirmed, Dialogs, LinkButton, ReasonField, Tone};
use crate::api;
use crate::ui::hooks::{Viewer, shared};
use staffroom_model::{AppResult, Exportable, SensitiveStep, Topic};

/// Downloads a list as CSV, or asks for approval to. `query` is the list's query string.
#[component]
pub fn ExportButton(list: Exportable, query: Memo<String>) -> impl IntoView {
    let viewer: Viewer = shared();
    let dialogs: Dialogs = shared();
    let blocked = viewer.why_not(list.action());
    let is_direct = Memo::new(move |_| {
        let group = list.action().approval_group();
        let needs_approval =
            viewer.with(|layout| group.is_some_and(|group| layout.guarded.contains(&group)));
        blocked.read().is_none() && !needs_approval
    });
    let ask = move |()| {
        let query = query.get_untracked();
        dialogs.open(Topic::Frame, move || {
            view! { <ExportDialog list query=query.clone() /> }
        });
    };
    let label = "Export CSV";
    let icon = LuDownload;
    move || {
        if is_direct.get() {
            let href = list.address(&query.get());
            view! { <DownloadButton href label in_palette=true /> }.into_any()
        } else {
            view! { <Button label icon blocked on_press=ask in_palette=true /> }.into_any()
        }
    }
}

/// A link to a CSV file. Where a download needs a fresh factor, a dialog sees to that first.
#[component]
pub fn DownloadButton(
    href: String,
    label: &'static str,
    #[prop(optional)] in_palette: bool,
) -> impl IntoView {
    let viewer: Viewer = shared();
    let dialogs: Dialogs = shared();
    let icon = LuDownload;
    if !untrack(|| viewer.with(|layout| layout.reverified_steps.contains(&SensitiveStep::Export))) {
        return view! { <LinkButton href label icon download=true in_palette /> }.into_any();
    }
    let href = StoredValue::new(href);
    let ask = move |()| {
        let href = href.get_value();
        dialogs.open(
            Topic::Frame,
            move || view! { <DownloadDialog href=href.clone() /> },
        );
    };
    view! { <Button label icon on_press=ask in_palette /> }.into_any()
}

#[component]
fn DownloadDialog(href: String) -> impl IntoView {
    async fn download(href: String) -> AppResult<()> {
        api::check_export_factor().await?;
        _ = window().location().assign(&href);
        Ok(())
    }
    view! {
        <ConfirmationDialog
            title="Download this list?"
            consequence="The download is recorded, and admins are told of it."
            button="Download"
            done="Download started"
            tone=Tone::Accent
            on_confirm=move |_| download(href.clone())
        />
    }
}

#[component]
fn ExportDialog(list: Exportable, query: String) -> impl IntoView {
    view! {
        <ConfirmationDialog
            title="Ask to export this list?"
            consequence="Once it is approved, you can download it one time from Approvals."
            button="Ask for approval"
            tone=Tone::Accent
            guard=list.action().approval_group()
            on_confirm=move |form: Confirmed| api::request_export(list, query.clone(), form.reason)
        >
            <ReasonField />
        </ConfirmationDialog>
    }
}
