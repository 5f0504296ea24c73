//! Tells whether a session was signed out here, as its tokens still verify for a minute.

use staffroom_platform::db::{self, Db};
use staffroom_platform::sql;

pub(crate) async fn is_signed_out(db: &Db, session_id: &str) -> db::Result<bool> {
    let select = sql!("SELECT 1 FROM sign_outs WHERE session_id = ?", session_id);
    Ok(db.first(select).await?.is_some())
}
