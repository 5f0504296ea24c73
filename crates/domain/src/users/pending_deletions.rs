//! Scheduled deletions: the list of them, and the confirming of one that is on hold.

use staffroom_model::{Action, AppResult, Countdown, PendingDeletion, Topic, input};
use staffroom_platform::audit::Entry;
use staffroom_platform::changes::publish;
use staffroom_platform::clock::{now_ms, to_rfc3339};
use staffroom_platform::db::{self, Db, Tx};
use staffroom_platform::jobs::sponsors::{QueuedWork, RESTORE, Sponsor};
use staffroom_platform::jobs::{self, Kind, Timers};
use staffroom_platform::sql;

use crate::access::Staff;
use crate::mirror;
use crate::policy::{Target, UserState};

const MOST_LISTED: i64 = 200;

/// Lists scheduled deletions: those on hold first, then the soonest. A `user_id` that is not blank
/// limits the list to that user.
pub async fn pending_deletions(staff: &Staff, user_id: &str) -> AppResult<Vec<PendingDeletion>> {
    let entry = Entry::new(Action::ViewApprovals)
        .detail("list", "deletions")
        .target(user_id);
    let work = |db| gather(staff, db, user_id);
    staff.read(entry, |read| work(read.db())).await
}

async fn gather(staff: &Staff, db: &Db, user_id: &str) -> AppResult<Vec<PendingDeletion>> {
    let ids = match user_id {
        "" => {
            db.texts(Timers::select_deletions().then(sql!("LIMIT ?", MOST_LISTED)))
                .await?
        }
        one => vec![one.to_owned()],
    };
    let mut deletions = Vec::new();
    for id in ids {
        if let Some(user) = mirror::find(db, &id).await? {
            let state = UserState::of(db, user).await?;
            let sponsors = QueuedWork::deletion(&id).sponsors(db).await?;
            deletions.extend(describe(staff, &state, &sponsors));
        }
    }
    Ok(deletions)
}

fn describe(staff: &Staff, state: &UserState, sponsors: &[Sponsor]) -> Option<PendingDeletion> {
    let timer = state.timers.deletion.clone()?;
    let hold = sponsors
        .iter()
        .find(|sponsor| sponsor.lapsed)
        .map(|sponsor| match sponsor.user_id.as_str() {
            RESTORE => "The database was restored from a backup, so it may have been cancelled.",
            _ => "Someone who scheduled or approved it has lost their access or their role.",
        });
    let context = staff.context();
    Some(PendingDeletion {
        person: state.user.person(),
        timer: Countdown {
            ends: staff.viewer().zone.moment(timer.ends_at),
            reason: timer.reason,
            author: timer.author,
        },
        hold: hold.map(str::to_owned),
        confirm_blocked: context.why_not(
            Action::ScheduleDeletion,
            Target::HeldDeletion { state, sponsors },
        ),
        cancel_blocked: context.why_not(Action::CancelDeletion, Target::User(state)),
    })
}

/// Confirms a deletion that is on hold. This lifts a restore's hold, and the admin replaces one
/// lapsed sponsor. If two have lapsed it takes two admins, as it did the first time.
pub async fn confirm_deletion(staff: &Staff, user_id: &str, reason: &str) -> AppResult<()> {
    let entry = Entry::new(Action::ScheduleDeletion)
        .target(user_id)
        .reason(reason)
        .detail("confirmed", true);
    let confirm = |mut tx: Tx, entry: Entry| async move {
        input::reason(reason)?;
        let work = QueuedWork::deletion(user_id);
        let user = mirror::find_within(&mut tx, user_id).await?;
        let state = &UserState::within(&mut tx, user).await?;
        let sponsors = &work.sponsors_within(&mut tx).await?;
        let target = Target::HeldDeletion { state, sponsors };
        staff.context().permit(Action::ScheduleDeletion, target)?;

        tx.execute(work.remove_sponsor(RESTORE)).await?;
        let is_new = sponsors.iter().all(|sponsor| sponsor.user_id != staff.id());
        let replaced = sponsors
            .iter()
            .find(|one| one.lapsed && one.user_id != RESTORE);
        if is_new && let Some(replaced) = replaced {
            tx.execute(work.remove_sponsor(&replaced.user_id)).await?;
        }
        tx.execute(work.add_sponsor(staff.id(), Some(Action::ScheduleDeletion.required_role())))
            .await?;
        let ends_at = state
            .timers
            .deletion
            .as_ref()
            .map_or_else(now_ms, |timer| timer.ends_at);
        tx.execute(jobs::reschedule(
            Kind::Delete,
            user_id,
            ends_at.max(now_ms()),
        ))
        .await?;
        publish(&mut tx, Topic::Frame, &[]).await?;
        Ok((tx, entry.detail("until", to_rfc3339(ends_at))))
    };
    staff.context().write_local(entry, confirm).await
}

/// Puts every scheduled deletion on hold, and counts them.
pub async fn hold_deletions_after_restore(tx: &mut Tx) -> db::Result<usize> {
    let deletions = tx.all(Timers::select_deletions()).await?;
    for row in &deletions {
        tx.execute(QueuedWork::deletion(&row.text()?).hold_after_restore())
            .await?;
    }
    Ok(deletions.len())
}
