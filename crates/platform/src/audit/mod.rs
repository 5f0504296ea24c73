//! The audit log: the append-only, hash-chained and signed record of everything seen and done.
//!
//! Callers build an [`Entry`] and write it, either in their own transaction with [`append()`] or on
//! its own through [`Log`]. It is stored as a [`Record`] that holds the hash of the one before.
//! [`Signing`] adds a [`Checkpoint`], a signature over the chain so far, and [`Checker`] and
//! [`LogVerifier`] verify the result. `docs/audit.md` specifies the format.

pub mod activity;
mod append;
pub mod batch;
mod breaks;
mod checker;
mod checkpoint;
mod entry;
mod export;
mod flaws;
mod format;
pub mod history;
mod key;
mod log;
pub mod open_intents;
pub mod refusals;
mod sign;
mod verify;

pub use append::append;
pub use append::try_appending;
pub use breaks::{Break, LogVerifier};
pub use checker::{Checker, TrustAnchors, Verdict, records_break};
pub use checkpoint::{Checkpoint, PublicKey};
pub use entry::{Actor, Entry, SHOWN};
pub use format::{Payload, Record};
pub use key::{KeyFiles, SigningKey};
pub use log::Log;
pub use sign::record_break;
pub use sign::{Signing, latest_checkpoint, sign_routinely, signing_key};
pub use verify::{IntegrityState, last_seq, records_after, report, verify, walk};
pub use verify::{RecordedDamage, report_verifier, verify_to_end};
