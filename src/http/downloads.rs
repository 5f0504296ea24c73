//! The routes of the CSV exports. They check access themselves, and again while they stream.

use std::sync::Arc;

use axum::Extension;
use axum::body::Body;
use axum::extract::{Request, State};
use axum::http::Method;
use axum::http::header::{CONTENT_DISPOSITION, CONTENT_TYPE, SET_COOKIE};
use axum::response::{IntoResponse, Response};
use staffroom_domain::access::admit;
use staffroom_domain::app::AppState;
use staffroom_domain::auth::{AccessKind, RequestInfo};
use staffroom_domain::exports::Export;
use staffroom_domain::policy::Target;
use staffroom_model::{AppError, AppResult, ErrorCode, Exportable};
use staffroom_platform::clock::now_ms;
use tokio::sync::mpsc::{self, Sender};

use super::gate::{admit_reader, refuse};
use super::public::not_found;
use super::resume;

pub async fn csv(
    State(app): State<Arc<AppState>>,
    Extension(info): Extension<Arc<RequestInfo>>,
    request: Request,
) -> Response {
    let (parts, _) = request.into_parts();
    let staff = match admit_reader(&app, &info, &parts.method).await {
        Ok(staff) => staff,
        Err(denial) => return refuse(&info, denial),
    };
    let list = Exportable::ALL
        .iter()
        .find(|list| list.address("") == parts.uri.path());
    // Neither a HEAD nor another site's link may use up an approval, or start a download.
    let is_foreign = resume::is_foreign(&app.config, &parts);
    let Some(&list) = list.filter(|_| parts.method == Method::GET) else {
        return not_found();
    };
    if is_foreign {
        let message = "Start an export from its page in the dashboard.";
        return refuse(&info, AppError::new(ErrorCode::ForeignOrigin, message));
    }
    let mut export = match Export::open(&staff, list, parts.uri.query().unwrap_or_default()).await {
        Ok(export) => export,
        Err(error) => return refuse(&info, error),
    };
    let file = format!(
        "{}-{}.csv",
        list.name(),
        staff.viewer().zone.day_of(now_ms())
    );
    let used_mark = resume::remove_mark(&app.config, &parts).map(|cookie| [(SET_COOKIE, cookie)]);
    let (sender, mut receiver) = mpsc::channel(1);
    app.unfinished.clone().spawn(async move {
        let result = send(&app, &info, &mut export, &sender).await;
        export.close(&staff, result.as_ref().err()).await;
        // This breaks the connection, so that part of a file cannot pass for all of it.
        if let Err(error) = result {
            let _ = sender.send(Err(error)).await;
        }
    });
    let body = Body::from_stream(futures::stream::poll_fn(move |context| {
        receiver.poll_recv(context)
    }));
    let headers = [
        (CONTENT_TYPE, "text/csv; charset=utf-8".to_owned()),
        (
            CONTENT_DISPOSITION,
            format!("attachment; filename=\"{file}\""),
        ),
    ];
    (headers, used_mark, body).into_response()
}

async fn send(
    app: &Arc<AppState>,
    info: &Arc<RequestInfo>,
    export: &mut Export,
    sender: &Sender<AppResult<Vec<u8>>>,
) -> AppResult<()> {
    let mut lines = Some(export.heading());
    while let Some(next) = lines {
        let broken_off = |_| AppError::new(ErrorCode::Network, "The download was broken off.");
        sender.send(Ok(next)).await.map_err(broken_off)?;
        let present = admit(app, info, AccessKind::Read).await?;
        present.context().decide(export.action(), Target::None)?;
        lines = export.next_lines(&present).await?;
    }
    Ok(())
}
