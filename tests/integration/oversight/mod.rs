//! Who saw what, masking, sign-in factors, alerts, the access review and retention.

mod alerts;
mod canaries;
mod factors;
mod masking;
mod retention;
mod review;
mod seen;
mod settings;

use crate::support::*;

const REASON: (&str, &str) = ("reason", "A test");

async fn site_with(settings: &[(&'static str, &'static str)]) -> Site {
    Site::with(Setup {
        settings: settings.to_vec(),
        ..Setup::default()
    })
    .await
}

fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}
