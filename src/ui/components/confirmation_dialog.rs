use std::sync::Arc;

use futures::FutureExt;
use futures::future::LocalBoxFuture;
use leptos::prelude::*;
use leptos_router::hooks::{use_location, use_navigate};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::prompt_fields::Field;
use super::prompts::Prompt;
use super::{Button, Dialog, DialogFooter, Form, Toasts, code, person_summary, typed, when};
use crate::api;
use crate::ui::hooks::{Submission, Viewer, decoded, shared};
use crate::ui::{browser, paths};
use staffroom_model::{AppError, AppResult, Facts, Person, input, parameter};

/// What the action concerns.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Subject {
    pub person: Option<Person>,
    pub summary: Option<String>,
    /// The server function's arguments that are known already, as a query string.
    pub values: String,
}

impl Subject {
    pub fn with(values: &[(&str, &str)]) -> Self {
        let values = form_urlencoded::Serializer::new(String::new())
            .extend_pairs(values)
            .finish();
        Self {
            values,
            ..Self::default()
        }
    }

    pub fn user(person: Person, values: &[(&str, &str)]) -> Self {
        let subject = Self::with(&[&[("user_id", &*person.id)], values].concat());
        Self {
            person: Some(person),
            ..subject
        }
    }

    /// The server then refuses the call if these no longer hold.
    pub fn only_if(mut self, facts: &Facts) -> Self {
        let fields = facts.iter().map(|(fact, value)| (fact.name(), value));
        self.values = form_urlencoded::Serializer::for_suffix(self.values, 0)
            .extend_pairs(fields)
            .finish();
        self
    }

    pub fn summarised(self, summary: String) -> Self {
        Self {
            summary: Some(summary),
            ..self
        }
    }
}

/// A call that has not been sent yet. It gives the server function's answer.
pub type Call = LocalBoxFuture<'static, AppResult<Value>>;

#[derive(Clone)]
struct Confirmation {
    prompt: &'static Prompt,
    subject: Subject,
    around: Arc<dyn Fn(Call) -> Call + Send + Sync>,
}

/// There is one dialog, outside the page, so that no refresh of the page can disturb it.
#[derive(Clone, Copy, Default)]
pub struct Confirmations(RwSignal<Option<Confirmation>>);

impl Confirmations {
    pub fn ask(self, prompt: &'static Prompt, subject: Subject) {
        self.ask_around(prompt, subject, move |call| {
            call.inspect(|_| browser::announce_change(prompt.changes.name()))
                .boxed_local()
        });
    }

    /// `around` sees to it that the page shows the result.
    pub fn ask_around(
        self,
        prompt: &'static Prompt,
        subject: Subject,
        around: impl Fn(Call) -> Call + Send + Sync + 'static,
    ) {
        let around = Arc::new(around);
        self.0.set(Some(Confirmation {
            prompt,
            subject,
            around,
        }));
    }

    /// A served view has no handlers, so its buttons say what to ask.
    fn ask_as_button_says(self, click: &web_sys::Event) -> Option<()> {
        let button = browser::target_in(click, "[data-ask]:not([aria-disabled])")?;
        let subject = serde_json::from_str(&button.get_attribute("data-subject")?).ok()?;
        self.ask(Prompt::named(&button.get_attribute("data-ask")?)?, subject);
        Some(())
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
    browser::listen("click", move |click| {
        _ = confirmations.ask_as_button_says(&click)
    });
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
    .into_any()
}

#[component]
fn ConfirmationForm(confirmation: Confirmation) -> impl IntoView {
    let (confirmations, toasts, viewer): (Confirmations, Toasts, Viewer) =
        (shared(), shared(), shared());
    let Confirmation {
        prompt,
        subject,
        around,
    } = confirmation;
    let (write, is_retyping, navigate) =
        (Submission::default(), RwSignal::new(false), use_navigate());
    let person = StoredValue::new(subject.person.clone());
    let is_last_step = move || !prompt.retype || is_retyping.get();

    let submit = move |()| {
        let (around, navigate, is_last_step) =
            (around.clone(), navigate.clone(), untrack(is_last_step));
        let retyped = person.get_value().filter(|_| is_retyping.get_untracked());
        write.run(async move {
            let form = checked_form(prompt, retyped).await?;
            if !is_last_step {
                is_retyping.try_set(true);
                return Ok(());
            }
            let call = async move { api::call(prompt.function(), &form).await };
            let answer = around(call.boxed_local()).await.inspect_err(|error| {
                // The dialog can be forced shut while it waits; the failure must still be seen.
                if write.error.is_disposed() {
                    toasts.failure(&error.message);
                }
            })?;
            confirmations.close();
            match (answer["bulk"].as_i64(), answer.is_null()) {
                (Some(run), _) => navigate(&paths::bulk_run(run), Default::default()),
                (None, true) => toasts.success(prompt.done),
                (None, false) => toasts.success("Sent to Approvals. Nothing changes until then."),
            }
            Ok(())
        });
    };
    let is_guarded = |guard: &_| untrack(|| viewer.with(|shell| shell.guarded.contains(guard)));
    let rule = prompt.guard.filter(is_guarded).map(|guard| {
        let text = format!("{} needs another admin’s approval.", guard.label());
        view! { <p class="banner" data-tone="accent">{text}</p> }
    });
    let about: Vec<AnyView> = (subject.summary.map(typed).into_iter())
        .chain(subject.person.as_ref().map(person_summary))
        .collect();
    let retype_step = move || person.get_value().map(retype_step).into_any();
    let button = move || {
        if is_last_step() {
            prompt.button
        } else {
            "Continue"
        }
    };
    view! {
        <Form on_submit=submit>
            <p class="muted">{prompt.consequence}</p>
            {(!about.is_empty()).then(|| view! { <div class="well about">{about}</div> })}
            <div class="form" hidden=move || is_retyping.get()>
                {fields(prompt, &subject.values)}
            </div>
            {when(move || is_retyping.get(), retype_step)}
            {rule}
            <DialogFooter write on_leave=move |()| confirmations.close()>
                <Button label=Signal::derive(button) tone=prompt.tone solid=true busy=write.pending />
            </DialogFooter>
        </Form>
    }
    .into_any()
}

fn fields(prompt: &Prompt, values: &str) -> Vec<AnyView> {
    let is_fixed =
        |(name, _): &(String, String)| prompt.fields.iter().all(|field| field.name() != name);
    let hidden = |(name, value)| view! { <input type="hidden" name=name value=value /> }.into_any();
    let fixed = decoded(values).into_iter().filter(is_fixed).map(hidden);
    fixed
        .chain(prompt.fields.iter().map(|field| field.view(values)))
        .collect()
}

fn retype_step(person: Person) -> AnyView {
    browser::once_mounted(|| browser::focus("dialog [name=confirm]"));
    let field = Field::Input {
        name: "confirm",
        label: "Email or user ID",
        kind: "text",
    };
    view! {
        <p>"To confirm, type " {code(person.email.unwrap_or(person.id))} " below."</p>
        {field.view("")}
    }
    .into_any()
}

/// Catches here what need not cost a request.
async fn checked_form(prompt: &Prompt, retyped: Option<Person>) -> AppResult<String> {
    let form = browser::encode_dialog(input::MAX_LIST_BYTES as u32).await;
    let form = form.map_err(|why| AppError::invalid(why.as_string().unwrap_or_default()))?;
    let form = form.as_string().unwrap_or_default();
    if prompt.fields.contains(&Field::Reason) {
        input::reason(&parameter(&form, "reason"))?;
    }
    match retyped {
        Some(Person { id, email, .. })
            if !input::confirms_user(&parameter(&form, "confirm"), &id, email.as_deref()) =>
        {
            Err(AppError::invalid("That is not this user’s email or ID."))
        }
        _ => Ok(form),
    }
}
