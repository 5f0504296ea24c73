//! Keeps a read of Clerk from holding up the server's render of a page.

use serde::{Deserialize, Serialize};
use staffroom_model::AppResult;

/// A read's answer, or the server's word that the browser is to make the read. It is no `Option`,
/// as JSON cannot tell `None` from an answer that is itself `None`.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Deferrable<T> {
    Answered(T),
    Deferred,
}

impl<T> Deferrable<T> {
    pub fn answer(&self) -> Option<&T> {
        match self {
            Self::Answered(answer) => Some(answer),
            Self::Deferred => None,
        }
    }
}

/// Runs `read`, unless the browser is to run it instead.
///
/// A browser that has reported its time zone runs scripts, so its page goes out at once. Any other
/// gets the answer in the page if Clerk is prompt. With `must_wait` the read always runs to its end.
#[cfg(feature = "ssr")]
pub async fn unless_deferred<T>(
    must_wait: bool,
    read: impl Future<Output = AppResult<T>>,
) -> AppResult<Deferrable<T>> {
    use std::sync::Arc;
    use std::time::Duration;

    use staffroom_domain::app::AppState;
    use staffroom_domain::auth::RequestInfo;

    const PATIENCE: Duration = Duration::from_millis(750);

    if must_wait {
        return read.await.map(Deferrable::Answered);
    }
    let request = leptos::prelude::use_context::<(Arc<AppState>, Arc<RequestInfo>)>();
    if request.is_some_and(|(_, request)| request.zone.is_some()) {
        return Ok(Deferrable::Deferred);
    }
    match tokio::time::timeout(PATIENCE, read).await {
        Ok(answer) => answer.map(Deferrable::Answered),
        Err(_) => Ok(Deferrable::Deferred),
    }
}

/// In the browser, a read holds up nothing but its own part of the page.
#[cfg(not(feature = "ssr"))]
pub async fn unless_deferred<T>(
    _must_wait: bool,
    read: impl Future<Output = AppResult<T>>,
) -> AppResult<Deferrable<T>> {
    read.await.map(Deferrable::Answered)
}
