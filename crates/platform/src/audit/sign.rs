//! Makes checkpoints. The entries since the last checkpoint are verified before they are signed.

use anyhow::{Context, bail};
use staffroom_model::Action;

use super::append::{append, append_after};
use super::verify::{self, IntegrityState, announce, page_after, report, report_verifier};
use super::{
    Actor, Break, Checkpoint, Entry, KeyFiles, LogVerifier, Record, SigningKey, TrustAnchors,
    Verdict,
};
use crate::db::{self, Db, Tx};
use crate::sql;

/// A write transaction on a verified log, which [`Self::finish`] ends with a checkpoint.
pub struct Signing {
    pub tx: Tx,
    key: SigningKey,
    files: KeyFiles,
    /// The checkpoint that the log ends in, if it does.
    current: Option<Checkpoint>,
}

pub async fn latest_checkpoint(db: &Db) -> db::Result<Option<Checkpoint>> {
    let latest = "WHERE a.action = 'sign_checkpoint' ORDER BY a.time DESC, a.seq DESC LIMIT 1";
    let records = Record::from_rows(db.all(Record::select().then(sql!(latest))).await?)?;
    Ok(records.first().and_then(Checkpoint::held_by))
}

/// Reads the signing key, or creates it if the log has never been signed. After that a missing key
/// is an error, which a new key would hide.
pub async fn signing_key(db: &Db, files: &KeyFiles) -> anyhow::Result<SigningKey> {
    match files.read_key()? {
        Some(key) => Ok(key),
        None if latest_checkpoint(db).await?.is_none() => files.create_key(),
        None => bail!(
            "the audit log is signed, but its key is not at {}. Put it there or name it in \
             STAFFROOM_SIGNING_KEY_FILE. If it is lost, run `staffroom audit checkpoint --new-key`",
            files.key.display()
        ),
    }
}

impl Signing {
    pub async fn begin(db: &Db, files: &KeyFiles, actor: &Actor) -> anyhow::Result<Self> {
        let key = signing_key(db, files).await?;
        let mut trust = files.trust()?;
        let own =
            |checkpoint: &Checkpoint| checkpoint.key == key.public() && checkpoint.is_authentic();
        let mut start = latest_checkpoint(db).await?.filter(own);
        let last_break = Break::latest(db).await?;
        // `latest_checkpoint` goes by time, which damage may have altered, so it can return one
        // from before the break.
        start.take_if(|start| last_break.as_ref().is_some_and(|last| start.seq < last.seq));
        if let (Some(start), Some(last)) = (&start, last_break) {
            // A replica's kept checkpoint may be of entries that were cut off before a signed
            // break.
            trust
                .kept
                .retain(|kept| kept.time >= last.time.min(start.time));
        }
        let mut verifier = LogVerifier::new(trust);
        if let Some(start) = start {
            verifier.skip_to(start.seq, &start.hash);
        }
        Self::verified(db, files, actor, verifier, || Ok(key)).await
    }

    /// Verifies the whole log, accepting any key, and creates a new key to sign with.
    pub async fn begin_with_new_key(
        db: &Db,
        files: &KeyFiles,
        actor: &Actor,
    ) -> anyhow::Result<Self> {
        let verifier = LogVerifier::new(trust_for_new_key(files)?);
        let mut signing = Self::verified(db, files, actor, verifier, || files.create_key()).await?;
        signing.current = None;
        Ok(signing)
    }

    async fn verified(
        db: &Db,
        files: &KeyFiles,
        actor: &Actor,
        mut verifier: LogVerifier,
        key: impl FnOnce() -> anyhow::Result<SigningKey>,
    ) -> anyhow::Result<Self> {
        let mut tx = lock_at_end(db, &mut verifier).await?;
        let verdict = verifier.outstanding();
        if let Verdict::Damaged { seq, fault } = verdict {
            drop(tx);
            if db.state::<IntegrityState>().await?.damage.is_none() {
                let _ = report(db, actor.clone(), &verdict).await;
            }
            bail!(
                "the audit log is damaged at entry {seq}: {fault}. Nothing was signed. \
                 To carry on, see `staffroom audit record-break --help`"
            );
        }
        let current = head(&mut tx).await?.as_ref().and_then(Checkpoint::held_by);
        Ok(Self {
            tx,
            key: key()?,
            files: files.clone(),
            current,
        })
    }

    /// Appends an entry that the checkpoint is to cover.
    pub async fn append(&mut self, entry: impl Into<Entry>) -> db::Result<()> {
        let entry = entry.into();
        self.current = None;
        append(&mut self.tx, &[entry]).await.map(drop)
    }

    /// Signs and commits. An empty log has no checkpoint, and an idle one keeps its last.
    pub async fn finish(mut self, actor: Actor) -> anyhow::Result<Option<Checkpoint>> {
        let (None, Some(head)) = (&self.current, head(&mut self.tx).await?) else {
            return Ok(self.current);
        };
        let checkpoint = self.key.sign(head.seq, head.hash);
        let entry = Entry::new(Action::SignCheckpoint).by(actor);
        self.append(entry.detail("checkpoint", checkpoint.to_string()))
            .await?;
        self.tx.commit().await?;
        tracing::info!(target: "checkpoint", "{checkpoint}");
        self.files
            .keep(&checkpoint)
            .context("the checkpoint is in the log, but has no copy")?;
        Ok(Some(checkpoint))
    }
}

/// Appends and signs an entry that records the log's damage, so that signing can resume. Returns
/// the entry's number and the flaws found.
pub async fn record_break(
    db: &Db,
    files: &KeyFiles,
    reason: &str,
    with_new_key: bool,
) -> anyhow::Result<(i64, Vec<String>)> {
    let (key, trust) = if with_new_key {
        (None, trust_for_new_key(files)?)
    } else {
        (Some(signing_key(db, files).await?), files.trust()?)
    };
    let signed = trust
        .kept
        .iter()
        .map(|kept| kept.seq.saturating_add(1))
        .max();
    let mut verifier = LogVerifier::new(trust);
    let mut tx = lock_at_end(db, &mut verifier).await?;
    let entry = verifier
        .break_entry(reason)
        .context("the audit log has no damage that is not recorded, so nothing was done")?;
    let flaws = verifier.flaws();
    // The numbers of entries that were cut off are not used again.
    let used = sql!(
        "SELECT MAX(seq) FROM (
             SELECT MAX(seq) AS seq FROM audit_details UNION ALL SELECT MAX(seq) FROM audit_texts
             UNION ALL SELECT MAX(seq) FROM audit_erasures
         ) AS used"
    );
    let used = tx.number(used).await?.max(signed.unwrap_or(0));
    let seq = append_after(&mut tx, used, &[entry.by(Actor::operator())]).await?;
    announce(&mut tx, |findings| findings.signing_trouble = None).await?;
    let signing = Signing {
        tx,
        key: key.map_or_else(|| files.create_key(), Ok)?,
        files: files.clone(),
        current: None,
    };
    signing.finish(Actor::operator()).await?;
    let mut verifier = LogVerifier::new(files.trust()?);
    verify::verify_to_end(db, &mut verifier, |_| {}).await?;
    report_verifier(db, Actor::operator(), &verifier).await?;
    Ok((seq, flaws))
}

/// The trust for changing keys: the kept checkpoint, and any key. Fails if a key file exists.
fn trust_for_new_key(files: &KeyFiles) -> anyhow::Result<TrustAnchors> {
    if files.key.exists() {
        bail!(
            "there is a key at {}. Move it away to make a new one",
            files.key.display()
        );
    }
    Ok(TrustAnchors {
        keys: Vec::new(),
        ..files.trust()?
    })
}

/// Feeds `verifier` every remaining entry, and returns holding the write lock.
async fn lock_at_end(db: &Db, verifier: &mut LogVerifier) -> db::Result<Tx> {
    // Most of the reading is done before taking the lock, which staff wait for.
    verify::verify_to_end(db, verifier, |_| {}).await?;
    let mut tx = db.write().await?;
    loop {
        let page = page_after(verifier.seq.unwrap_or(i64::MIN));
        let records = Record::from_rows(tx.all(page).await?)?;
        if records.is_empty() {
            return Ok(tx);
        }
        records.iter().for_each(|record| verifier.check(record));
    }
}

async fn head(tx: &mut Tx) -> db::Result<Option<Record>> {
    let last = Record::select().then(sql!("ORDER BY a.seq DESC LIMIT 1"));
    Ok(Record::from_rows(tx.all(last).await?)?.pop())
}

/// Makes the server's periodic checkpoint. A failure is logged and shown on the audit page, except
/// a database error, which is returned.
pub async fn sign_routinely(db: &Db, files: &KeyFiles) -> db::Result<()> {
    let actor = Actor::system();
    let sign = async {
        Signing::begin(db, files, &actor)
            .await?
            .finish(actor.clone())
            .await
    };
    let trouble = match sign.await {
        Ok(_) => None,
        Err(error) => match error.downcast::<sqlx::Error>() {
            Ok(db_error) => return Err(db_error),
            Err(error) => Some(format!("{error:#}")),
        },
    };
    if let Some(trouble) = &trouble {
        tracing::error!("no checkpoint was made: {trouble}");
    }
    if db.state::<IntegrityState>().await?.signing_trouble == trouble {
        return Ok(());
    }
    let mut tx = db.write().await?;
    announce(&mut tx, |findings| findings.signing_trouble = trouble).await?;
    tx.commit().await
}
