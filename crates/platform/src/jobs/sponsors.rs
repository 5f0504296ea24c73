//! Sponsors: the staff whose authority queued work relies on, having requested or approved it.
//!
//! A sponsor lapses as soon as they lose the role that the work needs, and stays lapsed if they get
//! it back. Work with a lapsed sponsor does not run.

use staffroom_model::{Role, Topic};

use super::{Kind, make_due};
use crate::changes::publish;
use crate::db::{self, Db, Row, Sql, Tx};
use crate::sql;

/// The id of a stand-in sponsor, lapsed from the start, that holds work after a restore.
pub const RESTORE: &str = "restore";

/// The name of one piece of queued work, which is also the `request_id` of its audit entries.
#[derive(Clone, Debug, PartialEq)]
pub struct QueuedWork(String);

/// A person who must keep their access for a piece of queued work to run.
#[derive(Clone, Debug)]
pub struct Sponsor {
    pub user_id: String,
    /// The role that the sponsor must keep. `None` is for the target of a grant or a promotion, who
    /// needs no role, but lapses on losing access.
    pub role: Option<Role>,
    pub lapsed: bool,
}

impl QueuedWork {
    pub fn request(id: i64) -> Self {
        Self(format!("request-{id}"))
    }

    pub fn bulk(id: i64) -> Self {
        Self(format!("bulk-{id}"))
    }

    /// The number of the bulk run that has this name, if one has.
    pub fn bulk_id(name: &str) -> Option<i64> {
        name.strip_prefix("bulk-")?.parse().ok()
    }

    pub fn invitations(batch: i64) -> Self {
        Self(format!("invitations-{batch}"))
    }

    pub fn deletion(user_id: &str) -> Self {
        Self(format!("delete-{user_id}"))
    }

    pub fn name(&self) -> &str {
        &self.0
    }

    pub async fn sponsors(&self, db: &Db) -> db::Result<Vec<Sponsor>> {
        db.all(self.select()).await?.iter().map(sponsor).collect()
    }

    pub async fn sponsors_within(&self, tx: &mut Tx) -> db::Result<Vec<Sponsor>> {
        tx.all(self.select()).await?.iter().map(sponsor).collect()
    }

    pub async fn has_lapsed(&self, tx: &mut Tx) -> db::Result<bool> {
        let sponsors = self.sponsors_within(tx).await?;
        Ok(sponsors.iter().any(|sponsor| sponsor.lapsed))
    }

    fn select(&self) -> Sql {
        sql!(
            "SELECT * FROM sponsors WHERE work = ? ORDER BY user_id",
            &self.0
        )
    }

    pub fn add_sponsor(&self, user_id: &str, role: Option<Role>) -> Sql {
        self.insertion(user_id, role, false)
    }

    /// Holds the work because the database was restored from a backup.
    pub fn hold_after_restore(&self) -> Sql {
        self.insertion(RESTORE, None, true)
    }

    fn insertion(&self, user_id: &str, role: Option<Role>, lapsed: bool) -> Sql {
        sql!(
            "INSERT INTO sponsors (work, user_id, role, lapsed) VALUES (?, ?, ?, ?)
             ON CONFLICT DO NOTHING",
            &self.0,
            user_id,
            role.map(Role::name),
            lapsed
        )
    }

    pub fn lapse_sponsor(&self, user_id: &str) -> Sql {
        let update = "UPDATE sponsors SET lapsed = 1 WHERE work = ? AND user_id = ?";
        sql!(update, &self.0, user_id)
    }

    pub fn remove_sponsor(&self, user_id: &str) -> Sql {
        self.remove_sponsors()
            .then(sql!("AND user_id = ?", user_id))
    }

    pub fn remove_sponsors(&self) -> Sql {
        sql!("DELETE FROM sponsors WHERE work = ?", &self.0)
    }
}

fn sponsor(row: &Row) -> db::Result<Sponsor> {
    let role: Option<String> = row.get("role")?;
    Ok(Sponsor {
        user_id: row.get("user_id")?,
        role: role.map(|name| Role::from_name(&name).unwrap_or(Role::Admin)),
        lapsed: row.get::<i64>("lapsed")? != 0,
    })
}

/// Marks a sponsor as lapsed on all work that needs more than `role_left`. `None` is no access.
pub async fn lapse(tx: &mut Tx, user_id: &str, role_left: Option<Role>) -> db::Result<()> {
    let mut update = sql!(
        "UPDATE sponsors SET lapsed = 1 WHERE lapsed = 0 AND user_id = ?",
        user_id
    );
    if let Some(left) = role_left {
        let higher = Role::ALL.iter().filter(|role| **role > left);
        update.push(sql!("AND role").among(higher.map(|role| role.name())));
    }
    if tx.execute(update).await? > 0 {
        tx.execute(make_due(Kind::Request)).await?;
        publish(tx, Topic::Frame, &[]).await?;
    }
    Ok(())
}

/// Counts the scheduled deletions that wait for an admin. It can serve as a subquery.
pub fn held_deletions() -> Sql {
    sql!("SELECT COUNT(*) FROM jobs WHERE kind = 'delete' AND").then(is_held_deletion())
}

/// A condition on a row of `jobs`: the subject's deletion has a lapsed sponsor.
pub(super) fn is_held_deletion() -> Sql {
    sql!("EXISTS (SELECT 1 FROM sponsors WHERE work = 'delete-' || jobs.subject AND lapsed = 1)")
}
