//! Verifies the log in the database, and remembers the result.

use serde::{Deserialize, Serialize};

use super::{Actor, Checker, Entry, Record, Trust, Verdict, append};
use crate::changes::publish;
use crate::clock::now_ms;
use crate::db::state::State;
use crate::db::{self, Db, Sql, Tx};
use crate::model::{Action, Outcome, Topic};
use crate::sql;

const PAGE: i64 = 1_000;

/// What staff are told of the log's soundness.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Findings {
    pub verified_at: Option<i64>,
    pub entries: i64,
    pub damage: Option<(i64, String)>,
    pub signing_trouble: Option<String>,
}

impl State for Findings {
    const NAME: &'static str = "audit_findings";
}

pub(super) fn page_after(seq: i64) -> Sql {
    super::batch::batch_after(seq, PAGE)
}

/// The next entries in order; empty at the end.
pub async fn records_after(db: &Db, seq: i64) -> db::Result<Vec<Record>> {
    Record::from_rows(db.all(page_after(seq)).await?)
}

pub async fn last_seq(db: &Db) -> db::Result<i64> {
    db.number(sql!("SELECT MAX(seq) FROM audit_log")).await
}

/// Checks the log by itself, trusting any key.
pub async fn verify(db: &Db) -> db::Result<Verdict> {
    let mut checker = Checker::new(Trust::default());
    walk(db, &mut checker, |_| {}).await?;
    Ok(checker.verdict())
}

/// Shows the checker every entry that it has not met. `progress` is told how far it is.
pub async fn walk(db: &Db, checker: &mut Checker, progress: impl Fn(i64)) -> db::Result<()> {
    // From below zero, so that a row slipped in before the first is met too.
    let mut after = if checker.seq == 0 {
        i64::MIN
    } else {
        checker.seq
    };
    while !checker.is_decided() {
        let records = records_after(db, after).await?;
        let Some(last) = records.last() else { break };
        after = last.seq;
        records.iter().for_each(|record| checker.check(record));
        progress(after);
    }
    let orphan = sql!(
        "SELECT MIN(seq) FROM audit_details WHERE seq > (SELECT COALESCE(MAX(seq), 0) FROM audit_log)"
    );
    if let seq @ 1.. = db.number(orphan).await? {
        checker.fail(seq, "it is missing");
    }
    Ok(())
}

/// Keeps a verdict for the audit page, and records it.
pub async fn report(db: &Db, actor: Actor, verdict: &Verdict) -> db::Result<()> {
    let entry = Entry::new(Action::VerifyAuditLog).by(actor);
    let (entry, entries, damage) = match *verdict {
        Verdict::Intact { entries, .. } => (entry.detail("entries", entries), entries, None),
        Verdict::Damaged { seq, fault } => {
            let entry = entry.outcome(Outcome::Failure).detail("damaged", seq);
            (entry, 0, Some((seq, fault.to_owned())))
        }
    };
    // Apart from the entry, because damage can be of a kind that refuses new ones.
    let mut tx = db.write().await?;
    announce(&mut tx, |findings| {
        (findings.verified_at, findings.entries, findings.damage) =
            (Some(now_ms()), entries, damage);
    })
    .await?;
    tx.commit().await?;
    let mut tx = db.write().await?;
    append(&mut tx, &[entry]).await?;
    tx.commit().await
}

pub(super) async fn announce(tx: &mut Tx, change: impl FnOnce(&mut Findings)) -> db::Result<()> {
    tx.update_state(change).await?;
    publish(tx, Topic::Frame, &[]).await
}
