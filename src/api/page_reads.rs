//! The reads that add what a page shows to a released read.

use crate::access::Staff;
use crate::access::policy::{Target, UserState};
use crate::audit::Record;
use crate::db::{self, Db};
use crate::jobs::sponsors::Work;
use crate::mirror::{self, People};
use crate::{bulk, sql, users};
use staffroom_model::{
    Action, AppError, AppResult, BanOrigin, BulkReport, DeletionApproval, StaffBan, UserProfile,
};

pub async fn profile(staff: &Staff, user_id: &str) -> AppResult<UserProfile> {
    let detail = users::detail(staff, user_id).await?;
    let db = staff.caller().for_routing();
    let user = mirror::find(db, user_id).await?;
    let state = UserState::of(db, user.ok_or_else(AppError::no_such_user)?).await?;
    let refusal = |&action| {
        let why = staff.caller().why_not(action, Target::User(&state))?;
        Some((action, why))
    };
    let mut profile = UserProfile {
        detail,
        ban: None,
        deletion: None,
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
    let select = Record::select().then(sql!(
        r#"WHERE a.seq = (SELECT seq FROM audit_log WHERE target_id = ? AND outcome = 'success'
           AND action || '' IN ('ban_user', 'unban_user') ORDER BY seq DESC LIMIT 1)
           AND a.action = 'ban_user' AND NOT EXISTS
           (SELECT 1 FROM user_updates WHERE user_id = ? AND time > a.time AND fields LIKE '%"ban"%')"#,
        user_id,
        user_id
    ));
    let Some(entry) = Record::from_rows(db.all(select).await?)?.pop() else {
        return Ok(BanOrigin::Outside);
    };
    let work = entry.request_id.as_deref();
    Ok(BanOrigin::Staff(StaffBan {
        bulk_run: work.and_then(|work| work.strip_prefix("bulk-")?.parse().ok()),
        reason: entry.reason().map(str::to_owned),
        time: staff.viewer().zone.moment(entry.time),
        by: entry.actor_email.or(entry.actor_id).unwrap_or_default(),
    }))
}

async fn deletion_approval(db: &Db, user_id: &str, author: &str) -> db::Result<DeletionApproval> {
    let sponsors = Work::deletion(user_id).sponsors(db).await?;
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

pub async fn report(
    staff: &Staff,
    id: i64,
    show: &str,
    cursors: (&str, &str),
) -> AppResult<BulkReport> {
    let detail = bulk::detail(staff, id, show, cursors).await?;
    let why_not = |action| staff.caller().why_not(action, Target::BulkRun(&detail.run));
    Ok(BulkReport {
        why_stopped: bulk::why_stopped(staff, id).await?,
        start_blocked: why_not(Action::StartBulk),
        cancel_blocked: why_not(Action::CancelBulk),
        detail,
    })
}
