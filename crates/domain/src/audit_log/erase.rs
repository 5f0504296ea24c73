//! Erases what the audit log says about one person. The chain holds only hashes of those details,
//! so it still verifies.

use std::collections::BTreeSet;

use anyhow::{bail, ensure};
use staffroom_model::Action;
use staffroom_model::text::is_user_id;
use staffroom_platform::audit::{
    self, Actor, Break, Entry, KeyFiles, LogVerifier, Record, Signing, Verdict, open_intents,
};
use staffroom_platform::db::{self, Db, Row, Sql, Tx};
use staffroom_platform::jobs::Timers;
use staffroom_platform::pasted::EmailOrId;
use staffroom_platform::sql;

use super::identifiers::PersonIdentifiers;
use super::redact::{Redactions, redact_annotations};
use crate::audit_search::seen;

pub(super) const ERASED_REASON: &str = "The reason was erased.";
const ENTRIES_PER_STATEMENT: usize = 1_000;

/// A planned erasure of one person: what identifies them, and the entries that mention them.
pub struct Erasure {
    identifiers: PersonIdentifiers,
    pub entries: Vec<i64>,
    /// The entries, among `entries`, whose target is someone else.
    pub about_others: Vec<i64>,
    /// The changes to notes, tags and custom data. Filled by [`Self::rehearse`] or
    /// [`Self::commit`].
    pub redactions: Redactions,
    looked_through: i64,
    /// Intents that go too, as they share their reason with an outcome among `entries`.
    intents: Vec<i64>,
    /// Tampered entries that a recorded break already lists, so erasing them hides nothing.
    excused: BTreeSet<i64>,
}

impl Erasure {
    /// Finds the entries to erase. `also` holds further texts that identify the person.
    pub async fn prepare(db: &Db, user_id: &str, also: &[String]) -> anyhow::Result<Self> {
        ensure!(
            is_user_id(user_id),
            "give the person's user id, which starts with user_. For someone who has none, use --email"
        );
        Self::of(db, PersonIdentifiers::of(db, user_id).await?.with(also)?).await
    }

    /// The same for someone who has no user id, such as an invitee.
    pub async fn prepare_for_address(
        db: &Db,
        email: &str,
        also: &[String],
    ) -> anyhow::Result<Self> {
        Self::of(
            db,
            PersonIdentifiers::of_address(&EmailOrId::email(email)?).with(also)?,
        )
        .await
    }

    async fn of(db: &Db, identifiers: PersonIdentifiers) -> anyhow::Result<Self> {
        let mut erasure = Self {
            identifiers,
            entries: Vec::new(),
            about_others: Vec::new(),
            redactions: Redactions::default(),
            looked_through: 0,
            intents: Vec::new(),
            excused: Break::latest(db)
                .await?
                .map(|last| last.unreliable)
                .unwrap_or_default(),
        };
        loop {
            let records = audit::records_after(db, erasure.looked_through).await?;
            if records.is_empty() {
                let intents = db.all(erasure.select_intents()).await?;
                erasure.take_intents(intents)?;
                return Ok(erasure);
            }
            erasure.look_through(&records)?;
        }
    }

    /// Whether only the person's id is known, as for someone who was deleted at Clerk.
    pub fn knows_only_the_id(&self) -> bool {
        self.identifiers.are_only_the_id()
    }

    fn look_through(&mut self, records: &[Record]) -> anyhow::Result<()> {
        for record in records {
            self.looked_through = record.seq;
            if self.identifiers.are_in(record) {
                self.take(record)?;
            }
        }
        Ok(())
    }

    fn take(&mut self, record: &Record) -> anyhow::Result<()> {
        ensure!(
            !record.has_altered_payload() || self.excused.contains(&record.seq),
            "entry {} was tampered with, and erasing it would hide that. \
             To carry on, see `staffroom audit record-break --help`",
            record.seq
        );
        self.entries.push(record.seq);
        let target = record.target_id.as_ref();
        if target.is_some_and(|id| is_user_id(id) && *id != self.identifiers.id) {
            self.about_others.push(record.seq);
        }
        self.intents
            .extend(record.intent_seq.filter(|seq| !self.entries.contains(seq)));
        Ok(())
    }

    /// Selects the intents of the outcomes taken so far, where only the outcome names the person.
    fn select_intents(&mut self) -> Sql {
        Record::select().then(sql!("WHERE a.seq").among(std::mem::take(&mut self.intents)))
    }

    fn take_intents(&mut self, rows: Vec<Row>) -> anyhow::Result<()> {
        let records = Record::from_rows(rows)?;
        for record in records.iter().filter(|record| record.payload.is_some()) {
            self.take(record)?;
        }
        self.entries.sort_unstable();
        Ok(())
    }

    /// Whether this id has ever belonged to a user here, which catches a mistyped one. Being an
    /// entry's target proves nothing, as any id can be asked for.
    pub async fn knows_the_user(&self, db: &Db) -> db::Result<bool> {
        let id = &self.identifiers.id;
        let known = sql!(
            "SELECT 1 WHERE EXISTS (SELECT 1 FROM users WHERE id = ?)
             OR EXISTS (SELECT 1 FROM deleted_users WHERE id = ?)
             OR EXISTS (SELECT 1 FROM audit_log WHERE actor_id = ?)",
            id,
            id,
            id
        );
        Ok(db.first(known).await?.is_some())
    }

    /// Finds the redactions by making them in a transaction that is never committed.
    pub async fn rehearse(&mut self, db: &Db) -> db::Result<()> {
        self.redactions = redact_annotations(&mut db.write().await?, &self.identifiers).await?;
        Ok(())
    }

    pub async fn execute(&mut self, db: &Db, files: &KeyFiles) -> anyhow::Result<()> {
        self.commit(db, files).await?;
        Ok(db.scrub().await?)
    }

    /// Erases the person from the tables. [`Db::scrub`] then clears the database's files.
    pub async fn commit(&mut self, db: &Db, files: &KeyFiles) -> anyhow::Result<()> {
        if Break::latest(db).await?.is_some() {
            // Verify the break, as anyone with the database can write an entry that claims one.
            let mut verifier = LogVerifier::new(files.trust()?);
            audit::verify_to_end(db, &mut verifier, |_| {}).await?;
            if let Verdict::Damaged { seq, fault } = verifier.outstanding() {
                bail!("the audit log is damaged at entry {seq}: {fault}. Nothing was erased");
            }
            // Deleted entries may have left their details behind.
            let orphans = sql!(
                "SELECT seq, COALESCE(reason, '') || ' ' || details AS text FROM audit_details d
                 WHERE NOT EXISTS (SELECT 1 FROM audit_log a WHERE a.seq = d.seq)"
            );
            for row in self.identifiers.among(db.all(orphans).await?) {
                self.entries.push(row.number()?);
            }
        }
        let mut signing = Signing::begin(db, files, &Actor::operator()).await?;
        let tx = &mut signing.tx;
        let since = sql!("WHERE a.seq > ? ORDER BY a.seq", self.looked_through);
        self.look_through(&Record::from_rows(
            tx.all(Record::select().then(since)).await?,
        )?)?;

        let intents = tx.all(self.select_intents()).await?;
        self.take_intents(intents)?;
        ensure!(
            open_intents::on(tx, &self.identifiers.id).await?.is_none(),
            "a change to this user is under way. Try again once it is settled"
        );
        let under_way = open_intents::select_texts();
        ensure!(
            self.identifiers.among(tx.all(under_way).await?).is_empty(),
            "a change that names them is under way. Try again once it is settled"
        );
        // An entry that names this person may also be the record of who else was shown.
        while seen::index_next(tx).await? {}
        tx.delete_thoroughly().await?;
        delete_details(tx, &self.entries).await?;
        delete_repeats(tx, &self.identifiers).await?;
        self.redactions = redact_annotations(tx, &self.identifiers).await?;
        let entry = Entry::new(Action::EraseDetails)
            .by(Actor::operator())
            .target(&self.identifiers.id);
        signing
            .append(entry.detail("erased", self.entries.as_slice()))
            .await?;
        signing.finish(Actor::operator()).await.map(drop)
    }
}

pub(super) async fn delete_details(tx: &mut Tx, entries: &[i64]) -> db::Result<()> {
    for seqs in entries.chunks(ENTRIES_PER_STATEMENT) {
        let permits = Sql::join(seqs.iter().map(|seq| sql!("(?)", *seq)), ",");
        let permit = sql!("INSERT INTO audit_erasures (seq) VALUES").then(permits);
        tx.execute(permit.then(sql!("ON CONFLICT DO NOTHING")))
            .await?;
        for delete in [
            "DELETE FROM audit_details WHERE seq",
            "DELETE FROM audit_texts WHERE seq",
        ] {
            tx.execute(sql!(delete).among(seqs.iter().copied())).await?;
        }
    }
    Ok(())
}

/// Erases the person from other tables, some of which would copy the text back into the log.
async fn delete_repeats(tx: &mut Tx, identifiers: &PersonIdentifiers) -> anyhow::Result<()> {
    let former = "DELETE FROM former_emails WHERE user_id = ?";
    tx.execute(sql!(former, &identifiers.id)).await?;
    let requests = sql!(
        "SELECT id, state, COALESCE(target_id, '') || ' ' || effect || ' ' || reason || ' ' ||
         COALESCE(note, '') AS text FROM requests"
    );
    for row in identifiers.among(tx.all(requests).await?) {
        let id: i64 = row.get("id")?;
        let state: String = row.get("state")?;
        ensure!(
            !matches!(state.as_str(), "pending" | "approved"),
            "request {id} names them and is open. Try again once it is decided or withdrawn"
        );
        tx.execute(sql!("DELETE FROM requests WHERE id = ?", id))
            .await?;
    }
    let reasons = [
        (
            "SELECT id, reason AS text FROM bulk_runs WHERE reason IS NOT NULL",
            "UPDATE bulk_runs SET reason = ? WHERE id = ?",
        ),
        (
            "SELECT id, reason AS text FROM invitation_batches",
            "UPDATE invitation_batches SET reason = ? WHERE id = ?",
        ),
    ];
    for (select, blank) in reasons {
        for row in identifiers.among(tx.all(sql!(select)).await?) {
            tx.execute(sql!(blank, ERASED_REASON, row.number()?))
                .await?;
        }
    }
    let verdicts = sql!("SELECT user_id, reason AS text FROM kept_access WHERE reason IS NOT NULL");
    for row in identifiers.among(tx.all(verdicts).await?) {
        let blank = "UPDATE kept_access SET reason = NULL WHERE user_id = ?";
        tx.execute(sql!(blank, row.text()?)).await?;
    }
    let invitees = sql!("SELECT id, email AS text FROM queued_invitations");
    for row in tx.all(invitees).await? {
        if !identifiers.has_address(&row.get::<String>("text")?) {
            continue;
        }
        tx.execute(sql!(
            "DELETE FROM queued_invitations WHERE id = ?",
            row.number()?
        ))
        .await?;
    }
    let views = sql!("SELECT id, json AS text FROM saved_views");
    for row in identifiers.among(tx.all(views).await?) {
        tx.execute(sql!("DELETE FROM saved_views WHERE id = ?", row.text()?))
            .await?;
    }
    let lines = sql!("SELECT DISTINCT given AS text FROM bulk_items WHERE given IS NOT NULL");
    for row in identifiers.among(tx.all(lines).await?) {
        let blank = "UPDATE bulk_items SET given = NULL WHERE given = ?";
        tx.execute(sql!(blank, row.text()?)).await?;
    }
    Ok(
        Timers::replace_reasons(tx, |reason| identifiers.are_named_in(reason), ERASED_REASON)
            .await?,
    )
}
