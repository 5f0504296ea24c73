//! Remembers that storage refused a write.

use std::sync::Arc;
use std::time::Instant;

use parking_lot::Mutex;
use staffroom_model::DatabaseFault;

/// Why storage last refused a write, and when. Reads still work then, so they cannot reveal it.
#[derive(Clone, Default)]
pub(super) struct RefusedWrite(pub Arc<Mutex<Option<(DatabaseFault, Instant)>>>);

impl RefusedWrite {
    pub fn note(&self, error: &sqlx::Error) {
        if let trouble @ (DatabaseFault::Full | DatabaseFault::Unwritable) =
            DatabaseFault::of(error)
        {
            *self.0.lock() = Some((trouble, Instant::now()));
        }
    }
}
