//! The metadata tab: Clerk's public and unsafe metadata, and the custom data kept here.

use futures::FutureExt;
use leptos::prelude::*;

use super::PageUser;
use crate::api;
use crate::ui::components::{JsonEdit, JsonEditor};
use crate::ui::hooks::{Viewer, shared};
use staffroom_model::{Action, MetadataField, UserDetail};

#[component]
pub fn MetadataTab(user: PageUser) -> impl IntoView {
    let viewer: Viewer = shared();
    let editor = move |field: Option<MetadataField>, hint| {
        let current = Memo::new(move |_| stored(&mut user.detail.get(), field).clone());
        let save = Callback::new(move |JsonEdit { base, json, reason }| {
            let id = user.id();
            let saving = async move {
                match field {
                    Some(field) => {
                        api::update_metadata(id, field, base, json.clone(), reason).await?
                    }
                    None => api::update_custom_data(id, base, json.clone()).await?,
                }
                user.edit(|user| *stored(user, field) = json);
                Ok(())
            };
            user.read.writing(saving).boxed_local()
        });
        let title = field.map_or("Custom data", MetadataField::label);
        let blocked =
            viewer.why_not(field.map_or(Action::UpdateCustomData, |_| Action::UpdateMetadata));
        view! { <JsonEditor title hint current takes_reason=field.is_some() blocked save /> }
    };
    view! {
        <div class="stack">
            {editor(
                Some(MetadataField::Public),
                "Kept at Clerk. The user can read it; only your backend can change it.",
            )}
            {editor(Some(MetadataField::Unsafe), "Kept at Clerk. The user can read and change it.")}
            {editor(None, "Kept in Staffroom, for staff only.")}
            <p class="hint">"Private metadata is never shown here."</p>
        </div>
    }
    .into_any()
}

/// One of Clerk's metadata fields or, for `None`, the custom data.
fn stored(user: &mut UserDetail, field: Option<MetadataField>) -> &mut String {
    match field {
        Some(MetadataField::Public) => &mut user.public_metadata,
        Some(MetadataField::Unsafe) => &mut user.unsafe_metadata,
        None => &mut user.custom_data,
    }
}
