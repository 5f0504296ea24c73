//! Keeps a member's access in a review, finishes the review, and hands over its report.
//!
//! Revoking in a review is the ordinary revoke.

use serde_json::{Value, json};
use staffroom_model::{
    Action, AppError, AppResult, ErrorCode, Moment, Review, ReviewQuery, ReviewedMember,
    Revocation, Topic, Verdict, input, refuse_if,
};
use staffroom_platform::audit::{Entry, history};
use staffroom_platform::changes::{AccessEpoch, publish};
use staffroom_platform::clock::{now_ms, to_rfc3339};
use staffroom_platform::db::Db;
use staffroom_platform::sql;

use super::review::{gather, terms};
use super::roster::members;
use crate::access::Staff;
use crate::mirror;
use crate::policy::{Target, UserState};

/// Records that a member should keep their access as it stands. The reason is optional.
pub async fn keep_access(staff: &Staff, user_id: &str, reason: &str) -> AppResult<()> {
    let context = staff.context();
    let work = |db, entry: Entry| async move {
        let reason = (!reason.trim().is_empty())
            .then(|| input::reason(reason))
            .transpose()?;
        let member = members(staff, db)
            .await?
            .into_iter()
            .find(|member| member.person.id == user_id);
        let member = member
            .ok_or_else(|| AppError::new(ErrorCode::NoChange, "They do not have staff access."))?;
        let mut tx = Db::write(db).await?;
        let user = mirror::find_within(&mut tx, user_id).await?;
        let state = UserState::within(&mut tx, user).await?;
        context.permit(Action::KeepAccess, Target::User(&state))?;
        tx.execute(sql!("DELETE FROM kept_access WHERE user_id = ?", user_id))
            .await?;
        let insert =
            "INSERT INTO kept_access (user_id, terms, decider_id, decider_email, reason, time)
            VALUES (?, ?, ?, ?, ?, ?)";
        tx.execute(sql!(
            insert,
            user_id,
            terms(&member),
            staff.id(),
            context.label(),
            &reason,
            now_ms()
        ))
        .await?;
        publish(&mut tx, Topic::Team, &[]).await?;
        Ok((tx, entry.detail("role", member.role.name()), ()))
    };
    let entry = Entry::new(Action::KeepAccess)
        .target(user_id)
        .reason(reason);
    context.read_then_write(entry, work).await.map(drop)
}

/// Writes the review into the audit log, and clears its decisions for the next one. `hash` is
/// that of the review as the staff member saw it, or blank to take it as it is.
pub async fn finish_review(staff: &Staff, query: &ReviewQuery, hash: &str) -> AppResult<()> {
    let work = |db, entry: Entry| async move {
        let began = now_ms();
        let epoch: AccessEpoch = Db::state(db).await?;
        let review = gather(staff, db, query).await?;
        if let Some(why) = &review.finish_blocked {
            return Err(AppError::new(ErrorCode::Conflict, why));
        }
        let mut tx = db.write().await?;
        let last_decided = tx.number(sql!("SELECT MAX(time) FROM kept_access")).await?;
        let was_open = tx.execute(sql!("DELETE FROM kept_access")).await? > 0;
        let is_as_seen = last_decided <= began && ["", &review.hash].contains(&hash);
        refuse_if(
            !was_open || !is_as_seen || tx.state::<AccessEpoch>().await? != epoch,
            ErrorCode::Conflict,
            "The team or the review changed meanwhile. Look again before you finish.",
        )?;
        publish(&mut tx, Topic::Team, &[]).await?;
        Ok((tx, entry.detail("report", report(staff, &review)), ()))
    };
    staff
        .context()
        .read_then_write(Entry::new(Action::FinishReview), work)
        .await
        .map(drop)
}

/// A finished review as a file for an auditor, who can find the same in an export of the log.
/// Without `seq`, it is the latest.
pub async fn export_review(staff: &Staff, seq: Option<i64>) -> AppResult<Value> {
    let work = |db| async move {
        let record = match seq {
            Some(seq) => history::find_outcome(db, seq).await?,
            None => history::latest_successes(db, &[Action::FinishReview], 1)
                .await?
                .pop(),
        };
        let file = record
            .filter(|record| record.action == Action::FinishReview.name())
            .and_then(|record| {
                Some(json!({
                    "report": record.details().get("report")?,
                    "finished_by": record.actor(),
                    "finished": to_rfc3339(record.time),
                    "audit_entry": {"seq": record.seq, "hash": record.hash},
                }))
            });
        file.ok_or_else(|| {
            AppError::new(
                ErrorCode::NotFound,
                "There is no such review, or it has been erased.",
            )
        })
    };
    let entry = Entry::new(Action::ExportReview).detail("entry", seq);
    staff.read(entry, |reading| work(reading.db())).await
}

fn report(staff: &Staff, review: &Review) -> Value {
    let at = |moment: &Moment| to_rfc3339(moment.unix_ms);
    let verdict = |verdict: &Verdict| json!({"by": verdict.by, "time": at(&verdict.time), "reason": verdict.reason});
    let kept = |ReviewedMember {
                    member,
                    is_unused,
                    activity,
                    kept,
                }: &ReviewedMember| {
        let grant = member.grant.as_ref();
        json!({
            "id": member.person.id,
            "email": member.person.email,
            "role": member.role,
            "access_ends": member.access_ends.as_ref().map(at),
            "granted": grant.map(|grant| json!({"by": grant.by, "time": at(&grant.time), "reason": grant.reason})),
            "last_use": member.last_seen.as_ref().map(at),
            "unused": is_unused,
            "users": activity,
            "kept": kept.as_ref().map(verdict),
        })
    };
    let revoked = |one: &Revocation| json!({"id": one.person.id, "email": one.person.email, "revoked": verdict(&one.verdict)});
    json!({
        "from": review.first_day,
        "to": review.last_day,
        "time_zone": staff.viewer().zone.name(),
        "members": Vec::from_iter(review.members.iter().map(kept)),
        "former_members": Vec::from_iter(review.revoked.iter().map(revoked)),
    })
}
