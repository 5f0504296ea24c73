//! The append-only, hash-chained and signed record of everything seen and done.

mod append;
pub(crate) mod batch;
mod breaks;
mod checker;
mod checkpoint;
mod entry;
mod export;
mod flaws;
mod format;
mod key;
mod log;
pub mod refusals;
mod sign;
mod verify;

pub use append::append;
pub(crate) use append::try_appending;
pub(crate) use breaks::{Break, Survey};
pub use checker::{Checker, Trust, Verdict};
pub use checkpoint::{Checkpoint, PublicKey};
pub use entry::{Actor, Entry};
pub use format::Record;
pub use key::{KeyFiles, SigningKey};
pub use log::Log;
pub(crate) use sign::record_break;
pub use sign::{Signing, latest_checkpoint, sign_routinely, signing_key};
pub use verify::{Findings, last_seq, records_after, report, verify, walk};
pub(crate) use verify::{RecordedDamage, report_survey, survey};
