//! Works out which users the audit log's filters name. The log outlasts addresses and accounts, so
//! an address stands for everyone who is known to have had it.

use serde_json::Value;
use staffroom_model::text::is_organization_id;
use staffroom_model::{AppError, AppResult, ErrorCode, LogQuery, refuse_if};
use staffroom_platform::db::{self, Db};
use staffroom_platform::pasted::address::{canonical, spellings};
use staffroom_platform::pasted::{EmailOrId, ParsedText};
use staffroom_platform::sql;

use crate::access::Staff;
use crate::mirror::{self, holders};
use crate::user_search::{SearchText, exact_holders};

/// Text that finds more users than this is not about a person.
const MOST_PEOPLE: usize = 50;
const MOST_ADDRESSES: usize = 20;

/// The user ids and addresses that an `actor` or `target` filter stands for.
#[derive(Default)]
pub struct NamedPeople {
    pub ids: Vec<String>,
    /// Every spelling of the addresses given.
    pub emails: Vec<String>,
}

/// Parses the text of the `actor` or `target` filter.
pub fn meaning(parameter: &str, typed: &str) -> AppResult<ParsedText> {
    let unreadable = |_| {
        AppError::invalid(format!(
            "“{parameter}” must be an email or a user ID, or blank."
        ))
    };
    Ok(SearchText::read(typed).map_err(unreadable)?.0)
}

/// The query that this staff member may run. A masked role can name people only by a whole address
/// or an id, since the log's text holds what is hidden from them.
pub(crate) fn within_mask(staff: &Staff, query: &LogQuery) -> AppResult<LogQuery> {
    let mut query = query.clone();
    if staff.mask().is_none() {
        return Ok(query);
    }
    if query.target.trim().is_empty() {
        query.target = std::mem::take(&mut query.q);
    }
    let is_whole = |typed: &&String| {
        matches!(
            ParsedText::of(typed),
            ParsedText::Blank | ParsedText::People(_)
        ) || ["operator", "system"].contains(&typed.as_str())
            || is_organization_id(typed)
    };
    refuse_if(
        !query.q.trim().is_empty()
            || ![&query.actor, &query.target, &query.seen]
                .iter()
                .all(is_whole),
        ErrorCode::Forbidden,
        "Your role can search the log only for a whole address or an ID.",
    )?;
    Ok(query)
}

impl NamedPeople {
    /// Resolves a filter to people. `None` for a blank filter.
    pub async fn named_by(db: &Db, meaning: &ParsedText) -> AppResult<Option<Self>> {
        let mut people = Self::default();
        match meaning {
            ParsedText::Blank => return Ok(None),
            ParsedText::Unreadable => {}
            ParsedText::People(named) => {
                for one in named {
                    people.add(db, one).await?;
                }
            }
            ParsedText::Words(words) => {
                let readings = words.readings();
                people.ids = ids_named_by(db, &readings).await?;
                people
                    .ids
                    .extend(readings.into_iter().filter(|text| is_organization_id(text)));
                if people.ids.is_empty() {
                    let found = Subjects::found_by(db, &SearchText(meaning.clone())).await?;
                    let too_many = "That fits too many users. Give an email or a user ID.";
                    people.ids = found.ok_or_else(|| AppError::invalid(too_many))?.targets;
                }
            }
        }
        people.ids.sort();
        people.ids.dedup();
        Ok(Some(people))
    }

    async fn add(&mut self, db: &Db, one: &EmailOrId) -> db::Result<()> {
        self.ids.extend(exact_holders(db, one).await?);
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

    /// The addresses given, and the others that these people have acted under.
    pub async fn all_actor_emails(&self, db: &Db) -> db::Result<Vec<String>> {
        let mut all = self.emails.clone();
        for id in &self.ids {
            let mut own = vec![String::new()];
            let mut since = 0;
            // Hops from the last use of one address to the next, rather than reading every entry.
            while own.len() <= MOST_ADDRESSES {
                let next = sql!(
                    "SELECT actor_email FROM audit_log WHERE actor_id = ? AND time >= ? AND actor_email NOT",
                    id,
                    since
                );
                let next = next.among(&own).then(sql!("ORDER BY time LIMIT 1"));
                let Some(email) = db.texts(next).await?.pop() else {
                    break;
                };
                let last_use = "SELECT time, actor_id FROM audit_log WHERE actor_email = ? ORDER BY time DESC LIMIT 1";
                let last_use = db.one(sql!(last_use, &email)).await?;
                // Skip ahead only if the last use was theirs: the address may have passed to
                // someone else.
                if last_use.get::<Option<String>>("actor_id")?.as_ref() == Some(id) {
                    since = last_use.number()?;
                }
                own.push(email);
            }
            all.extend(own.into_iter().skip(1));
        }
        Ok(all)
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

/// The ids that a word names: the operator, the system, or whoever has it as a whole username or
/// other identifier.
async fn ids_named_by(db: &Db, readings: &[String]) -> db::Result<Vec<String>> {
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

/// The ids of the first and last actors with this address. Reading all its entries would be slow.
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
    pub async fn of(db: &Db, search_text: &SearchText) -> AppResult<Self> {
        let mut subjects = Self::found_by(db, search_text).await?.unwrap_or_default();
        if let ParsedText::Words(words) = &search_text.0 {
            subjects.targets.extend(
                words
                    .readings()
                    .into_iter()
                    .filter(|text| is_organization_id(text)),
            );
        }
        if matches!(search_text.0, ParsedText::People(_)) {
            let named = NamedPeople::named_by(db, &search_text.0)
                .await?
                .unwrap_or_default();
            subjects.targets.extend(named.ids.clone());
            subjects.actors.extend(named.ids);
            subjects.actors.sort();
            subjects.actors.dedup();
        }
        Ok(subjects)
    }

    /// Runs the search on the mirror. `None` if it finds too many users.
    async fn found_by(db: &Db, search_text: &SearchText) -> db::Result<Option<Self>> {
        for interpretation in search_text.interpretations(db).await? {
            let among = interpretation.ids.map(|ids| sql!("AND u.id").among(ids));
            let search = db.search(interpretation.terms).await?;
            let source = match among {
                Some(among) => search.by_any_index().sql.then(among),
                None => search.by_index().sql,
            };
            let limit = sql!("LIMIT ?", MOST_PEOPLE as i64 + 1);
            let users = mirror::summaries(db, sql!("SELECT u.profile").then(source).then(limit));
            match users.await? {
                users if users.is_empty() => {}
                users if users.len() > MOST_PEOPLE => return Ok(None),
                users => {
                    let staff = users.iter().filter(|user| user.flagged);
                    return Ok(Some(Self {
                        actors: staff.map(|user| user.id.clone()).collect(),
                        targets: users.into_iter().map(|user| user.id).collect(),
                    }));
                }
            }
        }
        Ok(Some(Self::default()))
    }
}
