//! The dialog that stands before a write: it names the target, takes a reason, and shows progress
//! and failure. Open one through [`Dialogs`].

use futures::{FutureExt, TryFutureExt};
use leptos::prelude::*;
use leptos_router::hooks::use_navigate;

use super::dialog_outlet::WriteWrapper;
use super::reverification::{Reverification, ReverificationStep};
use super::{
    Button, Dialog, DialogFooter, Dialogs, Form, TextField, Toasts, Tone, Write, WriteOutcome,
    code, person_summary, typed,
};
use crate::api;
use crate::ui::hooks::{Submission, Viewer, shared};
use staffroom_model::text::MASK;
use staffroom_model::{AppError, AppResult, ApprovalGroup, Facts, Person, input};

/// What was typed into the dialog's own fields.
#[derive(Clone)]
pub struct Confirmed {
    /// Blank without a [`ReasonField`].
    pub reason: String,
    /// The person's email or id; blank without `retype`.
    pub confirm: String,
}

/// The state of a [`ReasonField`], which the dialog around it checks and passes on.
#[derive(Clone, Copy, Default)]
struct Reason {
    text: RwSignal<String>,
    is_required: StoredValue<bool>,
}

#[component]
pub fn ReasonField(#[prop(optional)] optional: bool) -> impl IntoView {
    let reason: Reason = shared();
    reason.is_required.set_value(!optional);
    let placeholder = if optional {
        "Optional. Kept in the audit log."
    } else {
        "Required. Kept in the audit log."
    };
    view! { <TextField label="Reason" value=reason.text rows=3 placeholder /> }
}

#[component]
pub fn ConfirmationDialog<F, Call, Answer>(
    title: &'static str,
    /// What confirming will do.
    consequence: &'static str,
    /// The label of the button that confirms.
    button: &'static str,
    /// The toast that follows success.
    #[prop(default = "Done")]
    done: &'static str,
    #[prop(default = Tone::Warning)] tone: Tone,
    /// Whom it concerns.
    #[prop(optional, into)]
    person: MaybeProp<Person>,
    /// What it concerns.
    #[prop(optional, into)]
    summary: MaybeProp<String>,
    /// What the viewer saw. The server refuses the write if that no longer holds.
    #[prop(optional)]
    only_if: Facts,
    /// The action's approval group. The dialog warns if the two-person rule covers it.
    #[prop(optional_no_strip)]
    guard: Option<ApprovalGroup>,
    /// Adds a last step, in which the viewer types the person's email or id.
    #[prop(optional)]
    retype: bool,
    /// Checks the children's fields before the step that hides them.
    #[prop(optional, into)]
    check: Option<Callback<(), AppResult<()>>>,
    /// Calls the server function.
    on_confirm: F,
    /// The fields, in order.
    #[prop(optional)]
    children: Option<ChildrenFn>,
) -> impl IntoView
where
    F: Fn(Confirmed) -> Call + Send + Sync + 'static,
    Call: Future<Output = AppResult<Answer>> + 'static,
    Answer: Into<WriteOutcome> + 'static,
{
    let WriteWrapper(wrap) = shared();
    let send = Callback::new(move |confirmed| {
        let call = on_confirm(confirmed).map_ok(Into::into);
        wrap(api::only_if(&only_if, call.boxed_local()).boxed_local())
    });
    let person = person.get_untracked();
    let form = FormSpec {
        consequence,
        button,
        done,
        tone,
        retype: person.clone().filter(|_| retype),
        person,
        summary: summary.get_untracked(),
        guard,
        check,
        send,
        fields: children,
    };
    modal(title, form)
}

/// A dialog's props without their type parameters, so that its body is compiled once.
#[derive(Clone)]
struct FormSpec {
    consequence: &'static str,
    button: &'static str,
    done: &'static str,
    tone: Tone,
    person: Option<Person>,
    summary: Option<String>,
    guard: Option<ApprovalGroup>,
    retype: Option<Person>,
    check: Option<Callback<(), AppResult<()>>>,
    send: Callback<Confirmed, Write>,
    fields: Option<ChildrenFn>,
}

fn modal(title: &'static str, spec: FormSpec) -> AnyView {
    let dialogs: Dialogs = shared();
    // The element closes before it is removed, which is what returns the focus.
    let open = RwSignal::new(true);
    view! {
        <Dialog title open on_close=move |()| dialogs.clear()>
            <ConfirmationForm spec=spec.clone() open />
        </Dialog>
    }
    .into_any()
}

#[component]
fn ConfirmationForm(spec: FormSpec, open: RwSignal<bool>) -> impl IntoView {
    let toasts: Toasts = shared();
    let navigate = use_navigate();
    let write = Submission::default();
    let reverification = Reverification::default();
    let reason = Reason::default();
    provide_context(reason);
    let confirm = RwSignal::new(String::new());
    let is_retyping = RwSignal::new(false);
    let needs_retyping = spec.retype.is_some();
    let is_last_step = move || !needs_retyping || is_retyping.get();

    let retype = spec.retype.clone();
    let check_input = move || {
        if reason.is_required.get_value() {
            input::reason(&reason.text.read_untracked())?;
        }
        spec.check.map_or(Ok(()), |check| check.run(()))?;
        let retyped = retype.as_ref().filter(|_| is_retyping.get_untracked());
        retyped.map_or(Ok(()), |person| {
            check_retyped(person, &confirm.read_untracked())
        })
    };
    let submit = move |()| {
        if write.pending.get_untracked() || write.check(check_input()).is_none() {
            return;
        }
        if !untrack(is_last_step) {
            return is_retyping.set(true);
        }
        let confirmed = Confirmed {
            reason: reason.text.get_untracked(),
            confirm: confirm.get_untracked(),
        };
        let navigate = navigate.clone();
        write.run(async move {
            let sending = send_once_verified(spec.send, confirmed, reverification);
            let outcome = sending.await.inspect_err(|error| {
                // The dialog can be forced shut while it waits; the failure must still be seen.
                if open.is_disposed() {
                    toasts.failure(&error.message);
                }
            })?;
            let Some(outcome) = outcome else {
                return Ok(());
            };
            open.try_set(false);
            match outcome {
                WriteOutcome::Done => toasts.success(spec.done),
                WriteOutcome::AwaitingApproval => {
                    toasts.success("Sent to Approvals. Nothing changes until then.")
                }
                WriteOutcome::Queued => toasts.success("Queued. You need not stay on this page."),
                WriteOutcome::ContinueAt(address) => navigate(&address, Default::default()),
            }
            Ok(())
        });
    };

    let about: Vec<AnyView> = (spec.summary.map(typed).into_iter())
        .chain(spec.person.as_ref().map(person_summary))
        .collect();
    let fields = spec.fields.map(|fields| {
        view! { <div class="form" hidden=move || is_retyping.get() || reverification.is_asking()>{fields()}</div> }
    });
    let retype_step = spec.retype.map(|person| {
        view! {
            <Show when=move || is_retyping.get() && !reverification.is_asking()>
                <RetypeStep person=person.clone() typed=confirm />
            </Show>
        }
    });
    let label = Signal::derive(move || {
        if is_last_step() {
            spec.button
        } else {
            "Continue"
        }
    });
    view! {
        <Form on_submit=submit>
            <p class="muted">{spec.consequence}</p>
            {(!about.is_empty()).then(|| view! { <div class="well about">{about}</div> })}
            {fields}
            {retype_step}
            <ReverificationStep state=reverification write />
            {spec.guard.map(|guard| view! { <ApprovalNotice guard /> })}
            <DialogFooter write on_leave=move |()| open.set(false)>
                <Button label tone=spec.tone solid=true busy=write.pending />
            </DialogFooter>
        </Form>
    }
    .into_any()
}

/// Sends the write, unless a factor has to be asked for first. Then it returns `None`.
async fn send_once_verified(
    send: Callback<Confirmed, Write>,
    confirmed: Confirmed,
    reverification: Reverification,
) -> AppResult<Option<WriteOutcome>> {
    let attempt = async || {
        let is_ready = !untrack(|| reverification.is_asking());
        match is_ready.then(|| send.try_run(confirmed.clone())).flatten() {
            Some(write) => write.await.map(Some),
            None => Ok(None),
        }
    };
    reverification.answer().await?;
    match attempt().await {
        Err(error) if error.needs_reverification() => {
            reverification.start().await?;
            attempt().await
        }
        result => result,
    }
}

#[component]
fn RetypeStep(person: Person, typed: RwSignal<String>) -> impl IntoView {
    let email = person.email.filter(|email| !email.contains(MASK));
    view! {
        <p>"To confirm, type " {code(email.unwrap_or(person.id))} " below."</p>
        <TextField label="Email or user ID" value=typed autofocus=true is_code=true />
    }
}

fn check_retyped(person: &Person, typed: &str) -> AppResult<()> {
    if input::confirms_user(typed, &person.id, person.email.as_deref()) {
        Ok(())
    } else {
        Err(AppError::invalid("That is not this user’s email or ID."))
    }
}

#[component]
fn ApprovalNotice(guard: ApprovalGroup) -> impl IntoView {
    let viewer: Viewer = shared();
    view! {
        <Show when=move || viewer.with(|layout| layout.guarded.contains(&guard))>
            <p class="banner" data-tone="accent">
                {format!("{} needs another admin’s approval.", guard.label())}
            </p>
        </Show>
    }
}
