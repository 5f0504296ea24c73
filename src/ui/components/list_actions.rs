//! Buttons that act on a whole list.

use icondata_lu::LuDownload;
use leptos::prelude::*;

use super::{Button, Confirmations, LinkButton, Subject, prompts, reactive};
use crate::ui::hooks::{Viewer, shared};
use staffroom_model::{Exportable, Guarded, Role};

/// `query` is the list's query string.
#[component]
pub fn ExportButton(list: Exportable, query: Memo<String>) -> impl IntoView {
    let (viewer, confirmations): (Viewer, Confirmations) = (shared(), shared());
    let is_free = Memo::new(move |_| {
        viewer.with(|shell| shell.role == Role::Admin && !shell.guarded.contains(&Guarded::Export))
    });
    let ask = move |()| {
        let subject = Subject::with(&[("list", list.name()), ("query", &query.get_untracked())]);
        confirmations.ask(&prompts::EXPORT, subject);
    };
    let (label, icon, blocked) = ("Export CSV", LuDownload, viewer.why_not(list.action()));
    reactive(move || match is_free.get() {
        true => view! { <LinkButton href=list.address(&query.get()) label icon download=true /> }
            .into_any(),
        false => view! { <Button label icon blocked on_press=ask /> }.into_any(),
    })
}
