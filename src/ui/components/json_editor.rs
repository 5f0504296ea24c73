//! Edits a JSON object in steps: write, review the difference, and settle a conflict if one arises.

use futures::future::LocalBoxFuture;
use icondata_lu::LuPencil;
use leptos::prelude::*;
use serde_json::Value;

use super::{
    Button, Dialog, DialogFooter, Form, Panel, TextField, Toasts, Tone, json_block, nothing,
};
use crate::ui::hooks::{Submission, shared};
use crate::ui::json_diff::{self, Difference, Object};
use crate::ui::{browser, format};
use staffroom_model::{AppError, AppResult, ErrorCode, input};

pub struct JsonEdit {
    /// What the edit started from.
    pub base: String,
    pub json: String,
    pub reason: String,
}

pub type SaveJson = Callback<JsonEdit, LocalBoxFuture<'static, AppResult<()>>>;

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Write,
    Review,
    Conflict,
}

#[derive(Clone, Copy)]
struct Editor {
    current: Memo<String>,
    base: RwSignal<String>,
    draft: RwSignal<String>,
    reason: RwSignal<String>,
    step: RwSignal<Step>,
    open: RwSignal<bool>,
    write: Submission,
}

#[component]
pub fn JsonEditor(
    title: &'static str,
    hint: &'static str,
    current: Memo<String>,
    takes_reason: bool,
    blocked: Signal<Option<String>>,
    save: SaveJson,
) -> impl IntoView {
    let open = RwSignal::new(false);
    let edit =
        view! { <Button label="Edit" icon=LuPencil blocked on_press=move |()| open.set(true) /> };
    let steps = move || {
        let editor = Editor {
            current,
            base: RwSignal::new(current.get_untracked()),
            draft: RwSignal::new(current.get_untracked()),
            reason: RwSignal::default(),
            step: RwSignal::new(Step::Write),
            open,
            write: Submission::default(),
        };
        move || match editor.step.get() {
            Step::Write => view! { <WriteStep editor /> }.into_any(),
            Step::Review => view! { <ReviewStep editor takes_reason save /> }.into_any(),
            Step::Conflict => view! { <ConflictStep editor /> }.into_any(),
        }
    };
    let shown = move || match current.get() {
        json if parsed(&json).is_empty() => nothing("Empty."),
        json => json_block(json),
    };
    view! {
        <Panel title hint action=edit.into_any()>
            {shown}
            <Dialog title open wide=true on_close=move |()| open.set(false)>
                {steps()}
            </Dialog>
        </Panel>
    }
    .into_any()
}

fn parsed(json: &str) -> Object {
    serde_json::from_str(json).unwrap_or_default()
}

#[component]
fn WriteStep(editor: Editor) -> impl IntoView {
    let Editor {
        base, draft, write, ..
    } = editor;
    let review = move |()| {
        let changed = input::json_object(&draft.read_untracked()).and_then(|object| {
            if object == parsed(&base.read_untracked()) {
                return Err(AppError::invalid("Nothing has changed yet."));
            }
            Ok(())
        });
        if write.check(changed).is_some() {
            editor.step.set(Step::Review);
        }
    };
    Effect::watch(
        move || draft.track(),
        move |(), _, _| write.error.set(None),
        false,
    );
    let verdict = move || match input::json_object(&draft.read()) {
        Ok(object) => format!(
            "{} of {} bytes",
            format::count(Value::Object(object).to_string().len() as u64),
            format::count(input::MAX_JSON_BYTES as u64)
        ),
        Err(error) => error.message,
    };
    // Built through a closure so that each step replaces the last instead of patching it.
    move || {
        view! {
            <Form on_submit=review class="form json-form">
                <TextField label="JSON" value=draft rows=14 autofocus=true is_code=true />
                <p class="hint" hidden=move || write.error.read().is_some()>
                    {verdict}
                </p>
                <DialogFooter write on_leave=move |()| editor.open.set(false)>
                    <Button label="Review changes" tone=Tone::Accent solid=true />
                </DialogFooter>
            </Form>
        }
    }
}

#[component]
fn ReviewStep(editor: Editor, takes_reason: bool, save: SaveJson) -> impl IntoView {
    let toasts: Toasts = shared();
    let Editor {
        base,
        draft,
        reason,
        step,
        write,
        ..
    } = editor;
    let submit = move |()| {
        let edit = JsonEdit {
            base: base.get_untracked(),
            json: draft.get_untracked(),
            reason: reason.get_untracked(),
        };
        let saving = save.run(edit);
        write.run(async move {
            match saving.await {
                Ok(()) => {
                    editor.open.try_set(false);
                    toasts.success("Changes saved");
                }
                Err(error) if error.code == ErrorCode::Conflict => _ = step.try_set(Step::Conflict),
                Err(error) => return Err(error),
            }
            Ok(())
        });
    };
    let reason_field = move || {
        view! { <TextField label="Reason" placeholder="Optional. Kept in the audit log." value=reason /> }
    };
    let back = move |()| {
        write.error.set(None);
        step.set(Step::Write);
    };
    Effect::new(|| browser::focus("dialog[open] .diff"));
    move || {
        view! {
            <Form on_submit=submit>
                {diff("Your changes", &base.get_untracked(), &draft.get_untracked())}
                {takes_reason.then(reason_field)}
                <DialogFooter write leave_label="Back" on_leave=back>
                    <Button label="Save" tone=Tone::Warning solid=true busy=write.pending />
                </DialogFooter>
            </Form>
        }
    }
}

#[component]
fn ConflictStep(editor: Editor) -> impl IntoView {
    let Editor {
        current,
        base,
        draft,
        write,
        ..
    } = editor;
    // The page refreshes after every write, which brings the other side's version.
    let is_waiting = Signal::derive(move || *current.read() == *base.read());
    let merge = move |()| {
        let mut merged = parsed(&current.get_untracked());
        json_diff::reapply(
            &parsed(&base.get_untracked()),
            &parsed(&draft.get_untracked()),
            &mut merged,
        );
        draft.set(format!("{:#}", Value::Object(merged)));
        base.set(current.get_untracked());
        editor.step.set(Step::Write);
    };
    Effect::new(|| browser::focus("dialog[open] .diff"));
    move || {
        view! {
            <Form on_submit=merge>
                <p class="banner" data-tone="warning" role="alert">
                    "Someone else changed this while you were editing, so nothing was saved."
                </p>
                {move || diff("Their changes", &base.get_untracked(), &current.get())}
                {diff("Your changes", &base.get_untracked(), &draft.get_untracked())}
                <DialogFooter
                    write
                    leave_label="Discard mine"
                    on_leave=move |()| editor.open.set(false)
                >
                    <Button
                        label="Apply mine on top"
                        tone=Tone::Accent
                        solid=true
                        busy=is_waiting
                    />
                </DialogFooter>
            </Form>
        }
    }
}

fn diff(label: &'static str, before: &str, after: &str) -> AnyView {
    let lines = |Difference {
                     path,
                     before,
                     after,
                 }| {
        view! {
            {before.map(|value| view! { <del>{format!("{path}: {value}")}</del> })}
            {after.map(|value| view! { <ins>{format!("{path}: {value}")}</ins> })}
        }
    };
    let differences = json_diff::differences(&parsed(before), &parsed(after));
    view! {
        <figure aria-label=label>
            <figcaption>{label}</figcaption>
            <div class="diff" tabindex="0">
                {differences.into_iter().map(lines).collect_view()}
            </div>
        </figure>
    }
    .into_any()
}
