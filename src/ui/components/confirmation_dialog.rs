use std::sync::Arc;

use futures::future::LocalBoxFuture;
use leptos::prelude::*;
use leptos_router::hooks::use_location;

use super::{
    Button, Dialog, DialogFooter, Form, TextField, Toasts, Tone, code, person_summary, reactive,
};
use crate::model::{AppError, AppResult, Person, input};
use crate::ui::erase::Erase;
use crate::ui::state::{Submission, shared};

/// The wording of an action that needs a reason.
#[derive(Clone, Copy)]
pub struct Prompt {
    pub title: &'static str,
    pub consequence: &'static str,
    pub button: &'static str,
    pub done: &'static str,
    pub tone: Tone,
}

/// Whom the action concerns.
#[derive(Clone)]
pub enum Subject {
    Known(Person),
    /// After giving a reason, the viewer must also type this person's email or id.
    Retyped(Person),
    /// The viewer types an email.
    Asked,
}

pub struct Answers {
    pub reason: String,
    /// The email or id typed, if one was asked for.
    pub identifier: String,
}

type Act = Arc<dyn Fn(Answers) -> LocalBoxFuture<'static, AppResult<()>> + Send + Sync>;

#[derive(Clone)]
struct Confirmation {
    prompt: Prompt,
    subject: Subject,
    act: Act,
}

/// There is one dialog, outside the page, so that no refresh of the page can disturb it.
#[derive(Clone, Copy, Default)]
pub struct Confirmations(RwSignal<Option<Confirmation>>);

impl Confirmations {
    pub fn ask<F>(
        self,
        prompt: Prompt,
        subject: Subject,
        act: impl Fn(Answers) -> F + Send + Sync + 'static,
    ) where
        F: Future<Output = AppResult<()>> + 'static,
    {
        let act: Act = Arc::new(move |answers| Box::pin(act(answers)));
        self.0.set(Some(Confirmation {
            prompt,
            subject,
            act,
        }));
    }

    fn close(self) {
        self.0.set(None);
    }
}

#[component]
pub fn ConfirmationDialog() -> impl IntoView {
    let confirmations: Confirmations = shared();
    let current = confirmations.0;
    let pathname = use_location().pathname;
    Effect::watch(
        move || pathname.track(),
        move |(), _, _| confirmations.close(),
        false,
    );
    let title = move || current.read().as_ref().map_or("", |open| open.prompt.title);
    let form = |confirmation| view! { <ConfirmationForm confirmation /> };
    view! {
        <Dialog
            title=Signal::derive(title)
            open=Signal::derive(move || current.read().is_some())
            on_close=move |()| confirmations.close()
        >
            {current.get_untracked().map(form)}
        </Dialog>
    }
    .erased()
}

#[component]
fn ConfirmationForm(confirmation: Confirmation) -> impl IntoView {
    let (confirmations, toasts): (Confirmations, Toasts) = (shared(), shared());
    let Confirmation {
        prompt,
        subject,
        act,
    } = confirmation;
    let write = Submission::default();
    let (reason, identifier) = (RwSignal::<String>::default(), RwSignal::<String>::default());
    let (person, retyped) = match subject {
        Subject::Known(person) => (Some(person), None),
        Subject::Retyped(person) => (Some(person.clone()), Some(person)),
        Subject::Asked => (None, None),
    };
    let asks_email = person.is_none();
    let is_last_step = RwSignal::new(retyped.is_none());
    let retyped = StoredValue::new(retyped);

    let answers = move || {
        let identifier = identifier.read_untracked().trim().to_owned();
        if asks_email && identifier.is_empty() {
            return Err(AppError::invalid("An email address is required."));
        }
        let reason = input::reason(&reason.read_untracked())?;
        if let Some(person) = retyped.get_value().filter(|_| is_last_step.get_untracked())
            && !input::confirms_user(&identifier, &person.id, person.email.as_deref())
        {
            return Err(AppError::invalid("That is not this user’s email or ID."));
        }
        Ok(Answers { reason, identifier })
    };
    let submit = move |()| {
        let Some(answers) = write.check(answers()) else {
            return;
        };
        if !is_last_step.get_untracked() {
            return is_last_step.set(true);
        }
        let act = act.clone();
        write.run(async move {
            act(answers).await.inspect_err(|error| {
                // The dialog can be forced shut while it waits; the failure must still be seen.
                if write.error.is_disposed() {
                    toasts.failure(&error.message);
                }
            })?;
            confirmations.close();
            toasts.success(prompt.done);
            Ok(())
        });
    };
    let fields = move || match retyped.get_value().filter(|_| is_last_step.get()) {
        Some(person) => view! { <RetypeStep person identifier /> }.erased(),
        None => view! { <ReasonStep asks_email identifier reason /> }.erased(),
    };
    let button = move || {
        if is_last_step.get() {
            prompt.button
        } else {
            "Continue"
        }
    };
    view! {
        <Form on_submit=submit>
            <p class="muted">{prompt.consequence}</p>
            {person.map(|person| view! { <div class="well">{person_summary(&person)}</div> })}
            {reactive(fields)}
            <DialogFooter write on_leave=move |()| confirmations.close()>
                <Button
                    label=Signal::derive(button)
                    tone=prompt.tone
                    solid=true
                    busy=write.pending
                />
            </DialogFooter>
        </Form>
    }
    .erased()
}

#[component]
fn ReasonStep(
    asks_email: bool,
    identifier: RwSignal<String>,
    reason: RwSignal<String>,
) -> impl IntoView {
    let email =
        || view! { <TextField label="Email" value=identifier autofocus=true is_code=true /> };
    view! {
        {asks_email.then(email)}
        <TextField
            label="Reason"
            placeholder="Required. Kept in the audit log."
            value=reason
            rows=3
            autofocus=!asks_email
        />
    }
}

#[component]
fn RetypeStep(person: Person, identifier: RwSignal<String>) -> impl IntoView {
    view! {
        <p>"To confirm, type " {code(person.email.unwrap_or(person.id))} " below."</p>
        <TextField label="Email or user ID" value=identifier autofocus=true is_code=true />
    }
}
