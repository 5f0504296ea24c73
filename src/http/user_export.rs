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
use serde_json::Value;
use staffroom_domain::access::admit;
use staffroom_domain::app::AppState;
use staffroom_domain::auth::{AccessKind, RequestInfo};
use staffroom_domain::policy::Target;
use staffroom_domain::users::{Deferral, DeferredExport, LongList};
use staffroom_model::{Action, AppResult};

const PATH: &str = "/staff/api/export_user";

/// An export in progress. Its sender is checked again before each page is read.
struct Download {
    app: Arc<AppState>,
    info: Arc<RequestInfo>,
    deferred: DeferredExport,
}

impl Download {
    async fn next_page(&self, list: &mut LongList) -> AppResult<Option<Vec<Value>>> {
        let page = async {
            let staff = admit(&self.app, &self.info, AccessKind::Read).await?;
            staff.context().decide(Action::ExportUser, Target::None)?;
            let items = list.next_page(&self.app.db).await?;
            match staff.mask_for(&self.deferred.user_id).await? {
                Some(mask) => mask.data(&items),
                None => Ok(items),
            }
        };
        match page.await {
            Ok(page) => Ok(page),
            Err(error) => Err(self.deferred.broke_off(&self.app, error).await),
        }
    }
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
    let Some(deferred) = deferral
        .0
        .get()
        .cloned()
        .filter(|_| response.status().is_success())
    else {
        return response;
    };
    let (mut parts, object) = response.into_parts();
    parts.headers.remove(CONTENT_LENGTH);
    let unclosed = to_bytes(object, usize::MAX)
        .await
        .map(|object| object.slice(..object.len().saturating_sub("}".len())));
    let lists = LongList::all_of(&deferred.user_id);
    let download = Arc::new(Download {
        app,
        info,
        deferred,
    });
    let fields = stream::iter(lists)
        .flat_map(move |list| field(download.clone(), list))
        .chain(text("}".to_owned()))
        .map(|piece| piece.map_err(axum::Error::new));
    Response::from_parts(
        parts,
        Body::from_stream(stream::once(ready(unclosed)).chain(fields)),
    )
}

/// Streams one list as a JSON field: `,"name":[…]`.
fn field(download: Arc<Download>, list: LongList) -> impl Stream<Item = AppResult<Bytes>> {
    let start = format!(",\"{}\":[", list.name());
    let items = stream::try_unfold((list, ""), move |(list, separator)| {
        next_items(download.clone(), list, separator)
    });
    text(start).chain(items).chain(text("]".to_owned()))
}

/// The next page as text, and what is needed for the one after it.
async fn next_items(
    download: Arc<Download>,
    mut list: LongList,
    mut separator: &'static str,
) -> AppResult<Option<(Bytes, (LongList, &'static str))>> {
    let Some(items) = download.next_page(&mut list).await? else {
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
