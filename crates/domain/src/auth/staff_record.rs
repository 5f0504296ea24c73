//! The local half of the access check.

use staffroom_model::Preferences;
use staffroom_platform::changes::AccessEpoch;
use staffroom_platform::db::{self, Db, state};
use staffroom_platform::sql;

use super::RoleAssignment;

/// A user's role assignment and preferences, read in one query with the access epoch.
#[derive(Clone, Debug)]
pub(crate) struct StaffRecord {
    pub epoch: AccessEpoch,
    pub assignment: RoleAssignment,
    pub preferences: Preferences,
}

impl StaffRecord {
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
            assignment: RoleAssignment::from_row(&row)?,
            preferences: row.json_or_default("preferences")?,
        })
    }
}
