//! The team page: flag holders from the mirror, with their history from the audit log.

use staffroom_model::{Action, AppResult, ErrorCode, Grant, Member, OutsideChange, Team};
use staffroom_platform::audit::{Entry, history};
use staffroom_platform::clock::{Zone, now_ms};
use staffroom_platform::db::{self, Db};
use staffroom_platform::fold::fold;

use crate::access::Staff;
use crate::auth::{RoleAssignment, check_rule_and_expiry};
use crate::mirror;
use crate::policy::Target;
use crate::rows::latest_audit_rows;

const OUTSIDE_CHANGES: [Action; 2] = [Action::OutsideGrant, Action::OutsideRevoke];

pub async fn roster(staff: &Staff) -> AppResult<Team> {
    let entry = Entry::new(Action::ViewTeam);
    staff.read(entry, |read| gather(staff, read.db())).await
}

/// Everyone who holds the staff flag, by name.
pub(super) async fn members(staff: &Staff, db: &Db) -> AppResult<Vec<Member>> {
    let zone = staff.viewer().zone.clone();
    let staff_domains = &staff.config().staff_domains;
    let mut members = Vec::new();
    for user in mirror::flag_holders(db).await? {
        let is_viewer = user.id == staff.id();
        let assignment = RoleAssignment::of(db, &user.id).await?;
        let refusal = check_rule_and_expiry(&user, assignment, staff_domains).err();
        let last_seen = if is_viewer {
            Some(now_ms())
        } else {
            history::last_admitted(db, &user.id).await?
        };
        members.push(Member {
            role: assignment.role(staff.config()),
            access_ends: assignment.until.map(|until| zone.moment(until)),
            problem: refusal.map(|refusal| refusal.why.to_owned()),
            grant: grant(db, &zone, &user.id).await?,
            last_seen: last_seen.map(|time| zone.moment(time)),
            revoke_blocked: why_not_change(staff, &user.id),
            person: user.person(),
        });
    }
    members.sort_by_cached_key(|member| fold(member.person.label()));
    Ok(members)
}

async fn gather(staff: &Staff, db: &Db) -> AppResult<Team> {
    let outside_changes = latest_audit_rows(db, &staff.viewer().zone, &OUTSIDE_CHANGES, 10).await?;
    let outside_changes = outside_changes.into_iter().filter_map(|row| {
        let granted = row.action == Action::OutsideGrant.name();
        Some(OutsideChange {
            person: row.target?,
            granted,
            time: row.time,
        })
    });
    Ok(Team {
        members: members(staff, db).await?,
        outside_changes: outside_changes.collect(),
        staff_domains: staff.config().staff_domains.clone(),
    })
}

/// The grant that the flag comes from, unless it has been set at Clerk since.
async fn grant(db: &Db, zone: &Zone, user_id: &str) -> db::Result<Option<Grant>> {
    let setters = [Action::GrantStaffAccess, Action::OutsideGrant];
    let record = history::successes_on(db, user_id, &setters, i64::MAX, 1)
        .await?
        .pop();
    let record = record.filter(|record| record.action == Action::GrantStaffAccess.name());
    Ok(record.map(|record| Grant {
        time: zone.moment(record.time),
        reason: record.reason().map(str::to_owned),
        by: record.actor().to_owned(),
    }))
}

/// Why the policy would refuse to revoke this member or to change their role.
fn why_not_change(staff: &Staff, user_id: &str) -> Option<String> {
    let decision = staff
        .context()
        .decide(Action::RevokeStaffAccess, Target::UserId(user_id));
    decision.err().map(|error| match error.code {
        ErrorCode::SelfAction => "You cannot change your own access.".to_owned(),
        _ => error.message,
    })
}
