//! Makes checkpoints. Nothing is signed that has not been verified since the last one.

use anyhow::{Context, bail};

use super::verify::{Findings, announce, page_after, report, walk};
use super::{
    Actor, Checker, Checkpoint, Entry, KeyFiles, Record, SigningKey, Trust, Verdict, append,
};
use crate::db::{self, Db, Tx};
use crate::model::Action;
use crate::sql;

/// The log's write lock, with everything in the log verified.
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

/// Makes the key on the first run. Later, a missing key is a mistake that a new one would hide.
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
        let trust = files.trust()?;
        let own =
            |checkpoint: &Checkpoint| checkpoint.key == key.public() && checkpoint.is_authentic();
        let start = latest_checkpoint(db).await?.filter(own);
        let mut checker = Checker::new(trust);
        if let Some(start) = start {
            checker.skip_to(start.seq, &start.hash);
            checker.signed_through = start.seq;
        }
        Self::verified(db, files, actor, checker, || Ok(key)).await
    }

    /// Verifies the whole log against any key, and goes on under one that it makes.
    pub async fn begin_with_new_key(
        db: &Db,
        files: &KeyFiles,
        actor: &Actor,
    ) -> anyhow::Result<Self> {
        if files.key.exists() {
            bail!(
                "there is a key at {}. Move it away to make a new one",
                files.key.display()
            );
        }
        let trust = Trust {
            keys: Vec::new(),
            ..files.trust()?
        };
        let mut signing =
            Self::verified(db, files, actor, Checker::new(trust), || files.create_key()).await?;
        signing.current = None;
        Ok(signing)
    }

    async fn verified(
        db: &Db,
        files: &KeyFiles,
        actor: &Actor,
        mut checker: Checker,
        key: impl FnOnce() -> anyhow::Result<SigningKey>,
    ) -> anyhow::Result<Self> {
        // Most of the reading is done before taking the lock, which staff wait for.
        walk(db, &mut checker, |_| {}).await?;
        let mut tx = db.write().await?;
        while !checker.is_decided() {
            let records = Record::from_rows(tx.all(page_after(checker.seq)).await?)?;
            records.iter().for_each(|record| checker.check(record));
            if records.last().is_none_or(|last| last.seq != checker.seq) {
                break;
            }
        }
        let verdict = checker.verdict();
        if let Verdict::Damaged { seq, fault } = verdict {
            drop(tx);
            if db.state::<Findings>().await?.damage.is_none() {
                let _ = report(db, actor.clone(), &verdict).await;
            }
            bail!("the audit log is damaged at entry {seq}: {fault}. Nothing was signed");
        }
        let current = match checker.ends_in_checkpoint() {
            true => head(&mut tx).await?.as_ref().and_then(Checkpoint::held_by),
            false => None,
        };
        Ok(Self {
            tx,
            key: key()?,
            files: files.clone(),
            current,
        })
    }

    /// Appends an entry that the checkpoint is to cover.
    pub async fn append(&mut self, entry: Entry) -> db::Result<()> {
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

async fn head(tx: &mut Tx) -> db::Result<Option<Record>> {
    let last = Record::select().then(sql!("ORDER BY a.seq DESC LIMIT 1"));
    Ok(Record::from_rows(tx.all(last).await?)?.pop())
}

/// The server's own signing. Trouble goes to its log and to the audit page.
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
            Ok(passing) => return Err(passing),
            Err(error) => Some(format!("{error:#}")),
        },
    };
    if let Some(trouble) = &trouble {
        tracing::error!("no checkpoint was made: {trouble}");
    }
    if db.state::<Findings>().await?.signing_trouble == trouble {
        return Ok(());
    }
    let mut tx = db.write().await?;
    announce(&mut tx, |findings| findings.signing_trouble = trouble).await?;
    tx.commit().await
}
