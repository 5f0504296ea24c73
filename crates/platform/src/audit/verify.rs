//! Verifies the log in the database, and remembers the result.

use serde::{Deserialize, Serialize};
use staffroom_model::{Action, Outcome, Topic};

use super::{Actor, Checker, Entry, LogVerifier, Record, TrustAnchors, Verdict, append};
use crate::changes::publish;
use crate::clock::now_ms;
use crate::db::state::State;
use crate::db::{self, Db, Sql, Tx};
use crate::sql;

const PAGE: i64 = 1_000;

/// The latest results of verifying and signing the log, as shown to staff.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct IntegrityState {
    pub verified_at: Option<i64>,
    pub entries: i64,
    pub damage: Option<(i64, String)>,
    pub signing_trouble: Option<String>,
}

impl State for IntegrityState {
    const NAME: &'static str = "audit_findings";
}

/// The damage behind the last recorded break, while nothing else is wrong. The audit page shows it
/// without an alarm, as a permanent alarm would hide new damage.
#[derive(Default, Serialize, Deserialize)]
pub struct RecordedDamage(pub Option<(i64, String)>);

impl State for RecordedDamage {
    const NAME: &'static str = "audit_recorded_damage";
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
    let mut checker = Checker::new(TrustAnchors::default());
    walk(db, &mut checker, |_| {}).await?;
    Ok(checker.verdict())
}

/// Feeds `checker` the remaining entries until its verdict is decided. `progress` gets the number
/// of the last entry in each batch.
pub async fn walk(db: &Db, checker: &mut Checker, progress: impl Fn(i64)) -> db::Result<()> {
    // Start below zero, so that a row inserted before the first entry is checked too.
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
    if let Some(seq) = first_orphan(db).await? {
        checker.fail(seq, "it is missing");
    }
    Ok(())
}

/// Like [`walk`], but to the end of the log whatever it finds.
pub async fn verify_to_end(
    db: &Db,
    verifier: &mut LogVerifier,
    progress: impl Fn(i64),
) -> db::Result<()> {
    loop {
        let records = records_after(db, verifier.seq.unwrap_or(i64::MIN)).await?;
        let Some(last) = records.last() else { break };
        records.iter().for_each(|record| verifier.check(record));
        progress(last.seq);
    }
    if let Some(seq) = first_orphan(db).await? {
        verifier.fail(seq, "it is missing");
    }
    Ok(())
}

/// The first row of details beyond the last entry, which shows that the log was cut off.
async fn first_orphan(db: &Db) -> db::Result<Option<i64>> {
    let orphan = sql!(
        "SELECT MIN(seq) FROM audit_details WHERE seq > (SELECT COALESCE(MAX(seq), 0) FROM audit_log)"
    );
    Ok(Some(db.number(orphan).await?).filter(|seq| *seq > 0))
}

/// Saves a verdict for the audit page, and appends an entry for it.
pub async fn report(db: &Db, actor: Actor, verdict: &Verdict) -> db::Result<()> {
    let entry = Entry::new(Action::VerifyAuditLog).by(actor);
    match *verdict {
        Verdict::Intact { entries, .. } => {
            save_findings(db, entry.detail("entries", entries), entries, None, None).await
        }
        Verdict::Damaged { seq, fault } => {
            let entry = entry.outcome(Outcome::Failure).detail("damaged", seq);
            save_findings(db, entry, 0, Some((seq, fault.to_owned())), None).await
        }
    }
}

/// Like [`report`], for a log that may have a recorded break.
pub async fn report_verifier(db: &Db, actor: Actor, verifier: &LogVerifier) -> db::Result<()> {
    if verifier.has_unchecked_break() {
        return report(db, actor, &verifier.whole.verdict()).await;
    }
    let verdict = verifier.outstanding();
    let (Verdict::Intact { entries, .. }, Some(first), Some(last)) =
        (&verdict, verifier.breaks.first(), verifier.breaks.last())
    else {
        return report(db, actor, &verdict).await;
    };
    let entry = Entry::new(Action::VerifyAuditLog)
        .by(actor)
        .outcome(Outcome::Failure)
        .detail("damaged", first.damaged)
        .detail("break_recorded_in", last.seq);
    let fault = format!(
        "{}. Entry {} records the break, and nothing has been altered since",
        first.fault, last.seq
    );
    save_findings(db, entry, *entries, None, Some((first.damaged, fault))).await
}

async fn save_findings(
    db: &Db,
    entry: Entry,
    entries: i64,
    damage: Option<(i64, String)>,
    recorded: Option<(i64, String)>,
) -> db::Result<()> {
    // The findings are committed before the entry, as some damage makes appending fail.
    let mut tx = db.write().await?;
    announce(&mut tx, |findings| {
        findings.verified_at = Some(now_ms());
        findings.entries = entries;
        findings.damage = damage;
    })
    .await?;
    tx.update_state(|state| *state = RecordedDamage(recorded))
        .await?;
    tx.commit().await?;
    let mut tx = db.write().await?;
    append(&mut tx, &[entry]).await?;
    tx.commit().await
}

pub(super) async fn announce(
    tx: &mut Tx,
    change: impl FnOnce(&mut IntegrityState),
) -> db::Result<()> {
    tx.update_state(change).await?;
    publish(tx, Topic::Frame, &[]).await
}
