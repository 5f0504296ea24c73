//! The one place where confirmation dialogs appear.
//!
//! The outlet stands outside the page, so a dialog and what was typed in it outlast any refresh,
//! even one that removes the row that opened it.

use std::sync::Arc;

use futures::FutureExt;
use futures::future::LocalBoxFuture;
use leptos::context::Provider;
use leptos::prelude::*;
use leptos_router::hooks::use_location;

use super::{Button, Tone};
use crate::ui::browser;
use crate::ui::hooks::{Viewer, shared};
use staffroom_model::{Action, AppResult, AwaitingApproval, Topic};

/// What came of a confirmed write.
#[derive(Clone, PartialEq)]
pub enum WriteOutcome {
    Done,
    AwaitingApproval,
    /// A job will do it.
    Queued,
    /// The address of a page that shows the result.
    ContinueAt(String),
}

impl From<()> for WriteOutcome {
    fn from((): ()) -> Self {
        Self::Done
    }
}

impl From<Option<AwaitingApproval>> for WriteOutcome {
    fn from(request: Option<AwaitingApproval>) -> Self {
        request.map_or(Self::Done, |_| Self::AwaitingApproval)
    }
}

/// A dialog's call to the server, not yet sent.
pub type Write = LocalBoxFuture<'static, AppResult<WriteOutcome>>;

/// Wraps a dialog's write in whatever makes the page show the result.
#[derive(Clone)]
pub(super) struct WriteWrapper(pub Arc<dyn Fn(Write) -> Write + Send + Sync>);

impl Default for WriteWrapper {
    fn default() -> Self {
        Self(Arc::new(|write| write))
    }
}

#[derive(Clone)]
struct OpenDialog {
    /// Tells one opening from the next, so that each starts with empty fields.
    number: u32,
    view: ViewFn,
    wrapper: WriteWrapper,
}

/// Opens dialogs in the [`DialogOutlet`]. The layout provides it.
#[derive(Clone, Copy, Default)]
pub struct Dialogs {
    current: RwSignal<Option<OpenDialog>>,
    openings: StoredValue<u32>,
}

impl Dialogs {
    /// Opens a dialog. `view` runs once, so the dialog keeps showing what the viewer saw.
    /// Whatever follows `changes` refreshes after its write.
    pub fn open(self, changes: Topic, view: impl Into<ViewFn>) {
        let announce = move |write: Write| {
            write
                .inspect(move |_| browser::announce_change(changes.name()))
                .boxed_local()
        };
        self.open_wrapped(announce, view);
    }

    /// Opens a dialog whose write passes through `wrap`, for a page that updates itself.
    pub fn open_wrapped(
        self,
        wrap: impl Fn(Write) -> Write + Send + Sync + 'static,
        view: impl Into<ViewFn>,
    ) {
        self.openings.update_value(|count| *count += 1);
        self.current.set(Some(OpenDialog {
            number: self.openings.get_value(),
            view: view.into(),
            wrapper: WriteWrapper(Arc::new(wrap)),
        }));
    }

    pub(super) fn clear(self) {
        self.current.set(None);
    }
}

#[component]
pub fn DialogOutlet() -> impl IntoView {
    let dialogs: Dialogs = shared();
    let pathname = use_location().pathname;
    Effect::watch(
        move || pathname.track(),
        move |(), _, _| dialogs.clear(),
        false,
    );
    view! {
        <For each=move || dialogs.current.get() key=|open| open.number let:open>
            <Provider value=open.wrapper>{untrack(|| open.view.run())}</Provider>
        </For>
    }
    .into_any()
}

/// A button that opens `dialog`, as [`Dialogs::open`] does.
#[component]
pub fn DialogButton(
    #[prop(into)] label: Signal<&'static str>,
    #[prop(optional)] tone: Tone,
    #[prop(optional, into)] blocked: Signal<Option<String>>,
    #[prop(optional)] in_palette: bool,
    changes: Topic,
    #[prop(into)] dialog: ViewFn,
) -> impl IntoView {
    let dialogs: Dialogs = shared();
    let on_press = move |()| dialogs.open(changes, dialog.clone());
    view! { <Button label tone blocked in_palette on_press /> }
}

/// A row's button for an action at Clerk. It is disabled for a role that may not take it.
pub fn action_button(label: &'static str, action: Action, dialog: impl Into<ViewFn>) -> AnyView {
    let viewer: Viewer = shared();
    let blocked = viewer.why_not(action);
    view! { <DialogButton label tone=Tone::Warning blocked changes=Topic::Actions dialog=dialog.into() /> }.into_any()
}
