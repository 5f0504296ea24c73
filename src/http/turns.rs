//! Limits how many staff requests are in memory at once. A request runs when it gets a turn, and
//! waits with its body unread until then.

use std::collections::HashMap;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};
use std::time::Duration;

use axum::Extension;
use axum::body::{Body, Bytes, HttpBody};
use axum::extract::{Request, State};
use axum::middleware::Next;
use axum::response::Response;
use hyper::body::{Frame, SizeHint};
use parking_lot::Mutex;
use staffroom_domain::app::AppState;
use staffroom_domain::auth::RequestInfo;
use staffroom_model::{AppError, ErrorCode};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tracing::Instrument;

use super::gate::refuse;
use super::server::discard_body;

const REQUESTS: usize = 16;
/// One person's share of the requests, so that they cannot keep the others waiting.
const REQUESTS_PER_PERSON: usize = 8;
const LARGE_REQUESTS: usize = 1;
const DOWNLOADS: usize = 4;
const DOWNLOADS_PER_PERSON: usize = 2;
const URGENT_PER_PERSON: usize = 4;
const SMALL_BODY_BYTES: u64 = 32 * 1024;
const PATIENCE: Duration = Duration::from_secs(30);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Small,
    Large,
    /// A CSV export, which takes little memory but lasts long.
    Download,
    /// A sign-out or a revoke, which waits behind no other kind of request.
    Urgent,
}

impl Kind {
    /// Classifies a request. `None` for one that needs no turn: a live stream or an asset.
    fn of(request: &Request) -> Option<Self> {
        let length = request.body().size_hint().upper();
        match request.uri().path() {
            "/staff/live" => None,
            path if path.starts_with("/staff/pkg/") => None,
            _ if length.is_none_or(|bytes| bytes > SMALL_BODY_BYTES) => Some(Self::Large),
            "/staff/users.csv" | "/staff/audit-logs.csv" => Some(Self::Download),
            super::sign_out::PATH | "/staff/api/sign_out" | "/staff/api/revoke_staff_access" => {
                Some(Self::Urgent)
            }
            _ => Some(Self::Small),
        }
    }
}

/// The semaphore permits that one request holds.
type Turn = Vec<OwnedSemaphorePermit>;

/// The semaphores that limit requests, overall and for each person.
pub struct Turns {
    app: Arc<AppState>,
    requests: Arc<Semaphore>,
    by_person: Mutex<HashMap<(String, Kind), Arc<Semaphore>>>,
    large: Arc<Semaphore>,
    downloads: Arc<Semaphore>,
}

impl Turns {
    pub fn new(app: &Arc<AppState>) -> Arc<Self> {
        Arc::new(Self {
            app: app.clone(),
            requests: Arc::new(Semaphore::new(REQUESTS)),
            by_person: Mutex::default(),
            large: Arc::new(Semaphore::new(LARGE_REQUESTS)),
            downloads: Arc::new(Semaphore::new(DOWNLOADS)),
        })
    }

    fn own(&self, user_id: &str, kind: Kind, places: usize) -> Arc<Semaphore> {
        self.by_person
            .lock()
            .entry((user_id.to_owned(), kind))
            .or_insert_with(|| Arc::new(Semaphore::new(places)))
            .clone()
    }

    /// Waits for a turn. The scarcest permit comes first, so that waiting for it holds no other.
    async fn take(&self, user_id: &str, kind: Kind) -> Turn {
        let own = || self.own(user_id, Kind::Small, REQUESTS_PER_PERSON);
        let queues = match kind {
            Kind::Small => vec![own(), self.requests.clone()],
            Kind::Large => vec![self.large.clone(), own(), self.requests.clone()],
            Kind::Download => vec![
                self.own(user_id, kind, DOWNLOADS_PER_PERSON),
                self.downloads.clone(),
            ],
            Kind::Urgent => vec![self.own(user_id, kind, URGENT_PER_PERSON)],
        };
        let mut turn = Turn::new();
        for queue in queues {
            turn.extend(queue.acquire_owned().await);
        }
        turn
    }
}

/// Runs a request once it has a turn. This layer goes inside the gate, so only staff ever wait.
pub async fn layer(
    State(turns): State<Arc<Turns>>,
    Extension(info): Extension<Arc<RequestInfo>>,
    request: Request,
    next: Next,
) -> Response {
    let kind = Kind::of(&request).filter(|_| info.is_at_staff_path());
    let (Some(kind), Ok(session)) = (kind, &info.session) else {
        return next.run(request).await;
    };
    let Ok(turn) = tokio::time::timeout(PATIENCE, turns.take(&session.sub, kind)).await else {
        discard_body(request.into_body()).await;
        let message = "The server is busy with other requests, so nothing was done. Try again.";
        return refuse(&info, AppError::new(ErrorCode::RateLimited, message));
    };
    // A task of its own: the work goes on when the client disconnects, so the turn must too.
    let work = async move {
        let turn = Arc::new(turn);
        let response = next.run(request).await;
        response.map(|body| Body::new(Holding { held: body, turn }))
    };
    let answer = turns.app.unfinished.spawn(work.in_current_span()).await;
    answer.unwrap_or_else(|_| {
        let message = "The server could not finish that.";
        refuse(&info, AppError::new(ErrorCode::Network, message))
    })
}

/// A response body, or a piece of one, that keeps its turn until it has been written to the socket.
struct Holding<T> {
    held: T,
    turn: Arc<Turn>,
}

impl AsRef<[u8]> for Holding<Bytes> {
    fn as_ref(&self) -> &[u8] {
        &self.held
    }
}

impl HttpBody for Holding<Body> {
    type Data = Bytes;
    type Error = axum::Error;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, axum::Error>>> {
        let turn = self.turn.clone();
        Pin::new(&mut self.held)
            .poll_frame(context)
            .map_ok(|frame| frame.map_data(|held| Bytes::from_owner(Holding { held, turn })))
    }

    fn is_end_stream(&self) -> bool {
        self.held.is_end_stream()
    }

    fn size_hint(&self) -> SizeHint {
        self.held.size_hint()
    }
}
