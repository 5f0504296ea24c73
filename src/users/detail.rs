//! One user: the mirror's record at once, and the panels that only Clerk can fill.

use serde_json::{Map, Value};

use super::bans::{may_ban, may_unban};
use super::deletion::may_delete;
use super::rows::{known_tags, rows};
use crate::access::{Reading, Staff};
use crate::audit::Entry;
use crate::clerk::{Lane, User};
use crate::db::Db;
use crate::jobs::{Timer, Timers};
use crate::model::text::is_user_id;
use crate::model::{
    Action, AppError, AppResult, Blocked, Countdown, Membership, Role, Session, UserDetail,
};
use crate::{json, mirror, sql, team};

pub async fn detail(staff: &Staff, user_id: &str) -> AppResult<UserDetail> {
    let entry = Entry::new(Action::ViewUser).target(user_id);
    let work = |reading| async move {
        let user = find(&reading, user_id).await?;
        describe(staff, reading.db(), user).await
    };
    staff.caller().read(entry, work).await
}

pub async fn sessions(staff: &Staff, user_id: &str) -> AppResult<Vec<Session>> {
    let entry = Entry::new(Action::ViewSessions).target(user_id);
    staff
        .caller()
        .read(entry, |reading| async move {
            well_formed(user_id)?;
            let zone = staff.viewer().zone.clone();
            Ok(reading
                .record_first()
                .await?
                .clerk
                .sessions(user_id, &zone)
                .await?)
        })
        .await
}

pub async fn memberships(staff: &Staff, user_id: &str) -> AppResult<Option<Vec<Membership>>> {
    let entry = Entry::new(Action::ViewOrganizations).target(user_id);
    staff
        .caller()
        .read(entry, |reading| async move {
            well_formed(user_id)?;
            Ok(reading
                .record_first()
                .await?
                .clerk
                .memberships(user_id)
                .await?)
        })
        .await
}

pub(super) fn well_formed(user_id: &str) -> AppResult<()> {
    is_user_id(user_id)
        .then_some(())
        .ok_or_else(AppError::no_such_user)
}

pub(super) async fn find(reading: &Reading<'_>, user_id: &str) -> AppResult<User> {
    well_formed(user_id)?;
    if let Some(user) = mirror::find(reading.db(), user_id).await? {
        mirror::refresh_soon(reading.record_first().await?, user_id);
        return Ok(user);
    }
    let deleted = sql!("SELECT id FROM deleted_users WHERE id = ?", user_id);
    if reading.db().first(deleted).await?.is_some() {
        return Err(AppError::no_such_user());
    }
    let user = mirror::refresh(reading.record_first().await?, Lane::Staff, user_id).await?;
    user.ok_or_else(AppError::no_such_user)
}

pub(super) async fn describe(staff: &Staff, db: &Db, user: User) -> AppResult<UserDetail> {
    let zone = staff.viewer().zone.clone();
    let row = rows(db, staff.config(), &zone, std::slice::from_ref(&user))
        .await?
        .pop();
    let custom_data = db
        .first(sql!(
            "SELECT json FROM custom_data WHERE user_id = ?",
            &user.id
        ))
        .await?;
    let custom_data = custom_data
        .map(|row| row.json("json"))
        .transpose()?
        .unwrap_or_default();
    let indented = |object: &Map<String, Value>| json::indented(&Value::Object(object.clone()));
    let timers = match user.banned {
        true => Timers::of(db, &user.id).await?,
        false => Timers::default(),
    };
    let countdown = |timer: Timer| Countdown {
        ends: zone.moment(timer.ends_at),
        reason: timer.reason,
        author: timer.author,
    };
    Ok(UserDetail {
        row: row.ok_or_else(AppError::no_such_user)?,
        blocked: blocked(staff, &user, &timers),
        ban_timer: timers.ban.map(countdown),
        deletion_timer: timers.deletion.map(countdown),
        notes: super::notes::page_and_next(db, &zone, &user.id, i64::MAX).await?,
        known_tags: known_tags(db).await?,
        public_metadata: indented(&user.public_metadata),
        unsafe_metadata: indented(&user.unsafe_metadata),
        custom_data: indented(&custom_data),
        locked_until: user.locked_until.map(|time| zone.moment(time)),
        updated: zone.moment(user.updated_at),
        last_sign_in: user.last_sign_in_at.map(|time| zone.moment(time)),
        flagged: user.flagged,
        has_password: user.has_password,
        two_factor: user.two_factor,
        emails: user.emails,
        phones: user.phones,
        external_id: user.external_id,
        connected_accounts: user.connected_accounts,
    })
}

/// Layer 4, from the same rules that the writes enforce.
fn blocked(staff: &Staff, user: &User, timers: &Timers) -> Blocked {
    let why = |verb: &str, role: Role, rule: AppResult<()>| match user.id == staff.id() {
        true => Some(format!("You cannot {verb} yourself.")),
        false => staff
            .role()
            .covers(role)
            .and(rule)
            .err()
            .map(|error| error.message),
    };
    let ban = if user.banned {
        may_unban(timers)
    } else {
        may_ban(user, timers)
    };
    let grant = team::may_grant(user, &staff.config().staff_domains);
    Blocked {
        ban: why("ban", Role::Support, ban),
        delete: why("delete", Role::Admin, may_delete(user)),
        grant: why("grant access to", Role::Admin, grant),
        revoke: why("revoke", Role::Admin, team::may_revoke(user)),
    }
}
