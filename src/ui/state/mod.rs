//! How pages get, refresh and change what they show.

mod clock;
mod live_read;
mod params;
mod refresher;
mod submission;

pub use clock::Clock;
pub use live_read::LiveRead;
pub use params::Params;
pub use submission::Submission;

use leptos::prelude::*;

/// False until the WASM has taken over; controls that need it stay disabled until then.
#[derive(Clone, Copy, Default)]
pub struct Hydrated(pub RwSignal<bool>);

/// State that the layout provides to everything inside it.
pub fn shared<T: Clone + Default + 'static>() -> T {
    use_context().unwrap_or_default()
}
