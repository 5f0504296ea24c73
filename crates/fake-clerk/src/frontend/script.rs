//! Serves clerk-js: the real one from a folder, or else the imitation that the demo runs on.

use std::path::PathBuf;

use axum::extract::{Path, State};
use axum::http::header;
use axum::response::IntoResponse;

use crate::FakeClerk;
use crate::error::ApiError;

const IMITATION: &str = include_str!("../../assets/clerk.browser.js");

impl FakeClerk {
    /// Serves the real clerk-js from `folder`, the `dist` folder of the npm package
    /// `@clerk/clerk-js`.
    pub fn serve_clerk_js_from(&self, folder: PathBuf) {
        self.0.browsers.lock().clerk_js = Some(folder);
    }
}

pub async fn serve(
    State(clerk): State<FakeClerk>,
    Path(name): Path<String>,
) -> Result<impl IntoResponse, ApiError> {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "._-".contains(c);
    let folder = clerk.0.browsers.lock().clerk_js.clone();
    let script = match folder {
        Some(folder) if name.ends_with(".js") && name.chars().all(is_plain) => {
            tokio::fs::read(folder.join(name)).await.ok()
        }
        None if name == "clerk.browser.js" => Some(IMITATION.into()),
        _ => None,
    };
    let content_type = [(header::CONTENT_TYPE, "text/javascript; charset=utf-8")];
    Ok((content_type, script.ok_or_else(ApiError::not_found)?))
}
