use leptos::html;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::Shown;
use crate::api;
use crate::model::{Moment, Note, Role, input};
use crate::ui::components::{Button, Form, FormError, Panel, Toasts, keyed, muted, time, typed};
use crate::ui::erase::Erase;
use crate::ui::state::{Submission, Viewer, shared};

/// The id of a note that is shown ahead of the server's answer.
const UNSAVED: i64 = -1;

#[component]
pub(super) fn Notes(user: Shown) -> impl IntoView {
    let (toasts, viewer): (Toasts, Viewer) = (shared(), shared());
    let blocked = viewer.lacks(Role::Support);
    let Shown { detail, read } = user;
    let field = NodeRef::<html::Textarea>::new();
    let write = Submission::default();

    let add = move |()| {
        // The field is emptied at once, so the second half of a double click ends here.
        let Some(field) = field
            .get_untracked()
            .filter(|field| !field.value().is_empty())
        else {
            return;
        };
        let Some(text) = write.check(input::note(&field.value())) else {
            return;
        };
        field.set_value("");
        let unsaved = Note {
            id: UNSAVED,
            author_email: untrack(|| viewer.with(|shell| shell.viewer_email.clone())),
            text: text.clone(),
            written: Moment {
                unix_ms: 0,
                exact: String::new(),
            },
        };
        read.edit(|user| user.notes.insert(0, unsaved.clone()));
        let adding = read.writing(api::add_note(user.id(), text));
        spawn_local(async move {
            if let Err(error) = adding.await {
                read.edit(|user| user.notes.retain(|note| *note != unsaved));
                field.set_value(format!("{}\n\n{}", unsaved.text, field.value()).trim_end());
                toasts.failure(&format!("The note was not saved. {error}"));
            }
        });
    };
    view! {
        <Panel title="Notes">
            <Form on_submit=add class="form padded">
                <textarea
                    rows="3"
                    aria-label="New note"
                    placeholder="Only staff can read notes."
                    dir="auto"
                    disabled=move || blocked.read().is_some()
                    node_ref=field
                ></textarea>
                <FormError error=write.error />
                <div class="actions end">
                    <Button label="Add note" blocked />
                </div>
            </Form>
            <ul class="notes">
                {keyed(move || detail.read().notes.clone(), |note| note.id.to_string(), note)}
            </ul>
        </Panel>
    }
    .erased()
}

fn note(note: Note) -> AnyView {
    let written = if note.id == UNSAVED {
        muted("Saving…")
    } else {
        time(note.written)
    };
    view! {
        <li>
            <div class="byline">{typed(note.author_email)} {written}</div>
            <p class="prose" dir="auto">
                {note.text}
            </p>
        </li>
    }
    .erased()
}
