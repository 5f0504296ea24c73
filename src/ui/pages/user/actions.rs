use futures::{FutureExt, TryFutureExt};
use icondata_lu::{LuBan, LuDownload, LuShield, LuTimer, LuTrash2};
use leptos::prelude::*;
use leptos_router::NavigateOptions;
use leptos_router::hooks::use_navigate;

use super::Shown;
use crate::api;
use crate::ui::components::prompts::{self, Prompt};
use crate::ui::components::{Button, Confirmations, Subject, Toasts, Tone};
use crate::ui::hooks::{Submission, Viewer, shared};
use crate::ui::{browser, paths};
use staffroom_model::{Action, Facts, Role, UserDetail};

const USUAL_GRACE_DAYS: &str = "30";

#[derive(Clone, Copy)]
pub(super) struct Act {
    pub label: &'static str,
    pub prompt: &'static Prompt,
    pub blocked: fn(&UserDetail, Role) -> Option<String>,
    /// Shows the result without waiting for the refresh.
    pub show_done: fn(&mut UserDetail),
}

const BAN: Act = Act {
    label: "Ban",
    prompt: &prompts::BAN,
    blocked: |user, _| user.blocked.ban.clone(),
    show_done: |user| user.row.banned = true,
};

const UNBAN: Act = Act {
    label: "Unban",
    prompt: &prompts::UNBAN,
    show_done: |user| (user.row.banned, user.ban_timer) = (false, None),
    ..BAN
};

const GRANT: Act = Act {
    label: "Grant staff access",
    prompt: &prompts::GRANT,
    blocked: |user, _| user.blocked.grant.clone(),
    show_done: |user| (user.flagged, user.row.staff) = (true, true),
};

const REVOKE: Act = Act {
    label: "Revoke staff access",
    prompt: &prompts::REVOKE,
    blocked: |user, _| user.blocked.revoke.clone(),
    show_done: |user| (user.flagged, user.row.staff) = (false, false),
};

const DELETE_LATER: Act = Act {
    label: "Delete later",
    prompt: &prompts::DELETE_LATER,
    blocked: |user, _| user.blocked.delete.clone(),
    ..BAN
};

const CANCEL_DELETION: Act = Act {
    label: "Cancel deletion",
    prompt: &prompts::CANCEL_DELETION,
    blocked: |_, role| Action::CancelDeletion.refused_to(role),
    show_done: |user| user.deletion_timer = None,
};

#[component]
pub(super) fn UserActions(user: Shown) -> impl IntoView {
    view! {
        <DownloadButton user />
        <ActButton user icon=LuShield choose=|user| if user.flagged { REVOKE } else { GRANT } />
        <ActButton user icon=LuBan choose=|user| if user.row.banned { UNBAN } else { BAN } />
        <ActButton
            user
            icon=LuTimer
            choose=|user| if user.deletion_timer.is_some() { CANCEL_DELETION } else { DELETE_LATER }
        />
        <DeleteButton user />
    }
}

fn subject(user: &UserDetail, values: &[(&str, &str)]) -> Subject {
    Subject::user(user.row.person.clone(), values).only_if(&Facts::of_user(user))
}

/// One button for an action and its undoing, so that focus can return to it after the dialog.
#[component]
pub(super) fn ActButton(
    user: Shown,
    icon: icondata_core::Icon,
    choose: fn(&UserDetail) -> Act,
) -> impl IntoView {
    let (confirmations, viewer): (Confirmations, Viewer) = (shared(), shared());
    let Shown { detail, read } = user;
    let ask = move |()| {
        let shown = detail.get_untracked();
        let (act, role) = (
            choose(&shown),
            untrack(|| viewer.with(|shell| shell.default_role.name())),
        );
        let suggested = [("role", role), ("days", USUAL_GRACE_DAYS)].into_iter();
        let is_asked =
            |(name, _): &(&str, &str)| act.prompt.fields.iter().any(|field| field.name() == *name);
        let subject = subject(&shown, &suggested.filter(is_asked).collect::<Vec<_>>());
        confirmations.ask_around(act.prompt, subject, move |call| {
            // Any other answer is a request that waits for approval.
            let call = call.inspect_ok(move |answer| {
                if answer.is_null() {
                    read.edit(act.show_done);
                }
            });
            read.writing(call).boxed_local()
        });
    };
    let label = Signal::derive(move || choose(&detail.read()).label);
    let blocked = Signal::derive(move || {
        viewer.with(|shell| detail.with(|shown| (choose(shown).blocked)(shown, shell.role)))
    });
    view! { <Button label icon tone=Tone::Warning blocked on_press=ask /> }
}

#[component]
fn DeleteButton(user: Shown) -> impl IntoView {
    let confirmations: Confirmations = shared();
    let navigate = use_navigate();
    let ask = move |()| {
        let subject = subject(&user.detail.get_untracked(), &[]);
        let navigate = navigate.clone();
        confirmations.ask_around(&prompts::DELETE, subject, move |call| {
            let navigate = navigate.clone();
            let call = call.inspect_ok(move |answer| {
                if answer.is_null() {
                    navigate(
                        paths::USERS,
                        NavigateOptions {
                            replace: true,
                            ..Default::default()
                        },
                    );
                }
            });
            user.read.writing(call).boxed_local()
        });
    };
    let blocked = Signal::derive(move || user.detail.read().blocked.delete.clone());
    view! { <Button label="Delete" icon=LuTrash2 tone=Tone::Danger blocked on_press=ask /> }
}

#[component]
fn DownloadButton(user: Shown) -> impl IntoView {
    let (toasts, viewer): (Toasts, Viewer) = (shared(), shared());
    let write = Submission::default();
    let download = move |()| {
        let id = user.id();
        write.run(async move {
            match api::call("export_user", &Subject::with(&[("user_id", &id)]).values).await {
                Ok(data) => browser::save_json(&format!("{id}.json"), &format!("{data:#}\n")),
                Err(error) => toasts.failure(&error.message),
            }
            Ok(())
        });
    };
    let blocked = viewer.why_not(Action::ExportUser);
    view! { <Button label="Export data" icon=LuDownload blocked busy=write.pending on_press=download /> }
}
