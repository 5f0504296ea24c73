//! Invitations to the application and to organisations, and the waitlist.
//!
//! They are read live from Clerk. Only pasted lists are stored, while they wait out Clerk's hourly
//! limit (`queue`).

mod batches;
mod hourly_limit;
mod invite;
mod queue;
mod reads;
mod resend;
mod revoke;
mod waitlist;

pub use invite::*;
pub use queue::*;
pub use reads::*;
pub use resend::*;
pub use revoke::*;
pub use waitlist::*;

use staffroom_model::{AppError, ErrorCode, INVITATIONS_SUBJECT, Topic};
use staffroom_platform::changes::publish;
use staffroom_platform::db::{self, Tx};

/// Has the open pages of invitations and of the waitlist read again.
async fn announce(tx: &mut Tx) -> db::Result<()> {
    publish(tx, Topic::Actions, &[INVITATIONS_SUBJECT]).await
}

fn no_such_invitation() -> AppError {
    AppError::new(
        ErrorCode::NotFound,
        "There is no such invitation. Reload the list.",
    )
}

/// What a write to one invitation or waitlist entry locks. A bare id could be a user's.
fn lock_of_record(id: &str) -> String {
    format!("record {id}")
}
