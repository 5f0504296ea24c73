//! The head of a user's page: their picture, name and id.

use icondata_lu::LuCopy;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::{IconButton, Toasts, avatar, code, email_line, status_badges, typed};
use crate::ui::browser;
use crate::ui::hooks::shared;
use staffroom_model::UserRow;

/// The children are the actions on the user.
#[component]
pub fn UserCard(user: Memo<UserRow>, children: Children) -> impl IntoView {
    let toasts: Toasts = shared();
    let id = user.read_untracked().person.id.clone();
    let copy_id = move |()| {
        let id = user.get_untracked().person.id;
        spawn_local(async move {
            match browser::copy_to_clipboard(&id).await {
                Ok(()) => toasts.success("User ID copied"),
                Err(_) => toasts.failure("The browser did not allow copying."),
            }
        });
    };
    view! {
        <section class="user-card" aria-label="Summary">
            {move || avatar(&user.read().person)}
            <div class="identity">
                <div class="name">
                    <h1>{move || typed(user.read().person.label())}</h1>
                    {move || status_badges(&user.read())}
                </div>
                <div class="handles">
                    {move || email_line(&user.read().person)}
                    <span>
                        {code(id)} <IconButton label="Copy user ID" icon=LuCopy on_press=copy_id />
                    </span>
                </div>
            </div>
            <div class="actions">{children()}</div>
        </section>
    }
    .into_any()
}
