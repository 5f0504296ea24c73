//! The notes that staff keep about a user.

use icondata_lu::LuStrikethrough;
use leptos::html;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::PageUser;
use crate::api;
use crate::ui::components::{
    Button, ConfirmationDialog, Confirmed, Dialogs, Form, FormError, IconButton, Panel,
    ReasonField, Toasts, keyed, muted, reason_text, time, typed,
};
use crate::ui::hooks::{LiveRead, Params, Submission, Viewer, shared};
use staffroom_model::{Action, Moment, Note, NoteRow, NoteStrike, Page, Topic, input};

/// The id of a note that is shown ahead of the server's answer.
const UNSAVED: i64 = -1;
/// The parameter that holds the cursor of a page of older notes.
const AFTER: &str = "notes_after";
/// How many characters of a note its dialog quotes.
const QUOTED_CHARACTERS: usize = 200;

#[component]
pub fn Notes(user: PageUser, params: Params) -> impl IntoView {
    let toasts: Toasts = shared();
    let viewer: Viewer = shared();
    let blocked = viewer.why_not(Action::AddNote);
    let PageUser { profile, read, .. } = user;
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
            author_email: untrack(|| viewer.with(|layout| layout.viewer_email.clone())),
            text: text.clone(),
            written: Moment {
                unix_ms: 0,
                exact: String::new(),
            },
        };
        let row = NoteRow {
            note: unsaved.clone(),
            struck: None,
            may_strike: false,
        };
        read.edit(|profile| profile.notes.rows.insert(0, row));
        let adding = read.writing(api::add_note(user.id(), text));
        spawn_local(async move {
            if let Err(error) = adding.await {
                read.edit(|profile| profile.notes.rows.retain(|row| row.note != unsaved));
                field.set_value(format!("{}\n\n{}", unsaved.text, field.value()).trim_end());
                toasts.failure(&format!("The note was not saved. {error}"));
            }
        });
    };
    let after = Memo::new(move |_| params.get(AFTER));
    let newest = Memo::new(move |_| profile.read().notes.clone());
    let list = move || match after.get() {
        after if after.is_empty() => page(user.id(), newest, params),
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
    let id = StoredValue::new(id);
    LiveRead::new(move || api::list_notes(id.get_value(), after.clone()))
        .following(&[Topic::Notes], Some(&id.get_value()))
        .show(3, move |notes| page(id.get_value(), notes, params))
}

fn page(user_id: String, notes: Memo<Page<NoteRow>>, params: Params) -> AnyView {
    let item = move |row| view! { <NoteItem user_id=user_id.clone() row /> }.into_any();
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
            {keyed(move || notes.read().rows.clone(), |row| row.note.id.to_string(), item)}
        </ul>
        {links}
    }
    .into_any()
}

#[component]
fn NoteItem(user_id: String, row: NoteRow) -> impl IntoView {
    let dialogs: Dialogs = shared();
    let note = row.note;
    let strike_button = row.may_strike.then(|| {
        let note = note.clone();
        let dialog = move || view! { <StrikeDialog user_id=user_id.clone() note=note.clone() /> };
        let on_press = move |()| dialogs.open(Topic::Notes, dialog.clone());
        view! { <IconButton label="Strike out this note" icon=LuStrikethrough on_press /> }
    });
    let written = if note.id == UNSAVED {
        muted("Saving…")
    } else {
        time(note.written)
    };
    let text = if row.struck.is_some() {
        view! { <s>{note.text}</s> }.into_any()
    } else {
        note.text.into_any()
    };
    view! {
        <li>
            <div class="byline">{typed(note.author_email)} {written} {strike_button}</div>
            <p class="prose" dir="auto">
                {text}
            </p>
            {row.struck.map(strike_line)}
        </li>
    }
}

fn strike_line(strike: NoteStrike) -> AnyView {
    view! {
        <p class="strike">
            "Struck out by " {typed(strike.by)} ", " {time(strike.time)} ": " {reason_text(strike.reason)}
        </p>
    }
    .into_any()
}

#[component]
fn StrikeDialog(user_id: String, note: Note) -> impl IntoView {
    let mut summary: String = note.text.chars().take(QUOTED_CHARACTERS).collect();
    if summary.len() < note.text.len() {
        summary.push('…');
    }
    view! {
        <ConfirmationDialog
            title="Strike out this note?"
            consequence="It stays on the page with a line through it, beside your name and reason. \
                         This cannot be undone."
            button="Strike out"
            done="Note struck out"
            summary
            on_confirm=move |form: Confirmed| api::strike_note(user_id.clone(), note.id, form.reason)
        >
            <ReasonField />
        </ConfirmationDialog>
    }
}
