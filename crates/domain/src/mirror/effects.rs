//! The side effects of a change to the mirror: history, audit entries and live updates.

use serde_json::json;
use staffroom_model::{Action, Topic};
use staffroom_platform::audit::{self, Actor, Entry, Record, history, open_intents};
use staffroom_platform::changes::{invalidate_access_cache, publish};
use staffroom_platform::clerk::{User, UserWrite};
use staffroom_platform::clock::{now_ms, to_rfc3339};
use staffroom_platform::db::{self, Tx};
use staffroom_platform::jobs::sponsors::{self, QueuedWork};
use staffroom_platform::jobs::{self, Kind, Timer, Timers};
use staffroom_platform::sql;

use super::Health;
use super::counts::Deltas;

/// The cap on a user's history, as they can change their own profile without end.
const UPDATES_KEPT_PER_USER: i64 = 200;

/// The side effects collected during one transaction, which [`Self::apply`] then writes.
#[derive(Default)]
pub struct Effects {
    changed: Vec<String>,
    touches_team: bool,
    entries: Vec<Entry>,
    counts: Deltas,
}

impl Effects {
    pub async fn of_removal(&mut self, tx: &mut Tx, user: &User) -> db::Result<()> {
        self.changed.push(user.id.clone());
        self.touches_team |= user.flagged;
        self.counts.add(user, -1);
        sponsors::lapse(tx, &user.id, None).await?;
        if tx
            .execute(QueuedWork::deletion(&user.id).remove_sponsors())
            .await?
            > 0
        {
            publish(tx, Topic::Frame, &[]).await?;
        }
        // What staff kept about them goes too, and that needs an entry.
        if !is_ours(tx, &user.id, UserWrite::Deleted).await? {
            self.entries.push(
                Entry::new(Action::OutsideDelete)
                    .by(Actor::system())
                    .target(&user.id),
            );
        }
        Ok(())
    }

    pub async fn of_arrival(&mut self, tx: &mut Tx, user: &User) -> db::Result<()> {
        self.changed.push(user.id.clone());
        self.touches_team |= user.flagged;
        self.counts.add(user, 1);
        // Flags that the first backfill finds were set before Staffroom was watching.
        if user.flagged
            && !is_ours(tx, &user.id, UserWrite::Flagged(true)).await?
            && tx.state::<Health>().await?.filled
        {
            self.entries.push(outside_flag_change(user));
        }
        Ok(())
    }

    pub async fn of_update(&mut self, tx: &mut Tx, old: &User, user: &User) -> db::Result<()> {
        self.changed.push(user.id.clone());
        self.counts.add(old, -1);
        self.counts.add(user, 1);
        let mut fields = changed_fields(old, user);
        let state_changed = (old.flagged, old.banned) != (user.flagged, user.banned);
        self.touches_team |= (old.flagged || user.flagged) && (state_changed || !fields.is_empty());
        if old.banned != user.banned
            && !is_ours(tx, &user.id, UserWrite::Banned(user.banned)).await?
        {
            fields.push("ban");
            self.cancel_timers(tx, &user.id, i64::MAX).await?;
        }
        if old.flagged != user.flagged
            && !is_ours(tx, &user.id, UserWrite::Flagged(user.flagged)).await?
        {
            self.entries.push(outside_flag_change(user));
            if user.flagged {
                // If their role assignment has ended, this job clears the flag again.
                tx.execute(jobs::schedule_by(Kind::EndAccess, &user.id, now_ms()))
                    .await?;
            }
        }
        let has_moved = old.verified_domain() != user.verified_domain();
        if old.flagged && (!user.flagged || user.banned || has_moved) {
            sponsors::lapse(tx, &user.id, None).await?;
        }
        if fields.is_empty() {
            return Ok(());
        }
        let moved = user.updated_at > old.updated_at;
        let time = if moved {
            user.updated_at.min(now_ms())
        } else {
            now_ms()
        };
        record_update(tx, &user.id, time, &fields).await
    }

    /// Handles an unban at Clerk whose webhook arrives after that of the next ban.
    pub async fn of_late_unban(&mut self, tx: &mut Tx, user: &User) -> db::Result<()> {
        let ban = Record::from_rows(tx.all(history::select_ban_in_force(&user.id)).await?)?.pop();
        if ban.is_some_and(|ban| ban.time < user.updated_at) {
            record_update(tx, &user.id, user.updated_at.min(now_ms()), &["ban"]).await?;
            self.changed.push(user.id.clone());
        }
        self.cancel_timers(tx, &user.id, user.updated_at).await
    }

    /// Cancels a user's timers if one predates `time`, when their ban was lifted at Clerk. Any ban
    /// that they have since is not the one that the timers belong to.
    async fn cancel_timers(&mut self, tx: &mut Tx, user_id: &str, time: i64) -> db::Result<()> {
        let timers = Timers::within(tx, user_id).await?;
        if !timers.iter().any(|timer| timer.since < time) {
            return Ok(());
        }
        let end = |timer: Option<Timer>| timer.map(|timer| to_rfc3339(timer.ends_at));
        let before = json!({"ban_ends": end(timers.ban), "deletion": end(timers.deletion)});
        let entry = Entry::new(Action::CancelTimer)
            .by(Actor::system())
            .target(user_id);
        self.entries.push(
            entry
                .reason("The ban was lifted at Clerk.")
                .detail("before", before),
        );
        Timers::default().save(tx, user_id, 0).await
    }

    pub async fn apply(self, tx: &mut Tx) -> db::Result<()> {
        self.counts.apply(tx).await?;
        if !self.entries.is_empty() {
            audit::append(tx, &self.entries).await?;
        }
        if self.touches_team {
            invalidate_access_cache(tx).await?;
            publish(tx, Topic::Team, &[]).await?;
        }
        if !self.changed.is_empty() {
            let ids: Vec<&str> = self.changed.iter().map(String::as_str).collect();
            publish(tx, Topic::Users, &ids).await?;
        }
        Ok(())
    }
}

/// Adds a line to the user's history of account changes.
async fn record_update(tx: &mut Tx, user_id: &str, time: i64, fields: &[&str]) -> db::Result<()> {
    let insert = sql!(
        "INSERT INTO user_updates (user_id, time, fields) VALUES (?, ?, ?)",
        user_id,
        time,
        json!(fields).to_string(),
    );
    tx.execute(insert).await?;
    let prune = sql!(
        "DELETE FROM user_updates WHERE user_id = ? AND id <=
             (SELECT id FROM user_updates WHERE user_id = ? ORDER BY id DESC LIMIT 1 OFFSET ?)",
        user_id,
        user_id,
        UPDATES_KEPT_PER_USER,
    );
    tx.execute(prune).await.map(drop)
}

/// Whether Staffroom is making this change. Its webhook can arrive before Clerk's reply does.
async fn is_ours(tx: &mut Tx, user_id: &str, change: UserWrite) -> db::Result<bool> {
    let open = open_intents::on(tx, user_id).await?;
    Ok(open.is_some_and(|intent| intent.write == json!(change)))
}

fn outside_flag_change(user: &User) -> Entry {
    let action = if user.flagged {
        Action::OutsideGrant
    } else {
        Action::OutsideRevoke
    };
    Entry::new(action)
        .by(Actor::system())
        .target(&user.id)
        .detail("before", json!({"staff_access": !user.flagged}))
        .detail("after", json!({"staff_access": user.flagged}))
}

fn changed_fields(old: &User, new: &User) -> Vec<&'static str> {
    let fields = [
        ("name", old.name() != new.name()),
        ("username", old.username != new.username),
        ("emails", old.emails != new.emails),
        ("phone numbers", old.phones != new.phones),
        ("picture", old.image_url != new.image_url),
        ("external id", old.external_id != new.external_id),
        ("connected accounts", new.changed_accounts_since(old)),
        ("password", old.has_password != new.has_password),
        ("two-factor", old.two_factor != new.two_factor),
        ("lock", old.locked != new.locked),
        (
            "public metadata",
            old.public_metadata != new.public_metadata,
        ),
        (
            "unsafe metadata",
            old.unsafe_metadata != new.unsafe_metadata,
        ),
    ];
    fields
        .into_iter()
        .filter_map(|(name, changed)| changed.then_some(name))
        .collect()
}
