use leptos::prelude::*;
use leptos::task::spawn_local;

use staffroom_model::{AppError, AppResult};

/// A form's progress and last failure. It takes one submission at a time, so a double click
/// acts once.
#[derive(Clone, Copy, Default)]
pub struct Submission {
    pub pending: RwSignal<bool>,
    pub error: RwSignal<Option<AppError>>,
}

impl Submission {
    pub fn run(self, work: impl Future<Output = AppResult<()>> + 'static) {
        if self.pending.get_untracked() {
            return;
        }
        self.pending.set(true);
        self.error.set(None);
        spawn_local(async move {
            let result = work.await;
            // The form may be gone by now.
            self.pending.try_set(false);
            self.error.try_set(result.err());
        });
    }

    /// Passes on input that is fit to send, and shows what is wrong with any other.
    pub fn check<T>(self, input: AppResult<T>) -> Option<T> {
        self.error.set(input.as_ref().err().cloned());
        input.ok()
    }
}
