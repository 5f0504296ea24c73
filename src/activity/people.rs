//! Whom the audit viewer's filters name. The log outlasts addresses and accounts, so an address
//! stands for everyone who is known to have had it.

use serde_json::Value;

use crate::db::{self, Db};
use crate::mirror::{self, holders};
use crate::model::{AppError, AppResult};
use crate::pasted::address::{canonical, spellings};
use crate::pasted::{EmailOrId, Meaning};
use crate::sql;
use crate::users::sought::{Sought, certain_holders};

/// Text that finds more users than this is not about a person.
const MOST_PEOPLE: usize = 50;

#[derive(Default)]
pub struct People {
    pub ids: Vec<String>,
    /// Every spelling of the addresses given.
    pub emails: Vec<String>,
}

/// The text of the `actor` or `target` filter, if it can be read.
pub fn meaning(parameter: &str, typed: &str) -> AppResult<Meaning> {
    let unreadable = |_| {
        AppError::invalid(format!(
            "“{parameter}” must be an email or a user ID, or blank."
        ))
    };
    Ok(Sought::read(typed).map_err(unreadable)?.0)
}

impl People {
    /// `None` for a blank filter.
    pub async fn named_by(db: &Db, meaning: &Meaning) -> db::Result<Option<Self>> {
        let mut people = Self::default();
        match meaning {
            Meaning::Blank => return Ok(None),
            Meaning::Unreadable => {}
            Meaning::People(named) => {
                for one in named {
                    people.add(db, one).await?;
                }
            }
            Meaning::Words(words) => people.ids = called(db, &words.readings()).await?,
        }
        people.ids.sort();
        people.ids.dedup();
        Ok(Some(people))
    }

    async fn add(&mut self, db: &Db, one: &EmailOrId) -> db::Result<()> {
        self.ids.extend(certain_holders(db, one).await?);
        match one {
            EmailOrId::Id(id) => self.ids.push(id.clone()),
            EmailOrId::Email(email) => {
                let former = holders::of_former_address(db, email).await?;
                self.ids.extend(former);
                for spelling in spellings(email) {
                    self.ids.extend(actors_known_as(db, &spelling).await?);
                    self.emails.push(spelling);
                }
            }
        }
        Ok(())
    }

    /// Adds those who had one of the addresses when staff deleted them.
    pub async fn with_the_deleted(mut self, db: &Db) -> db::Result<Self> {
        for email in &self.emails {
            let select = sql!(
                "SELECT a.target_id, d.details FROM audit_log a JOIN audit_details d ON d.seq = a.seq
                 WHERE a.action = 'delete_user' AND a.outcome = 'success'
                 AND replace(lower(d.details), ?, '') <> lower(d.details)",
                Value::from(email.as_str()).to_string(),
            );
            for row in db.all(select).await? {
                // The details also name the staff who asked and approved.
                let before = &row.json::<Value>("details")?["before"];
                let others = before["other_contacts"].as_array().into_iter().flatten();
                let mut own = others.chain([&before["email"]]).filter_map(Value::as_str);
                if own.any(|own| canonical(own) == canonical(email)) {
                    self.ids.push(row.text()?);
                }
            }
        }
        Ok(self)
    }
}

/// One of the two actors that are not people, or whoever has this whole username or other
/// identifier.
async fn called(db: &Db, readings: &[String]) -> db::Result<Vec<String>> {
    for reading in readings {
        let ids: Vec<String> = match reading.to_lowercase().as_str() {
            "operator" | "command line" => vec!["operator".to_owned()],
            "system" => vec!["system".to_owned()],
            text => {
                let holders = holders::of_identifier(db, text.trim_start_matches('@')).await?;
                holders.into_iter().map(|user| user.id).collect()
            }
        };
        if !ids.is_empty() {
            return Ok(ids);
        }
    }
    Ok(Vec::new())
}

/// The first and the last to act under this address. Reading all its entries would take long.
async fn actors_known_as(db: &Db, email: &str) -> db::Result<Vec<String>> {
    db.texts(sql!(
        "SELECT actor_id FROM (
             SELECT actor_id FROM audit_log WHERE actor_email = ? ORDER BY time LIMIT 1
         ) AS earliest WHERE actor_id IS NOT NULL
         UNION SELECT actor_id FROM (
             SELECT actor_id FROM audit_log WHERE actor_email = ? ORDER BY time DESC LIMIT 1
         ) AS latest WHERE actor_id IS NOT NULL",
        email,
        email
    ))
    .await
}

/// The people that a search is about, as the user list would find them.
#[derive(Default)]
pub struct Subjects {
    pub targets: Vec<String>,
    pub actors: Vec<String>,
}

impl Subjects {
    pub async fn of(db: &Db, sought: &Sought) -> db::Result<Self> {
        let mut subjects = Self::found_by(db, sought).await?;
        if matches!(sought.0, Meaning::People(_)) {
            let named = People::named_by(db, &sought.0).await?.unwrap_or_default();
            subjects.targets.extend(named.ids.clone());
            subjects.actors.extend(named.ids);
            subjects.actors.sort();
            subjects.actors.dedup();
        }
        Ok(subjects)
    }

    async fn found_by(db: &Db, sought: &Sought) -> db::Result<Self> {
        for reading in sought.readings(db).await? {
            let among = reading.ids.map(|ids| sql!("AND u.id").among(ids));
            let search = db.search(reading.terms).await?;
            let source = match among {
                Some(among) => search.by_any_index().sql.then(among),
                None => search.by_index().sql,
            };
            let limit = sql!("LIMIT ?", MOST_PEOPLE as i64 + 1);
            let users = mirror::summaries(db, sql!("SELECT u.profile").then(source).then(limit));
            match users.await? {
                users if users.is_empty() => {}
                users if users.len() > MOST_PEOPLE => break,
                users => {
                    let staff = users.iter().filter(|user| user.flagged);
                    return Ok(Self {
                        actors: staff.map(|user| user.id.clone()).collect(),
                        targets: users.into_iter().map(|user| user.id).collect(),
                    });
                }
            }
        }
        Ok(Self::default())
    }
}
