//! What an instance remembers between requests, apart from its users.
//!
//! `Instance` holds each of these types behind a lock of its own.

mod browsers;
mod fault;
mod outbox;
mod sessions;
mod traffic;

pub use browsers::{Browsers, SignIn};
pub use fault::{Effect, Fault};
pub use outbox::{Outbox, Webhook};
pub use sessions::Sessions;
pub use traffic::Traffic;
