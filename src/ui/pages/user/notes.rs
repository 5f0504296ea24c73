//! The notes that staff keep about a user.

use leptos::html;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::PageUser;
use crate::api;
use crate::ui::components::{Button, Form, FormError, Panel, Toasts, keyed, muted, time, typed};
use crate::ui::hooks::{LiveRead, Params, Submission, Viewer, shared};
use staffroom_model::{Action, Moment, Note, Page, input};

/// The id of a note that is shown ahead of the server's answer.
const UNSAVED: i64 = -1;
/// The parameter that holds the cursor of a page of older notes.
const AFTER: &str = "notes_after";

#[component]
pub fn Notes(user: PageUser, params: Params) -> impl IntoView {
    let toasts: Toasts = shared();
    let viewer: Viewer = shared();
    let blocked = viewer.why_not(Action::AddNote);
    let PageUser { detail, read, .. } = user;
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
        user.edit(|user| user.notes.insert(0, unsaved.clone()));
        let adding = read.writing(api::add_note(user.id(), text));
        spawn_local(async move {
            if let Err(error) = adding.await {
                user.edit(|user| user.notes.retain(|note| *note != unsaved));
                field.set_value(format!("{}\n\n{}", unsaved.text, field.value()).trim_end());
                toasts.failure(&format!("The note was not saved. {error}"));
            }
        });
    };
    let after = Memo::new(move |_| params.get(AFTER));
    let newest = Memo::new(move |_| {
        // An unsaved note has no id to be a cursor, so it takes no room on the page.
        let notes = detail.read().notes.clone();
        let (mut rows, mut saved): (Vec<_>, Vec<_>) =
            notes.into_iter().partition(|note| note.id == UNSAVED);
        let next = Note::cut_to_page(&mut saved);
        rows.append(&mut saved);
        Page {
            rows,
            next,
            previous: None,
        }
    });
    let list = move || match after.get() {
        after if after.is_empty() => page(newest, params),
        after => view! { <OlderNotes id=user.id() after params /> }.into_any(),
    };
    view! {
        <Panel title="Notes">
            // Hidden rather than removed, so that a draft outlasts a look at older notes.
            <div hidden=move || !after.read().is_empty()>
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
            </div>
            {list}
        </Panel>
    }
    .into_any()
}

#[component]
fn OlderNotes(id: String, after: String, params: Params) -> impl IntoView {
    LiveRead::new(move || api::list_notes(id.clone(), after.clone()))
        .show(3, move |notes| page(notes, params))
}

fn page(notes: Memo<Page<Note>>, params: Params) -> AnyView {
    let link = move |cursor: String, label: &'static str| {
        view! {
            <a class="button" href=params.link_with(AFTER, &cursor)>
                {label}
            </a>
        }
        .into_any()
    };
    let links = move || {
        let newest = (!params.get(AFTER).is_empty()).then(|| link(String::new(), "Newest notes"));
        let older = notes
            .read()
            .next
            .clone()
            .map(|next| link(next, "Older notes"));
        (newest.is_some() || older.is_some())
            .then(
                || view! { <nav class="pager" aria-label="Pages of notes">{newest} {older}</nav> },
            )
            .into_any()
    };
    view! {
        <ul class="notes">
            {keyed(move || notes.read().rows.clone(), |note| note.id.to_string(), note)}
        </ul>
        {links}
    }
    .into_any()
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
    .into_any()
}
