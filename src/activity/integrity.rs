//! Verification by the server, and what the audit page says of it.

use crate::access::{Caller, Staff};
use crate::app::App;
use crate::audit::{self, Actor, Entry, Findings, KeyFiles, RecordedDamage, Survey, Verdict};
use crate::changes::publish;
use crate::clock::{DAY_MS, Zone, now_ms};
use crate::db::{Db, Tx};
use crate::jobs::{self, Kind};
use crate::sql;
use staffroom_model::{Action, AppResult, Integrity, Topic, Verification};

pub async fn integrity(staff: &Staff) -> AppResult<Integrity> {
    let entry = Entry::new(Action::ViewAuditLog).detail("part", "verification");
    let work = |db| findings(db, &staff.viewer().zone);
    staff
        .caller()
        .read(entry, |reading| work(reading.db()))
        .await
}

async fn findings(db: &Db, zone: &Zone) -> AppResult<Integrity> {
    let due = sql!(
        "SELECT 1 FROM jobs WHERE kind = ? AND run_at <= ?",
        Kind::Verify.name(),
        now_ms()
    );
    let (findings, recorded, due, checkpoint) = tokio::try_join!(
        db.state::<Findings>(),
        db.state::<RecordedDamage>(),
        db.first(due),
        audit::latest_checkpoint(db)
    )?;
    Ok(Integrity {
        verification: findings.verified_at.map(|time| Verification {
            time: zone.moment(time),
            entries: findings.entries,
            damage: findings.damage.or(recorded.0),
        }),
        is_verifying: due.is_some(),
        last_checkpoint: checkpoint.map(|checkpoint| zone.moment(checkpoint.time)),
        signing_trouble: findings.signing_trouble,
    })
}

/// Returns without waiting for the result.
pub async fn request_verification(caller: &Caller) -> AppResult<()> {
    let work = |mut tx: Tx, entry| async move {
        tx.execute(jobs::schedule_by(Kind::Verify, "", now_ms()))
            .await?;
        publish(&mut tx, Topic::Frame, &[]).await?;
        Ok((tx, entry))
    };
    caller
        .change(Entry::new(Action::RequestVerification), work)
        .await
}

/// The daily job.
pub async fn verify_routinely(app: &App) -> AppResult<()> {
    // Signing reports a key that cannot be read; the chain is worth checking all the same.
    let trust = KeyFiles::at(&app.config.signing_key_file).trust();
    let mut survey = Survey::new(trust.unwrap_or_default());
    audit::survey(&app.db, &mut survey, |_| {}).await?;
    if let Verdict::Damaged { seq, fault } = survey.outstanding() {
        tracing::error!("the audit log is damaged at entry {seq}: {fault}");
    }
    // First, so that the page which the report refreshes no longer shows this as under way.
    app.db
        .execute(jobs::schedule(Kind::Verify, "", now_ms() + DAY_MS))
        .await?;
    Ok(audit::report_survey(&app.db, Actor::system(), &survey).await?)
}
