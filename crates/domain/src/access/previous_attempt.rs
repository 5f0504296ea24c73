//! Finds out from the audit log whether queued work has already acted on a user.

use staffroom_model::AppResult;
use staffroom_platform::audit::{history, open_intents};
use staffroom_platform::db::{Row, Sql, Tx};
use staffroom_platform::sql;

use crate::app::AppState;

/// The result of an earlier attempt at queued work, which a crash can hide from the job.
#[derive(PartialEq)]
pub enum PreviousAttempt {
    Nothing,
    /// The user has an open intent, which must be closed or recovered first.
    Unsettled,
    Succeeded,
}

pub async fn previous_attempt(
    app: &AppState,
    work_id: &str,
    user_id: &str,
) -> AppResult<PreviousAttempt> {
    read_attempts(&app.db.one(select_attempts(work_id, user_id)).await?)
}

pub async fn previous_attempt_within(
    tx: &mut Tx,
    work_id: &str,
    user_id: &str,
) -> AppResult<PreviousAttempt> {
    let row = tx.first(select_attempts(work_id, user_id)).await?;
    read_attempts(&row.ok_or(sqlx::Error::RowNotFound)?)
}

fn select_attempts(work_id: &str, user_id: &str) -> Sql {
    sql!("SELECT (")
        .then(open_intents::count_on(user_id))
        .then(sql!(") AS unsettled, ("))
        .then(history::count_successes(user_id, work_id))
        .then(sql!(") AS succeeded"))
}

fn read_attempts(row: &Row) -> AppResult<PreviousAttempt> {
    Ok(
        match (row.get::<i64>("succeeded")?, row.get::<i64>("unsettled")?) {
            (1.., _) => PreviousAttempt::Succeeded,
            (_, 1..) => PreviousAttempt::Unsettled,
            _ => PreviousAttempt::Nothing,
        },
    )
}
