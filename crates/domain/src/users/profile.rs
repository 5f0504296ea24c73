//! What a user's page shows from the mirror: their record, where a ban or a deletion came from,
//! and what the viewer may not do to them.

use staffroom_model::{Action, AppResult, BanOrigin, DeletionApproval, StaffBan, UserProfile};
use staffroom_platform::audit::{Entry, Record, history};
use staffroom_platform::clerk::User;
use staffroom_platform::db::{self, Db};
use staffroom_platform::jobs::sponsors::QueuedWork;

use super::detail::{describe, find};
use super::notes;
use crate::access::Staff;
use crate::mirror::People;
use crate::policy::{Target, UserState};

pub async fn profile(staff: &Staff, user_id: &str) -> AppResult<UserProfile> {
    let entry = Entry::new(Action::ViewUser).target(user_id);
    let work = |reading| async move {
        let user = find(&reading, user_id).await?;
        gather(staff, reading.db(), user).await
    };
    staff.read(entry, work).await
}

async fn gather(staff: &Staff, db: &Db, user: User) -> AppResult<UserProfile> {
    let state = UserState::of(db, user).await?;
    let user_id = &state.user.id;
    let refusal = |&action| {
        let why = staff.context().why_not(action, Target::User(&state))?;
        Some((action, why))
    };
    let mut profile = UserProfile {
        detail: describe(staff, db, state.user.clone()).await?,
        notes: notes::page_for(staff, db, user_id, "").await?,
        first_name: state.user.first_name.clone(),
        last_name: state.user.last_name.clone(),
        ban: None,
        deletion: None,
        revealed_until: (staff.revealed_until(user_id).await?)
            .map(|end| staff.viewer().zone.moment(end)),
        refusals: Action::CHANGES.iter().filter_map(refusal).collect(),
    };
    if let Some(timer) = &state.timers.deletion {
        profile.deletion = Some(deletion_approval(db, user_id, &timer.author).await?);
    } else if state.user.banned {
        profile.ban = Some(ban_origin(staff, db, user_id).await?);
    }
    Ok(profile)
}

async fn ban_origin(staff: &Staff, db: &Db, user_id: &str) -> db::Result<BanOrigin> {
    let found = db.all(history::select_ban_in_force(user_id)).await?;
    let Some(entry) = Record::from_rows(found)?.pop() else {
        return Ok(BanOrigin::Outside);
    };
    Ok(BanOrigin::Staff(StaffBan {
        bulk_run: entry.request_id.as_deref().and_then(QueuedWork::bulk_id),
        reason: entry.reason().map(str::to_owned),
        time: staff.viewer().zone.moment(entry.time),
        by: entry.actor().to_owned(),
    }))
}

async fn deletion_approval(db: &Db, user_id: &str, author: &str) -> db::Result<DeletionApproval> {
    let sponsors = QueuedWork::deletion(user_id).sponsors(db).await?;
    let ids: Vec<&str> = sponsors.iter().map(|one| one.user_id.as_str()).collect();
    let people = People::with_ids(db, ids.clone()).await?;
    let emails = ids.iter().filter_map(|id| people.person(id).email);
    Ok(DeletionApproval {
        approvers: emails
            .filter(|email| !email.eq_ignore_ascii_case(author))
            .collect(),
        is_held: sponsors.iter().any(|sponsor| sponsor.lapsed),
    })
}
