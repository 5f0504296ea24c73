//! Finds the users who hold a whole address or other identifier, by index. Each match is checked
//! against the profile, as the index holds only hashes and folded text.

use staffroom_platform::clerk::User;
use staffroom_platform::db::{self, Db, Sql, Tx};
use staffroom_platform::fold::fold;
use staffroom_platform::pasted::address::{canonical, mailbox, spellings};
use staffroom_platform::sql;

use super::facets::{self, Facet};
use super::summaries;

/// More people than this with one identifier are not worth telling apart.
pub const MOST_HOLDERS: i64 = 200;

/// How a user holds an address, from the surest way to the least sure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    Own,
    ConnectedAccount,
    /// The user's address differs only in accents.
    Alike,
    /// The user's address probably delivers to the same mailbox.
    SameMailbox,
}

impl Claim {
    pub fn of(user: &User, email: &str) -> Option<Self> {
        let own = || user.emails.iter().map(|own| canonical(&own.value));
        let connected = || user.connected_emails().map(canonical);
        if own().any(|own| own == email) {
            Some(Self::Own)
        } else if connected().any(|connected| connected == email) {
            Some(Self::ConnectedAccount)
        } else if own().any(|own| fold(&own) == fold(email)) {
            Some(Self::Alike)
        } else {
            own()
                .any(|own| mailbox(&own) == mailbox(email))
                .then_some(Self::SameMailbox)
        }
    }
}

/// `SELECT profile` of everyone who may have one of these canonical addresses, as their own or
/// on a connected account.
pub fn with_addresses(emails: &[String]) -> Sql {
    let spelled: Vec<String> = emails.iter().flat_map(|email| spellings(email)).collect();
    let other = spelled.iter().map(|email| Facet::OtherEmail(email).id());
    let connected = emails.iter().map(|email| facets::identifier(email));
    sql!("SELECT profile FROM users WHERE email_key")
        .among(spelled.iter().map(|email| fold(email)))
        .then(sql!("UNION ALL"))
        .then(with_facets(other.chain(connected)))
}

/// `SELECT profile` of some who may have another spelling of one of these mailboxes.
pub fn with_mailboxes(emails: &[String]) -> Sql {
    let mailboxes: Vec<String> = emails.iter().map(|email| mailbox(email)).collect();
    let respelled = mailboxes.iter().map(|mailbox| facets::mailbox(mailbox));
    with_addresses(&mailboxes)
        .then(sql!("UNION ALL"))
        .then(with_facets(respelled))
        .then(sql!("LIMIT ?", MOST_HOLDERS + 2 * emails.len() as i64))
}

fn with_facets(facets: impl IntoIterator<Item = i64>) -> Sql {
    sql!("SELECT profile FROM users WHERE ordinal IN (SELECT ordinal FROM user_facets WHERE facet")
        .among(facets)
        .then(sql!(")"))
}

/// The surest claim that anyone has to a canonical address, and the ids of those who have it.
pub async fn of_address(db: &Db, email: &str) -> db::Result<Option<(Claim, Vec<String>)>> {
    let select = with_addresses(&[email.to_owned()]).then(sql!("LIMIT ?", MOST_HOLDERS));
    let users = summaries(db, select).await?;
    let claims = users.iter().filter_map(|user| Claim::of(user, email));
    Ok(claims.min().map(|surest| {
        let holders = users
            .iter()
            .filter(|user| Claim::of(user, email) == Some(surest));
        (surest, distinct_ids(holders))
    }))
}

pub async fn of_mailbox(db: &Db, email: &str) -> db::Result<Vec<String>> {
    let users = summaries(db, with_mailboxes(&[email.to_owned()])).await?;
    let holders = users.iter().filter(|user| Claim::of(user, email).is_some());
    Ok(distinct_ids(holders))
}

/// Up to `most` users whose searchable text contains this.
pub async fn containing(db: &Db, text: &str, most: i64) -> db::Result<Vec<User>> {
    let source = db.search(vec![fold(text)]).await?.by_index();
    let select = sql!("SELECT u.profile").then(source.sql);
    summaries(db, select.then(sql!("LIMIT ?", most))).await
}

/// The users with this whole username, wallet or id at a provider.
pub async fn of_identifier(db: &Db, text: &str) -> db::Result<Vec<User>> {
    let select = with_facets([facets::identifier(text)]).then(sql!("LIMIT ?", MOST_HOLDERS));
    let mut users = summaries(db, select).await?;
    let is_it = |own: &str| fold(own) == fold(text);
    users.retain(|user| {
        let accounts = user.connected_accounts.iter();
        let connected = accounts.filter_map(|one| one.account.as_deref());
        connected.chain(user.username.as_deref()).any(is_it)
    });
    Ok(users)
}

/// The users whose external id, which the customer's application sets, is this canonical address.
pub async fn of_external_id(db: &Db, email: &str) -> db::Result<Vec<String>> {
    let users = containing(db, email, MOST_HOLDERS).await?;
    let is_theirs =
        |user: &&User| user.external_id.as_deref().map(canonical).as_deref() == Some(email);
    Ok(distinct_ids(users.iter().filter(is_theirs)))
}

/// The user with this id, or else those whose id differs only in case.
pub async fn of_id(db: &Db, id: &str) -> db::Result<Vec<String>> {
    let exact = db.texts(sql!("SELECT id FROM users WHERE id = ?", id));
    let exact = exact.await?;
    if !exact.is_empty() {
        return Ok(exact);
    }
    let source = db.search(vec![fold(id)]).await?.by_index();
    let select = sql!("SELECT u.id").then(source.sql);
    let mut ids = db.texts(select.then(sql!("LIMIT ?", MOST_HOLDERS))).await?;
    ids.retain(|other| other.eq_ignore_ascii_case(id));
    Ok(ids)
}

/// Whether anyone has an address at the domain of this canonical one.
pub async fn knows_domain_of(db: &Db, email: &str) -> db::Result<bool> {
    let domain = email.rsplit('@').next().unwrap_or_default();
    // `ORDER BY` keeps the planner from scanning the table for a common domain.
    let select = "SELECT facet FROM user_facets WHERE facet = ? ORDER BY ordinal LIMIT 1";
    let holder = db.first(sql!(select, Facet::Domain(domain).id())).await?;
    Ok(holder.is_some())
}

/// The users whom the mirror has seen give up this canonical address.
pub async fn of_former_address(db: &Db, email: &str) -> db::Result<Vec<String>> {
    db.texts(sql!(
        "SELECT user_id FROM former_emails WHERE address_hash = ? LIMIT ?",
        facets::identifier(email),
        MOST_HOLDERS
    ))
    .await
}

/// Stores the addresses that a user has given up. Only verified or primary ones count as theirs.
pub(super) async fn note_former_addresses(tx: &mut Tx, old: &User, new: &User) -> db::Result<()> {
    for email in old.emails.iter().filter(|own| own.verified || own.primary) {
        if new.emails.iter().all(|kept| kept.value != email.value) {
            let insert = "INSERT INTO former_emails (address_hash, user_id) VALUES (?, ?)
                          ON CONFLICT DO NOTHING";
            let hash = facets::identifier(&canonical(&email.value));
            tx.execute(sql!(insert, hash, &new.id)).await?;
        }
    }
    Ok(())
}

fn distinct_ids<'a>(users: impl Iterator<Item = &'a User>) -> Vec<String> {
    let mut ids: Vec<String> = users.map(|user| user.id.clone()).collect();
    ids.sort();
    ids.dedup();
    ids
}
