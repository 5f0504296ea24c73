//! Turns mirrored users into what a list shows.

use futures::future::BoxFuture;
use staffroom_model::UserRow;
use staffroom_platform::clerk::User;
use staffroom_platform::clock::Zone;
use staffroom_platform::config::Config;
use staffroom_platform::db::{self, Db};
use staffroom_platform::sql;

use crate::auth::check_staff_rule;

pub fn user_rows<'a>(
    db: &'a Db,
    config: &'a Config,
    zone: &'a Zone,
    users: &'a [User],
) -> BoxFuture<'a, db::Result<Vec<UserRow>>> {
    Box::pin(async move {
        if users.is_empty() {
            return Ok(Vec::new());
        }
        let select = sql!("SELECT user_id, tag FROM tags WHERE user_id")
            .among(users.iter().map(|user| &user.id))
            .then(sql!("ORDER BY tag"));
        let mut tags: Vec<(String, String)> = Vec::new();
        for row in db.all(select).await? {
            tags.push((row.get("user_id")?, row.get("tag")?));
        }
        let row = |user: &User| UserRow {
            person: user.person(),
            username: user.username.clone(),
            phone: user.phones.first().map(|phone| phone.value.clone()),
            banned: user.banned,
            locked: user.locked,
            staff: check_staff_rule(user, &config.staff_domains).is_ok(),
            unverified: user.is_unverified(),
            tags: tags
                .iter()
                .filter(|(id, _)| *id == user.id)
                .map(|(_, tag)| tag.clone())
                .collect(),
            created: zone.moment(user.created_at),
            last_active_day: user
                .last_active_at
                .map(|time| Zone::UTC.day_of(time).to_string()),
        };
        Ok(users.iter().map(row).collect())
    })
}

/// The most used tags, most used first.
pub async fn known_tags(db: &Db) -> db::Result<Vec<String>> {
    db.texts(sql!(
        "SELECT tag FROM tag_counts ORDER BY users DESC, tag LIMIT 200"
    ))
    .await
}
