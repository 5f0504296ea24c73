//! Tells admins when something needs their attention.
//!
//! `watch` follows the audit log and stores an [`Alert`] for what it finds, `delivery` sends stored
//! alerts to the operator's endpoint, and `inbox` shows them. Only the leader among replicas watches
//! and sends, so no page waits for either.

mod alert;
mod delivery;
mod inbox;
mod message;
mod watch;

pub use alert::Alert;
pub use delivery::{keep_sending, send_test};
pub use inbox::{dismiss, list};
pub use watch::keep_watching;
