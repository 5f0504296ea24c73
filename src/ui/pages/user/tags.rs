//! A user's tags.

use icondata_lu::LuX;
use leptos::html;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::PageUser;
use crate::api;
use crate::ui::components::{Button, Form, FormError, IconButton, Panel, Toasts, keyed, tag_link};
use crate::ui::hooks::{Submission, Viewer, shared};
use staffroom_model::{Action, AppError, UserDetail, input};

fn set_tagged(user: &mut UserDetail, tag: &str, tagged: bool) {
    let tags = &mut user.row.tags;
    tags.retain(|other| other != tag);
    if tagged {
        tags.insert(
            tags.partition_point(|other| other.as_str() < tag),
            tag.to_owned(),
        );
    }
}

/// Tags appear and go at once, and return to how they were if the server refuses.
#[component]
pub fn Tags(user: PageUser) -> impl IntoView {
    let toasts: Toasts = shared();
    let viewer: Viewer = shared();
    let blocked = viewer.why_not(Action::AddTag);
    let PageUser { detail, read, .. } = user;
    let field = NodeRef::<html::Input>::new();
    let write = Submission::default();

    let add = move |()| {
        let Some(field) = field
            .get_untracked()
            .filter(|field| !field.value().is_empty())
        else {
            return;
        };
        let new_tag = input::tag(&field.value()).and_then(|tag| {
            if detail.read_untracked().row.tags.contains(&tag) {
                return Err(AppError::invalid("They already have this tag."));
            }
            Ok(tag)
        });
        let Some(tag) = write.check(new_tag) else {
            return;
        };
        field.set_value("");
        user.edit(|user| set_tagged(user, &tag, true));
        let adding = read.writing(api::add_tag(user.id(), tag.clone()));
        spawn_local(async move {
            if let Err(error) = adding.await {
                user.edit(|user| set_tagged(user, &tag, false));
                if field.value().is_empty() {
                    field.set_value(&tag);
                }
                toasts.failure(&format!("The tag was not added. {error}"));
            }
        });
    };
    let remove = move |tag: String| {
        user.edit(|user| set_tagged(user, &tag, false));
        let removing = read.writing(api::remove_tag(user.id(), tag.clone()));
        spawn_local(async move {
            if let Err(error) = removing.await {
                user.edit(|user| set_tagged(user, &tag, true));
                toasts.failure(&format!("The tag was not removed. {error}"));
            }
        });
        // The button that had the focus is gone.
        _ = field.get_untracked().map(|field| field.focus());
    };

    let chip = move |tag: String| {
        let link = tag_link(&tag);
        let label = format!("Remove tag {tag}");
        let on_press = move |()| remove(tag.clone());
        view! { <li>{link} <IconButton label icon=LuX on_press /></li> }.into_any()
    };
    let suggestions = move || {
        let detail = detail.read();
        let unused = detail
            .known_tags
            .iter()
            .filter(|tag| !detail.row.tags.contains(tag));
        unused
            .map(|tag| view! { <option value=tag.clone()></option> })
            .collect_view()
            .into_any()
    };
    view! {
        <Panel title="Tags">
            <Form on_submit=add class="form padded">
                <ul class="chips" class:fixed=move || blocked.read().is_some()>
                    {keyed(move || detail.read().row.tags.clone(), String::clone, chip)}
                </ul>
                <div class="input-row">
                    <input
                        type="text"
                        aria-label="New tag"
                        placeholder="Add a tag"
                        list="known-tags"
                        autocomplete="off"
                        dir="auto"
                        disabled=move || blocked.read().is_some()
                        node_ref=field
                    />
                    <datalist id="known-tags">{suggestions}</datalist>
                    <Button label="Add tag" blocked />
                </div>
                <FormError error=write.error />
            </Form>
        </Panel>
    }
    .into_any()
}
