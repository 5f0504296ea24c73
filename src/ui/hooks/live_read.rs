use std::sync::Arc;
use std::time::Duration;

use futures::future::BoxFuture;
use leptos::prelude::*;
use leptos::tachys::reactive_graph::OwnedView;
use leptos::task::spawn_local;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::refresher::Refresher;
use crate::api;
use crate::ui::browser;
use crate::ui::components::{ErrorState, Skeleton};
use staffroom_model::{AppError, AppResult, Change, ErrorCode, Topic};

const RETRY_AFTER: Duration = Duration::from_secs(10);

type Request<T> = BoxFuture<'static, AppResult<T>>;
type Fetch<T> = Arc<dyn Fn() -> Request<T> + Send + Sync>;

pub trait Data: Clone + PartialEq + Serialize + DeserializeOwned + Send + Sync + 'static {}
impl<T: Clone + PartialEq + Serialize + DeserializeOwned + Send + Sync + 'static> Data for T {}

/// One audited read, kept current.
///
/// This takes the place of `Resource` under `Suspense`, which builds its children more than
/// once on the server: each nested read would be made, and recorded, again. Later answers
/// arrive in a signal, so the view changes in place and focus, selection and typing survive.
pub struct LiveRead<T: Data> {
    answer: RwSignal<Option<AppResult<T>>>,
    /// Carries the server's answer to the browser; `None` after a navigation in the browser.
    first: Option<OnceResource<AppResult<T>>>,
    fetch: StoredValue<Fetch<T>>,
    /// Answers to all but the latest request are dropped.
    latest_request: StoredValue<u32>,
    is_replacing: RwSignal<bool>,
    refresher: Refresher,
    decides_status: bool,
}

impl<T: Data> Copy for LiveRead<T> {}

impl<T: Data> Clone for LiveRead<T> {
    fn clone(&self) -> Self {
        *self
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    /// What is shown no longer answers the question.
    Replace,
    /// What is shown is merely old, and better than an error.
    Refresh,
}

impl<T: Data> LiveRead<T> {
    /// Reads again whenever a signal that `fetch` looks at changes.
    pub fn new<F>(fetch: impl Fn() -> F + Send + Sync + 'static) -> Self
    where
        F: Future<Output = AppResult<T>> + Send + 'static,
    {
        let fetch: Fetch<T> = Arc::new(move || Box::pin(fetch()));
        let is_first_render = Owner::current_shared_context()
            .is_some_and(|context| !context.is_browser() || context.during_hydration());
        let read = Self {
            answer: RwSignal::new(None),
            first: is_first_render.then(|| OnceResource::new(untrack(&*fetch))),
            fetch: StoredValue::new(fetch),
            latest_request: StoredValue::new(0),
            is_replacing: RwSignal::new(false),
            refresher: Refresher::default(),
            decides_status: false,
        };
        read.refresher
            .on_due(Callback::new(move |()| read.ask_again(Purpose::Refresh)));
        browser::listen("visibilitychange", move |_| read.refresher.schedule());
        Effect::new(move |previous_run: Option<()>| {
            let request = read.fetch.get_value()();
            if previous_run.is_some() || !is_first_render {
                read.send(request, Purpose::Replace);
            }
        });
        read
    }

    /// Makes a failure of this read the status of the server's response.
    pub fn deciding_status(self) -> Self {
        Self {
            decides_status: true,
            ..self
        }
    }

    /// Refreshes when one of `topics` changes for the given user, or for anyone.
    pub fn following(self, topics: &'static [Topic], user_id: Option<&str>) -> Self {
        let user_id = user_id.map(str::to_owned);
        browser::listen("staffroom:change", move |event| {
            let json = browser::detail(&event).as_string().unwrap_or_default();
            // What cannot be read as one change stands for changes that were missed.
            let matters = serde_json::from_str(&json).map_or(true, |change: Change| {
                let is_anyone = change.user_id.is_none() || user_id.is_none();
                topics.contains(&change.topic) && (is_anyone || change.user_id == user_id)
            });
            if matters {
                self.refresh();
            }
        });
        self
    }

    pub fn refresh(self) {
        self.refresher.request();
    }

    /// True while what is shown belongs to an earlier search, filter or page.
    pub fn is_replacing(self) -> bool {
        self.is_replacing.get()
    }

    pub fn with<R>(self, look: impl FnOnce(&T) -> R) -> Option<R> {
        self.answer
            .try_with(|answer| answer.as_ref()?.as_ref().ok().map(look))?
    }

    pub fn error(self) -> Option<AppError> {
        self.answer
            .with(|answer| answer.as_ref()?.as_ref().err().cloned())
    }

    /// Changes what is shown ahead of the server's next answer.
    pub fn edit(self, edit: impl FnOnce(&mut T)) {
        self.next_request();
        self.answer.try_update(|answer| {
            if let Some(Ok(value)) = answer {
                edit(value);
            }
        });
    }

    /// Runs a write with refreshes held back, so none undoes an edit, and refreshes once after.
    pub async fn writing<R>(self, write: impl Future<Output = R>) -> R {
        let _hold = self.refresher.hold();
        let result = write.await;
        self.refresh();
        result
    }

    /// Makes the server wait for the answer before it renders `view`.
    pub fn once_answered(self, view: impl FnOnce() -> AnyView + Send + 'static) -> AnyView {
        let is_unanswered = self.answer.with_untracked(Option::is_none);
        let Some(first) = self.first.filter(|_| is_unanswered) else {
            return view();
        };
        Suspend::new(async move {
            let answer = first.await;
            if let (Err(error), true) = (&answer, self.decides_status) {
                api::set_page_status(error.code);
            }
            self.answer.set(Some(answer));
            OwnedView::new(untrack(view))
        })
        .into_any()
    }

    /// The latest good answer, once there has been one.
    pub fn latest(self) -> Option<Memo<T>> {
        let first = untrack(|| self.with(T::clone))?;
        Some(Memo::new(move |previous| {
            self.with(T::clone)
                .unwrap_or_else(|| previous.unwrap_or(&first).clone())
        }))
    }

    /// Shows a skeleton, the error or `body`, which is built once and follows later answers.
    pub fn show(
        self,
        skeleton_lines: usize,
        body: impl Fn(Memo<T>) -> AnyView + Send + Sync + 'static,
    ) -> AnyView {
        self.once_answered(move || {
            let outcome = Memo::new(move |_| self.with(|_| Ok(())).or(self.error().map(Err)));
            let retry = Callback::new(move |()| self.ask_again(Purpose::Replace));
            let content = move || match outcome.get() {
                None => view! { <Skeleton lines=skeleton_lines /> }.into_any(),
                Some(Err(error)) => view! { <ErrorState error retry /> }.into_any(),
                Some(Ok(())) => untrack(|| self.latest().map(&body)).into_any(),
            };
            content.into_any()
        })
    }

    fn ask_again(self, purpose: Purpose) {
        self.send(untrack(&*self.fetch.get_value()), purpose);
    }

    fn next_request(self) -> Option<u32> {
        self.latest_request.try_update_value(|number| {
            *number += 1;
            *number
        })
    }

    fn send(self, request: Request<T>, purpose: Purpose) {
        let number = self.next_request();
        let hold = self.refresher.hold();
        self.is_replacing.set(purpose == Purpose::Replace);
        spawn_local(async move {
            let answer = request.await;
            if self.latest_request.try_get_value() == number {
                self.accept(answer, purpose);
            }
            drop(hold);
        });
    }

    fn accept(self, answer: AppResult<T>, purpose: Purpose) {
        self.is_replacing.set(false);
        if purpose == Purpose::Refresh {
            if answer.as_ref().is_err_and(is_temporary) {
                // One timer is enough: a later request takes this one's place.
                let number = self.latest_request.get_value();
                let retry = move || {
                    if self.latest_request.try_get_value() == Some(number) {
                        self.refresh();
                    }
                };
                return set_timeout(retry, RETRY_AFTER);
            }
            browser::keep_focus_and_selection();
        }
        self.answer.set(Some(answer));
    }
}

/// Whether asking again later may succeed. Repeating any other error would only fill the audit log.
fn is_temporary(error: &AppError) -> bool {
    use ErrorCode::{Forbidden, Invalid, NotFound};
    !matches!(error.code, Forbidden | Invalid | NotFound)
}
