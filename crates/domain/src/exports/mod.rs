//! Lists as CSV files, and the requests that allow them under the two-person rule.

mod columns;
mod download;
mod request;
mod snapshot;
mod spreadsheet;

pub use download::Export;
pub use request::request;
