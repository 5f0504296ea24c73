//! How pages get, refresh and change what they show.

mod clerk_read;
mod clock;
mod commands;
mod live_read;
mod page_title;
mod params;
mod refresher;
mod submission;

pub use clerk_read::ClerkRead;
pub use clock::Clock;
pub use commands::{Command, CommandTarget, Commands, use_command};
pub use live_read::{Data, LiveRead};
pub use page_title::{PageTitle, use_page_title};
pub use params::{Params, path_part};
pub use submission::Submission;

use leptos::prelude::*;

use staffroom_model::{Action, Layout};

/// False until the WASM has taken over; controls that need it stay disabled until then.
#[derive(Clone, Copy, Default)]
pub struct Hydrated(pub RwSignal<bool>);

/// State that the layout provides to everything inside it.
pub fn shared<T: Clone + Default + 'static>() -> T {
    use_context().unwrap_or_default()
}

/// Who is looking, kept current.
#[derive(Clone, Copy, Default)]
pub struct Viewer(pub Option<Memo<Layout>>);

impl Viewer {
    pub fn with<R: Default>(self, look: impl FnOnce(&Layout) -> R) -> R {
        self.0.map(|layout| layout.with(look)).unwrap_or_default()
    }

    /// Why they may not use the control for this action.
    pub fn why_not(self, action: Action) -> Signal<Option<String>> {
        Signal::derive(move || self.with(|layout| action.refused_to(layout.role)))
    }
}
