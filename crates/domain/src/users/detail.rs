//! One user: the mirror's record at once, and the panels that only Clerk can fill.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
use staffroom_model::{
    Action, AppError, AppResult, Availability, Blocked, Countdown, ErrorCode, Membership, Session,
    SignIns, UserDetail, UserOrganization, input,
};
use staffroom_platform::audit::Entry;
use staffroom_platform::clerk::{self, CallPriority, Client, User};
use staffroom_platform::db::Db;
use staffroom_platform::jobs::Timer;
use staffroom_platform::{json, sql};

use super::notes::page_and_next;
use crate::access::{ReadContext, Staff};
use crate::mirror;
use crate::policy::{Target, UserState};
use crate::rows::{known_tags, user_rows};

pub async fn detail(staff: &Staff, user_id: &str) -> AppResult<UserDetail> {
    let entry = Entry::new(Action::ViewUser).target(user_id);
    let work = |reading| async move {
        let user = find(&reading, user_id).await?;
        let notes = page_and_next(reading.db(), &staff.viewer().zone, &user.id, i64::MAX).await?;
        Ok(UserDetail {
            notes: notes.into_iter().map(|stored| stored.note).collect(),
            ..describe(staff, reading.db(), user).await?
        })
    };
    staff.read(entry, work).await
}

pub async fn sessions(staff: &Staff, user_id: &str) -> AppResult<Vec<Session>> {
    let zone = &staff.viewer().zone;
    ask_clerk(staff, Action::ViewSessions, user_id, |clerk| {
        clerk.sessions(user_id, zone)
    })
    .await
}

pub async fn sign_ins(staff: &Staff, user_id: &str) -> AppResult<Availability<SignIns>> {
    let zone = &staff.viewer().zone;
    ask_clerk(staff, Action::ListSignIns, user_id, |clerk| {
        clerk.sign_ins(user_id, zone)
    })
    .await
}

pub async fn memberships(staff: &Staff, user_id: &str) -> AppResult<Option<Vec<Membership>>> {
    ask_clerk(staff, Action::ViewOrganizations, user_id, |clerk| {
        clerk.memberships(user_id)
    })
    .await
}

/// [`memberships`], with each organisation's id.
pub async fn organizations(
    staff: &Staff,
    user_id: &str,
) -> AppResult<Option<Vec<UserOrganization>>> {
    ask_clerk(staff, Action::ViewOrganizations, user_id, |clerk| {
        clerk.user_organizations(user_id)
    })
    .await
}

/// An audited read of something about a user that only Clerk knows.
async fn ask_clerk<'a, T, F>(
    staff: &'a Staff,
    action: Action,
    user_id: &str,
    ask: impl FnOnce(&'a Client) -> F,
) -> AppResult<T>
where
    T: Serialize + DeserializeOwned,
    F: Future<Output = clerk::Result<T>>,
{
    let work = |reading: ReadContext<'a>| async move {
        input::user_id(user_id)?;
        Ok(ask(reading.clerk().await?).await?)
    };
    staff.read(Entry::new(action).target(user_id), work).await
}

/// Finds a user in the mirror, or at Clerk if the mirror has never had them.
pub(super) async fn find(reading: &ReadContext<'_>, user_id: &str) -> AppResult<User> {
    input::user_id(user_id)?;
    if let Some(user) = mirror::find(reading.db(), user_id).await? {
        if reading.may_refresh() {
            mirror::refresh_soon(reading.record_first().await?, user_id);
        }
        return Ok(user);
    }
    let deleted = sql!("SELECT id FROM deleted_users WHERE id = ?", user_id);
    if reading.db().first(deleted).await?.is_some() {
        return Err(AppError::no_such_user());
    }
    let user = mirror::refresh(
        reading.before_calling_clerk().await?,
        CallPriority::Staff,
        user_id,
    )
    .await?;
    user.ok_or_else(AppError::no_such_user)
}

/// A user's details, without their notes.
pub(super) async fn describe(staff: &Staff, db: &Db, user: User) -> AppResult<UserDetail> {
    let zone = staff.viewer().zone.clone();
    let row = user_rows(db, staff.config(), &zone, std::slice::from_ref(&user))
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
    let state = UserState::of(db, user).await?;
    let blocked = blocked(staff, &state);
    let UserState { user, timers, .. } = state;
    let countdown = |timer: Timer| Countdown {
        ends: zone.moment(timer.ends_at),
        reason: timer.reason,
        author: timer.author,
    };
    // These come from other users, so a reveal of this one must not open them.
    let mut known_tags = known_tags(db).await?;
    if let Some(mask) = staff.mask() {
        known_tags.retain(|tag| mask.text(tag) == *tag);
    }
    Ok(UserDetail {
        row: row.ok_or_else(AppError::no_such_user)?,
        blocked,
        ban_timer: timers.ban.map(countdown),
        deletion_timer: timers.deletion.map(countdown),
        notes: Vec::new(),
        known_tags,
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

/// Why each of the main actions is disabled, from the same policy that the writes ask.
fn blocked(staff: &Staff, state: &UserState) -> Blocked {
    let why = |verb: &str, action| {
        let error = staff.context().decide(action, Target::User(state)).err()?;
        Some(match error.code {
            ErrorCode::SelfAction => format!("You cannot {verb} yourself."),
            _ => error.message,
        })
    };
    let ban = if state.user.banned {
        Action::UnbanUser
    } else {
        Action::BanUser
    };
    Blocked {
        ban: why("ban", ban),
        delete: why("delete", Action::DeleteUser),
        grant: why("grant access to", Action::GrantStaffAccess),
        revoke: why("revoke", Action::RevokeStaffAccess),
    }
}
