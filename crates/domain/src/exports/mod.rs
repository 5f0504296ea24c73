//! CSV exports of the user list and the audit log.
//!
//! An [`Export`] commits its audit entry and then streams the rows. Under the two-person rule,
//! [`request()`] first fixes which rows an approval will release.

mod columns;
mod download;
mod request;
mod snapshot;
mod spreadsheet;

pub use download::Export;
pub use request::{check_factor, request};
