//! The main action on a user as a button, and the others in a menu.

use futures::{FutureExt, TryFutureExt};
use icondata_lu::LuDownload;
use leptos::prelude::*;

use super::PageUser;
use super::actions::{USER_ACTIONS, UserAction};
use crate::api;
use crate::ui::components::{Button, Dialogs, Menu, MenuItem, Toasts, Tone, Write, WriteOutcome};
use crate::ui::files;
use crate::ui::hooks::{Command, Submission, Viewer, shared, use_command};
use staffroom_model::{Action, Facts};

const COMMAND_GROUP: &str = "This user";
const EXPORT: &str = "Export data";

#[component]
pub fn ActionBar(user: PageUser) -> impl IntoView {
    let dialogs: Dialogs = shared();
    let viewer: Viewer = shared();
    let applies = move |row: &UserAction| user.detail.with(row.applies);
    let why_not = move |row: &UserAction| user.profile.read().why_not(row.action);
    let main = move || USER_ACTIONS.iter().find(|row| row.can_lead && applies(row));
    let others = move || {
        let main = main().map(|row| row.label);
        let rows = USER_ACTIONS.iter();
        rows.filter(|row| applies(row) && Some(row.label) != main)
            .collect::<Vec<_>>()
    };

    for row in USER_ACTIONS {
        let withheld = move || why_not(row).or_else(|| (!applies(row)).then(String::new));
        let command = Command::new(row.label, move || open_dialog(dialogs, viewer, user, row));
        use_command(
            command
                .group(COMMAND_GROUP)
                .blocked(Signal::derive(withheld)),
        );
    }
    let toasts: Toasts = shared();
    let exporting = Submission::default();
    let export = move || export(user.id(), exporting, toasts);
    let export_blocked = viewer.why_not(Action::ExportUser);
    let command = Command::new(EXPORT, export).group(COMMAND_GROUP);
    use_command(command.blocked(export_blocked));

    let press_main = move |()| {
        if let Some(row) = untrack(main) {
            open_dialog(dialogs, viewer, user, row);
        }
    };
    let item = move |row: &'static UserAction| {
        view! {
            <MenuItem
                label=row.label
                icon=row.icon
                tone=row.tone
                blocked=Signal::derive(move || why_not(row))
                on_press=move |()| open_dialog(dialogs, viewer, user, row)
            />
        }
    };
    // One button serves an action and its undoing, so the focus can return to it after the dialog.
    view! {
        <Button
            label=Signal::derive(move || main().map_or("", |row| row.label))
            icon=Signal::derive(move || main().map(|row| row.icon))
            tone=Tone::Warning
            blocked=Signal::derive(move || main().and_then(why_not))
            on_press=press_main
        />
        <Menu label="More actions" busy=exporting.pending>
            <MenuItem label=EXPORT icon=LuDownload blocked=export_blocked on_press=move |()| export() />
            <For each=others key=|row| row.label children=item />
        </Menu>
    }
}

fn open_dialog(dialogs: Dialogs, viewer: Viewer, user: PageUser, row: &'static UserAction) {
    let role = untrack(|| viewer.with(|layout| Some(layout.role)));
    let show_result = move |write: Write| {
        let write = write.inspect_ok(move |outcome| {
            if *outcome == WriteOutcome::Done {
                user.read.edit(|profile| {
                    (row.show_done)(&mut profile.detail);
                    // The other refusals were about the state before this write.
                    let by_role = |action: &Action| {
                        role.is_some_and(|role| action.refused_to(role).is_some())
                    };
                    profile.refusals.retain(|(action, _)| by_role(action));
                });
            }
        });
        user.read.writing(write).boxed_local()
    };
    let shown = user.detail.get_untracked();
    dialogs.open_wrapped(show_result, move || {
        (row.dialog)(shown.row.person.clone(), Facts::of_user(&shown))
    });
}

fn export(user_id: String, exporting: Submission, toasts: Toasts) {
    exporting.run(async move {
        let file_name = format!("{user_id}.json");
        let data = api::export_user(user_id).await;
        data.and_then(|data| files::save_json(&file_name, &format!("{data:#}\n")))
            .inspect_err(|error| toasts.failure(&error.message))
    });
}
