//! Lifts the mask from one user, for one staff member, for a while.

use staffroom_model::moment::MINUTE_MS;
use staffroom_model::{Action, AppResult, Topic, input};
use staffroom_platform::audit::Entry;
use staffroom_platform::clock::{now_ms, to_rfc3339};
use staffroom_platform::db::Tx;
use staffroom_platform::sql;

use super::annotations::touch;
use crate::access::Staff;

pub async fn reveal(staff: &Staff, user_id: &str, reason: &str) -> AppResult<()> {
    let context = staff.context();
    let entry = Entry::new(Action::RevealUser)
        .target(user_id)
        .reason(reason);
    let work = |mut tx: Tx, entry: Entry| async move {
        input::reason(reason)?;
        touch(&mut tx, user_id, Topic::Notes).await?;
        let now = now_ms();
        let ends_at = now + i64::from(context.oversight().reveal_minutes) * MINUTE_MS;
        tx.execute(sql!("DELETE FROM reveals WHERE ends_at <= ?", now))
            .await?;
        let insert = "INSERT INTO reveals (staff_id, user_id, ends_at) VALUES (?, ?, ?)
            ON CONFLICT (staff_id, user_id) DO UPDATE SET ends_at = excluded.ends_at";
        tx.execute(sql!(insert, staff.id(), user_id, ends_at))
            .await?;
        Ok((tx, entry.detail("until", to_rfc3339(ends_at))))
    };
    context.write_local(entry, work).await
}
