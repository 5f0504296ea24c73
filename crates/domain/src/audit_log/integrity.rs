//! Verification by the server, and what the audit page says of it.

use staffroom_model::{Action, AppResult, Integrity, Topic, Verification};
use staffroom_platform::audit::{
    self, Actor, Entry, IntegrityState, KeyFiles, LogVerifier, RecordedDamage, Verdict,
};
use staffroom_platform::changes::publish;
use staffroom_platform::clock::{DAY_MS, Zone, now_ms};
use staffroom_platform::db::{Db, Tx};
use staffroom_platform::jobs::{self, Kind};

use crate::access::{AuditContext, Staff};
use crate::app::AppState;

/// The result of the last verification, and when the last checkpoint was signed.
pub async fn integrity(staff: &Staff) -> AppResult<Integrity> {
    let entry = Entry::new(Action::ViewAuditLog).detail("part", "verification");
    let work = |db| findings(db, &staff.viewer().zone);
    staff.read(entry, |reading| work(reading.db())).await
}

pub(super) async fn findings(db: &Db, zone: &Zone) -> AppResult<Integrity> {
    let (findings, recorded, is_verifying, checkpoint) = tokio::try_join!(
        db.state::<IntegrityState>(),
        db.state::<RecordedDamage>(),
        jobs::is_due(db, Kind::Verify),
        audit::latest_checkpoint(db)
    )?;
    Ok(Integrity {
        verification: findings.verified_at.map(|time| Verification {
            time: zone.moment(time),
            entries: findings.entries,
            damage: findings.damage.or(recorded.0),
        }),
        is_verifying,
        last_checkpoint: checkpoint.map(|checkpoint| zone.moment(checkpoint.time)),
        signing_trouble: findings.signing_trouble,
    })
}

/// Queues a verification of the whole log, and returns without waiting for the result.
pub async fn request_verification(context: &AuditContext) -> AppResult<()> {
    let work = |mut tx: Tx, entry| async move {
        tx.execute(jobs::schedule_by(Kind::Verify, "", now_ms()))
            .await?;
        publish(&mut tx, Topic::Frame, &[]).await?;
        Ok((tx, entry))
    };
    context
        .write_local(Entry::new(Action::RequestVerification), work)
        .await
}

/// The daily job that verifies the whole log.
pub async fn verify_routinely(app: &AppState) -> AppResult<()> {
    // Signing reports a key that cannot be read; the chain is worth checking all the same.
    let trust = KeyFiles::at(&app.config.signing_key_file).trust();
    let mut verifier = LogVerifier::new(trust.unwrap_or_default());
    audit::verify_to_end(&app.db, &mut verifier, |_| {}).await?;
    if let Verdict::Damaged { seq, fault } = verifier.outstanding() {
        tracing::error!("the audit log is damaged at entry {seq}: {fault}");
    }
    // First, so that the page which the report refreshes no longer shows this as under way.
    app.db
        .execute(jobs::schedule(Kind::Verify, "", now_ms() + DAY_MS))
        .await?;
    Ok(audit::report_verifier(&app.db, Actor::system(), &verifier).await?)
}
