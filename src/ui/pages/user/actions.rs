//! The actions on a user, and their dialogs.
//!
//! To add an action, give it a row in [`USER_ACTIONS`] and a dialog. The main button, the menu,
//! the palette and the reason for a disabled control all follow from the row.

use icondata_lu::{
    LuBan, LuCircleCheck, LuImageOff, LuLockOpen, LuPencil, LuShield, LuShieldOff, LuTimer,
    LuTimerOff, LuTrash2,
};
use leptos::prelude::*;
use leptos_router::NavigateOptions;
use leptos_router::hooks::use_navigate;

use super::edits::RemovePictureDialog;
use crate::api;
use crate::ui::components::{
    ConfirmationDialog, Confirmed, ReasonField, TextField, Tone, Until, UntilField,
};
use crate::ui::pages::approvals::CancelDeletionDialog;
use crate::ui::pages::team::{GrantDialog, RevokeDialog};
use crate::ui::paths;
use staffroom_model::{Action, Facts, Person, UserDetail, input};

pub struct UserAction {
    pub label: &'static str,
    pub icon: icondata_core::Icon,
    pub tone: Tone,
    /// The policy's answer for this action enables or disables the control.
    pub action: Action,
    /// Whether the action is offered for a user in this state.
    pub applies: fn(&UserDetail) -> bool,
    /// Whether it may be the main button. The first such row that applies is.
    pub can_lead: bool,
    /// Takes the user, and what the page showed of them.
    pub dialog: fn(Person, Facts) -> AnyView,
    /// Shows the result without waiting for the refresh.
    pub show_done: fn(&mut UserDetail),
}

/// Most pressing first, which is also the order of the menu.
pub const USER_ACTIONS: &[UserAction] = &[
    UserAction {
        label: "Cancel deletion",
        icon: LuTimerOff,
        tone: Tone::Warning,
        action: Action::CancelDeletion,
        applies: |user| user.deletion_timer.is_some(),
        can_lead: true,
        dialog: |person, only_if| view! { <CancelDeletionDialog person only_if /> }.into_any(),
        show_done: |user| user.deletion_timer = None,
    },
    UserAction {
        label: "Unlock",
        icon: LuLockOpen,
        tone: Tone::Warning,
        action: Action::UnlockUser,
        applies: |user| user.row.locked,
        can_lead: true,
        dialog: |person, only_if| view! { <UnlockDialog person only_if /> }.into_any(),
        show_done: |user| user.row.locked = false,
    },
    UserAction {
        label: "Revoke staff access",
        icon: LuShieldOff,
        tone: Tone::Warning,
        action: Action::RevokeStaffAccess,
        applies: |user| user.flagged,
        can_lead: true,
        dialog: |person, only_if| view! { <RevokeDialog person only_if /> }.into_any(),
        show_done: |user| {
            user.flagged = false;
            user.row.staff = false;
        },
    },
    UserAction {
        label: "Unban",
        icon: LuCircleCheck,
        tone: Tone::Warning,
        action: Action::UnbanUser,
        applies: |user| user.row.banned,
        can_lead: true,
        dialog: |person, only_if| view! { <UnbanDialog person only_if /> }.into_any(),
        show_done: |user| {
            user.row.banned = false;
            user.ban_timer = None;
        },
    },
    UserAction {
        label: "Change ban",
        icon: LuPencil,
        tone: Tone::Warning,
        action: Action::BanUser,
        applies: |user| user.ban_timer.is_some() && user.deletion_timer.is_none(),
        can_lead: false,
        dialog: |person, only_if| view! { <ChangeBanDialog person only_if /> }.into_any(),
        show_done: |_| {},
    },
    UserAction {
        label: "Ban",
        icon: LuBan,
        tone: Tone::Warning,
        action: Action::BanUser,
        applies: |user| !user.row.banned,
        can_lead: true,
        dialog: |person, only_if| view! { <BanDialog person only_if /> }.into_any(),
        show_done: |user| user.row.banned = true,
    },
    UserAction {
        label: "Remove picture",
        icon: LuImageOff,
        tone: Tone::Warning,
        action: Action::RemoveProfileImage,
        applies: |user| user.row.person.image_url.is_some(),
        can_lead: false,
        dialog: |person, only_if| view! { <RemovePictureDialog person only_if /> }.into_any(),
        show_done: |user| user.row.person.image_url = None,
    },
    UserAction {
        label: "Grant staff access",
        icon: LuShield,
        tone: Tone::Warning,
        action: Action::GrantStaffAccess,
        applies: |user| !user.flagged,
        can_lead: false,
        dialog: |person, only_if| view! { <GrantDialog person only_if /> }.into_any(),
        show_done: |user| {
            user.flagged = true;
            user.row.staff = true;
        },
    },
    UserAction {
        label: "Delete later",
        icon: LuTimer,
        tone: Tone::Danger,
        action: Action::ScheduleDeletion,
        applies: |user| user.deletion_timer.is_none(),
        can_lead: false,
        dialog: |person, only_if| view! { <DeleteLaterDialog person only_if /> }.into_any(),
        show_done: |user| user.row.banned = true,
    },
    UserAction {
        label: "Delete",
        icon: LuTrash2,
        tone: Tone::Danger,
        action: Action::DeleteUser,
        applies: |_| true,
        can_lead: false,
        dialog: |person, only_if| view! { <DeleteDialog person only_if /> }.into_any(),
        show_done: |_| {},
    },
];

#[component]
fn BanDialog(person: Person, only_if: Facts) -> impl IntoView {
    let id = person.id.clone();
    let until = Until::default();
    view! {
        <ConfirmationDialog
            title="Ban this user?"
            consequence="They are signed out everywhere and cannot sign in until the ban ends."
            button="Ban user"
            done="User banned"
            person
            only_if
            on_confirm=move |form: Confirmed| api::ban_user(id.clone(), form.reason, until.argument())
        >
            <ReasonField />
            <UntilField label="Length" value=until />
        </ConfirmationDialog>
    }
}

#[component]
fn ChangeBanDialog(person: Person, only_if: Facts) -> impl IntoView {
    let id = person.id.clone();
    let until = Until::default();
    view! {
        <ConfirmationDialog
            title="Change this ban?"
            consequence="This replaces its end. With no end, it lasts until someone unbans them."
            button="Change ban"
            done="Ban changed"
            person
            only_if
            on_confirm=move |form: Confirmed| api::ban_user(id.clone(), form.reason, until.argument())
        >
            <ReasonField />
            <UntilField label="Length" value=until />
        </ConfirmationDialog>
    }
}

#[component]
fn UnbanDialog(person: Person, only_if: Facts) -> impl IntoView {
    let id = person.id.clone();
    view! {
        <ConfirmationDialog
            title="Unban this user?"
            consequence="They will be able to sign in again."
            button="Unban user"
            done="User unbanned"
            person
            only_if
            on_confirm=move |form: Confirmed| api::unban_user(id.clone(), form.reason)
        >
            <ReasonField />
        </ConfirmationDialog>
    }
}

#[component]
fn UnlockDialog(person: Person, only_if: Facts) -> impl IntoView {
    let id = person.id.clone();
    view! {
        <ConfirmationDialog
            title="Unlock this user?"
            consequence="They can try to sign in again at once, and so can anyone who was guessing \
                         their password."
            button="Unlock user"
            done="User unlocked"
            person
            only_if
            on_confirm=move |form: Confirmed| api::unlock_user(id.clone(), form.reason)
        >
            <ReasonField />
        </ConfirmationDialog>
    }
}

#[component]
fn DeleteLaterDialog(person: Person, only_if: Facts) -> impl IntoView {
    let id = person.id.clone();
    let typed_days = RwSignal::new("30".to_owned());
    let days = move || input::grace_days(&typed_days.read_untracked());
    let schedule = move |form: Confirmed| {
        let id = id.clone();
        let days = days();
        async move { api::schedule_deletion(id, form.reason, form.confirm, days?).await }
    };
    view! {
        <ConfirmationDialog
            title="Delete this user later?"
            consequence="They are banned now, and deleted for good when the grace period ends. \
                         Until then an admin can cancel it."
            button="Schedule deletion"
            done="Deletion scheduled"
            tone=Tone::Danger
            guard=Action::ScheduleDeletion.approval_group()
            retype=true
            person
            only_if
            check=move |()| days().map(drop)
            on_confirm=schedule
        >
            <ReasonField />
            <TextField label="Grace period, in days" kind="number" value=typed_days />
        </ConfirmationDialog>
    }
}

#[component]
fn DeleteDialog(person: Person, only_if: Facts) -> impl IntoView {
    let id = person.id.clone();
    let navigate = use_navigate();
    let delete = move |form: Confirmed| {
        let deleting = api::delete_user(id.clone(), form.reason, form.confirm);
        let navigate = navigate.clone();
        async move {
            let request = deleting.await?;
            if request.is_none() {
                // Back must not lead to a page that is gone.
                let options = NavigateOptions {
                    replace: true,
                    ..Default::default()
                };
                navigate(paths::USERS, options);
            }
            Ok(request)
        }
    };
    view! {
        <ConfirmationDialog
            title="Delete this user?"
            consequence="Their account at Clerk, with its notes and tags here, is removed for good. \
                         The audit log is kept."
            button="Delete user"
            done="User deleted"
            tone=Tone::Danger
            guard=Action::DeleteUser.approval_group()
            retype=true
            person
            only_if
            on_confirm=delete
        >
            <ReasonField />
        </ConfirmationDialog>
    }
}
