//! A part of a page that only Clerk can fill. It loads and fails without holding up the rest.
//!
//! The server leaves such a read to a browser that runs scripts. For any other it waits a moment,
//! and then offers a link to the same page with `wait`, which waits for as long as Clerk takes.

use leptos::prelude::*;

use super::live_read::Data;
use super::{LiveRead, Params};
use crate::api::{self, Deferrable};
use crate::ui::components::{Skeleton, link};
use staffroom_model::{AppResult, Topic};

const WAIT: &str = "wait";

pub struct ClerkRead<T: Data> {
    read: LiveRead<Deferrable<T>>,
    params: Params,
}

impl<T: Data> Copy for ClerkRead<T> {}

impl<T: Data> Clone for ClerkRead<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Data> ClerkRead<T> {
    pub fn new<F>(params: Params, fetch: impl Fn() -> F + Send + Sync + 'static) -> Self
    where
        F: Future<Output = AppResult<T>> + Send + 'static,
    {
        let must_wait = untrack(|| params.any_of(&[WAIT]));
        let take_over = Trigger::new();
        let read = LiveRead::new(move || {
            take_over.track();
            api::unless_deferred(must_wait, fetch())
        });
        Effect::new(move || {
            if read.with(|read| *read == Deferrable::Deferred) == Some(true) {
                take_over.notify();
            }
        });
        Self { read, params }
    }

    /// Refreshes when one of `topics` changes for this user.
    pub fn following(self, topics: &'static [Topic], user_id: &str) -> Self {
        self.read.following(topics, Some(user_id));
        self
    }

    /// Whether there is an answer, and it passes `test`.
    pub fn is(self, test: impl FnOnce(&T) -> bool) -> bool {
        self.read.with(|read| read.answer().is_some_and(test)) == Some(true)
    }

    /// Has the server render `view` only once it has the answer, or has deferred the read.
    pub fn once_settled(self, view: impl FnOnce() -> AnyView + Send + 'static) -> AnyView {
        self.read.once_answered(view)
    }

    /// Shows a skeleton, the error or `body`, which is built once and follows later answers.
    pub fn show(self, lines: usize, body: fn(Signal<T>) -> AnyView) -> AnyView
    where
        T: Default,
    {
        let params = self.params;
        self.read.show(lines, move |read| {
            let value = Signal::derive(move || read.read().answer().cloned().unwrap_or_default());
            view! {
                <Show
                    when=move || read.read().answer().is_some()
                    fallback=move || view! { <Deferred lines params /> }
                >
                    {body(value)}
                </Show>
            }
            .into_any()
        })
    }
}

#[component]
fn Deferred(lines: usize, params: Params) -> impl IntoView {
    let href = untrack(|| params.link_with(WAIT, "1"));
    view! {
        <div class="with-scripts"><Skeleton lines /></div>
        <p class="nothing without-scripts">
            "Clerk has not answered yet. " {link(href, "Wait for Clerk")}
        </p>
    }
}
