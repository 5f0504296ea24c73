//! The team page: flag holders from the mirror, with their history from the audit log.

use crate::access::{Staff, Term, judge_with_term};
use crate::audit::{Entry, Record};
use crate::clock::Zone;
use crate::db::{self, Db};
use crate::{activity, mirror, sql};
use staffroom_model::{Action, AppResult, Grant, Member, Moment, OutsideChange, Role, Team};

const OUTSIDE_CHANGES: [Action; 2] = [Action::OutsideGrant, Action::OutsideRevoke];

pub async fn roster(staff: &Staff) -> AppResult<Team> {
    let entry = Entry::new(Action::ViewTeam);
    staff
        .caller()
        .read(entry, |reading| gather(staff, reading.db()))
        .await
}

async fn gather(staff: &Staff, db: &Db) -> AppResult<Team> {
    let zone = staff.viewer().zone.clone();
    let staff_domains = staff.config().staff_domains.clone();
    let mut members = Vec::new();
    for user in mirror::flag_holders(db).await? {
        let is_viewer = user.id == staff.id();
        let term = Term::of(db, &user.id).await?;
        let refusal = judge_with_term(&user, term, &staff_domains).err();
        members.push(Member {
            role: term.role(staff.config()),
            access_ends: term.until.map(|until| zone.moment(until)),
            problem: refusal.map(|refusal| refusal.why.to_owned()),
            grant: grant(db, &zone, &user.id).await?,
            last_seen: match is_viewer {
                true => Some(zone.moment(crate::clock::now_ms())),
                false => last_seen(db, &zone, &user.id).await?,
            },
            revoke_blocked: match is_viewer {
                true => Some("You cannot change your own access.".to_owned()),
                false => staff.role().lacks(Role::Admin),
            },
            person: user.person(),
        });
    }
    members.sort_by_cached_key(|member| mirror::fold(member.person.label()));
    let outside_changes = activity::latest(db, &zone, &OUTSIDE_CHANGES, 10).await?;
    let outside_changes = outside_changes.into_iter().filter_map(|row| {
        let granted = row.action == Action::OutsideGrant.name();
        Some(OutsideChange {
            person: row.target?,
            granted,
            time: row.time,
        })
    });
    Ok(Team {
        members,
        outside_changes: outside_changes.collect(),
        staff_domains,
    })
}

/// The grant that the flag comes from, unless it has been set at Clerk since.
async fn grant(db: &Db, zone: &Zone, user_id: &str) -> db::Result<Option<Grant>> {
    let setters = [Action::GrantStaffAccess, Action::OutsideGrant].map(Action::name);
    let select = Record::select()
        .then(
            sql!(
                "WHERE a.target_id = ? AND a.outcome = 'success' AND a.action || ''",
                user_id
            )
            .among(setters),
        )
        .then(sql!("ORDER BY a.seq DESC LIMIT 1"));
    let record = db
        .first(select)
        .await?
        .as_ref()
        .map(Record::from_row)
        .transpose()?;
    let record = record.filter(|record| record.action == Action::GrantStaffAccess.name());
    Ok(record.map(|record| Grant {
        time: zone.moment(record.time),
        reason: record.reason().map(str::to_owned),
        by: record.actor_email.or(record.actor_id).unwrap_or_default(),
    }))
}

/// Only entries made after admission carry an email.
async fn last_seen(db: &Db, zone: &Zone, user_id: &str) -> db::Result<Option<Moment>> {
    let select = sql!(
        "SELECT time FROM audit_log WHERE actor_id = ? AND actor_email || '' IS NOT NULL
         ORDER BY time DESC LIMIT 1",
        user_id
    );
    db.first(select)
        .await?
        .map(|row| Ok(zone.moment(row.number()?)))
        .transpose()
}
