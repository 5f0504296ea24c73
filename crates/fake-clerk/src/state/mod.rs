//! What an instance remembers between requests, apart from its users.
//!
//! `Instance` holds each of these types behind a lock of its own.

mod browsers;
mod fault;
mod guide;
mod organizations;
mod outbox;
mod sessions;
mod sign_ups;
mod traffic;

pub use browsers::{Browsers, SignIn};
pub use fault::{Effect, Fault};
pub use guide::{Guide, Task};
pub use organizations::{Member, Organizations};
pub use outbox::{Outbox, Webhook};
pub use sessions::Sessions;
pub use sign_ups::SignUps;
pub use traffic::Traffic;
