use futures::future::LocalBoxFuture;
use icondata_lu::{LuBan, LuShield, LuTrash2};
use leptos::prelude::*;
use leptos_router::NavigateOptions;
use leptos_router::hooks::use_navigate;

use super::Shown;
use crate::api;
use crate::model::{AppResult, UserDetail};
use crate::ui::components::{Button, Confirmations, Prompt, Subject, Tone};
use crate::ui::pages::prompts;
use crate::ui::paths;
use crate::ui::state::shared;

/// An action that another one undoes.
#[derive(Clone, Copy)]
struct Switch {
    label: &'static str,
    prompt: Prompt,
    blocked: fn(&UserDetail) -> Option<String>,
    /// Takes the user's id and the reason.
    call: fn(String, String) -> LocalBoxFuture<'static, AppResult<()>>,
    /// Shows the result without waiting for the refresh.
    show_done: fn(&mut UserDetail),
}

const BAN: Switch = Switch {
    label: "Ban",
    prompt: prompts::BAN,
    blocked: |user| user.blocked.ban.clone(),
    call: |id, reason| Box::pin(api::ban_user(id, reason)),
    show_done: |user| user.row.banned = true,
};

const UNBAN: Switch = Switch {
    label: "Unban",
    prompt: prompts::UNBAN,
    blocked: |_| None,
    call: |id, reason| Box::pin(api::unban_user(id, reason)),
    show_done: |user| user.row.banned = false,
};

const GRANT: Switch = Switch {
    label: "Grant staff access",
    prompt: prompts::GRANT,
    blocked: |user| user.blocked.grant.clone(),
    call: |id, reason| Box::pin(api::grant_staff_access(id, reason)),
    show_done: |user| (user.flagged, user.row.staff) = (true, true),
};

const REVOKE: Switch = Switch {
    label: "Revoke staff access",
    prompt: prompts::REVOKE,
    blocked: |user| user.blocked.revoke.clone(),
    call: |id, reason| Box::pin(api::revoke_staff_access(id, reason)),
    show_done: |user| (user.flagged, user.row.staff) = (false, false),
};

#[component]
pub(super) fn UserActions(user: Shown) -> impl IntoView {
    view! {
        <SwitchButton user icon=LuShield choose=|user| if user.flagged { REVOKE } else { GRANT } />
        <SwitchButton user icon=LuBan choose=|user| if user.row.banned { UNBAN } else { BAN } />
        <DeleteButton user />
    }
}

/// One button for both directions, so that focus has somewhere to return to after the dialog.
#[component]
fn SwitchButton(
    user: Shown,
    icon: icondata_core::Icon,
    choose: fn(&UserDetail) -> Switch,
) -> impl IntoView {
    let confirmations: Confirmations = shared();
    let Shown { detail, read } = user;
    let ask = move |()| {
        let shown = detail.get_untracked();
        let (switch, id) = (choose(&shown), user.id());
        confirmations.ask(
            switch.prompt,
            Subject::Known(shown.row.person),
            move |answers| {
                let call = (switch.call)(id.clone(), answers.reason);
                read.writing(async move { call.await.map(|()| read.edit(switch.show_done)) })
            },
        );
    };
    let label = Signal::derive(move || choose(&detail.read()).label);
    let blocked = Signal::derive(move || detail.with(|shown| (choose(shown).blocked)(shown)));
    view! { <Button label icon tone=Tone::Warning blocked on_press=ask /> }
}

#[component]
fn DeleteButton(user: Shown) -> impl IntoView {
    let confirmations: Confirmations = shared();
    let navigate = use_navigate();
    let ask = move |()| {
        let (person, id, navigate) = (
            user.detail.get_untracked().row.person,
            user.id(),
            navigate.clone(),
        );
        confirmations.ask(prompts::DELETE, Subject::Retyped(person), move |answers| {
            let (id, navigate) = (id.clone(), navigate.clone());
            user.read.writing(async move {
                api::delete_user(id, answers.reason, answers.identifier).await?;
                navigate(
                    paths::USERS,
                    NavigateOptions {
                        replace: true,
                        ..Default::default()
                    },
                );
                Ok(())
            })
        });
    };
    let blocked = Signal::derive(move || user.detail.read().blocked.delete.clone());
    view! { <Button label="Delete" icon=LuTrash2 tone=Tone::Danger blocked on_press=ask /> }
}
