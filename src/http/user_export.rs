//! Streams the long lists of one user's export. A server function can only answer all at once, so
//! `export_user` leaves them out and they are added to its JSON here.

use std::future::ready;
use std::sync::Arc;

use axum::Extension;
use axum::body::{Body, Bytes, to_bytes};
use axum::extract::{Request, State};
use axum::http::header::CONTENT_LENGTH;
use axum::middleware::Next;
use axum::response::Response;
use futures::{Stream, StreamExt, stream};
use staffroom_domain::access::admit;
use staffroom_domain::app::AppState;
use staffroom_domain::auth::{AccessKind, RequestInfo};
use staffroom_domain::policy::Target;
use staffroom_domain::users::{Deferral, LongList};
use staffroom_model::{Action, AppResult};

const PATH: &str = "/staff/api/export_user";

/// The request for an export, whose sender is checked again before each page is read.
#[derive(Clone)]
struct Download {
    app: Arc<AppState>,
    info: Arc<RequestInfo>,
}

/// Appends the long lists to the response of `export_user`. An error on the way breaks the
/// connection, so that part of an export cannot pass for all of it.
pub async fn layer(
    State(app): State<Arc<AppState>>,
    Extension(info): Extension<Arc<RequestInfo>>,
    mut request: Request,
    next: Next,
) -> Response {
    if request.uri().path() != PATH {
        return next.run(request).await;
    }
    let deferral = Deferral::default();
    request.extensions_mut().insert(deferral.clone());
    let response = next.run(request).await;
    let Some(user_id) = deferral.0.get().filter(|_| response.status().is_success()) else {
        return response;
    };
    let (mut parts, object) = response.into_parts();
    parts.headers.remove(CONTENT_LENGTH);
    let unclosed = to_bytes(object, usize::MAX)
        .await
        .map(|object| object.slice(..object.len().saturating_sub("}".len())));
    let download = Download { app, info };
    let fields = stream::iter(LongList::all_of(user_id))
        .flat_map(move |list| field(download.clone(), list))
        .chain(text("}".to_owned()))
        .map(|piece| piece.map_err(axum::Error::new));
    Response::from_parts(
        parts,
        Body::from_stream(stream::once(ready(unclosed)).chain(fields)),
    )
}

/// Streams one list as a JSON field: `,"name":[…]`.
fn field(download: Download, list: LongList) -> impl Stream<Item = AppResult<Bytes>> {
    let start = format!(",\"{}\":[", list.name());
    let items = stream::try_unfold((list, ""), move |(list, separator)| {
        next_items(download.clone(), list, separator)
    });
    text(start).chain(items).chain(text("]".to_owned()))
}

/// The next page as text, and what is needed for the one after it.
async fn next_items(
    download: Download,
    mut list: LongList,
    mut separator: &'static str,
) -> AppResult<Option<(Bytes, (LongList, &'static str))>> {
    let Download { app, info } = download;
    let staff = admit(&app, &info, AccessKind::Read).await?;
    staff.context().decide(Action::ExportUser, Target::None)?;
    let Some(items) = list.next_page(&app.db).await? else {
        return Ok(None);
    };
    let mut text = String::new();
    for item in items {
        text.push_str(separator);
        text.push_str(&item.to_string());
        separator = ",";
    }
    Ok(Some((text.into(), (list, separator))))
}

fn text(text: String) -> impl Stream<Item = AppResult<Bytes>> {
    stream::once(ready(Ok(text.into())))
}
