//! What our own database says of a visitor, read in one go.

use crate::changes::AccessEpoch;
use crate::db::{self, Db, state};
use crate::model::Preferences;
use crate::sql;

#[derive(Clone, Debug)]
pub(super) struct Standing {
    pub epoch: AccessEpoch,
    pub preferences: Preferences,
}

impl Standing {
    pub async fn of(db: &Db, user_id: &str) -> db::Result<Self> {
        let select = sql!("SELECT (")
            .then(state::select::<AccessEpoch>())
            .then(sql!(
                ") AS epoch, (SELECT json FROM preferences WHERE user_id = ?) AS preferences",
                user_id
            ));
        let row = db.one(select).await?;
        Ok(Self {
            epoch: row.json_or_default("epoch")?,
            preferences: row.json_or_default("preferences")?,
        })
    }
}
