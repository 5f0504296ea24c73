//! What our own database says of a visitor, read in one go.

use super::Term;
use crate::changes::AccessEpoch;
use crate::db::{self, Db, state};
use crate::sql;
use staffroom_model::Preferences;

#[derive(Clone, Debug)]
pub(super) struct Standing {
    pub epoch: AccessEpoch,
    pub term: Term,
    pub preferences: Preferences,
}

impl Standing {
    pub async fn of(db: &Db, user_id: &str) -> db::Result<Self> {
        let select = sql!("SELECT (")
            .then(state::select::<AccessEpoch>())
            .then(sql!(
                ") AS epoch, (SELECT json FROM preferences WHERE user_id = ?) AS preferences,
                 role, expires_at FROM (SELECT 1) AS one LEFT JOIN staff_terms ON user_id = ?",
                user_id,
                user_id
            ));
        let row = db.one(select).await?;
        Ok(Self {
            epoch: row.json_or_default("epoch")?,
            term: Term::from_row(&row)?,
            preferences: row.json_or_default("preferences")?,
        })
    }
}
