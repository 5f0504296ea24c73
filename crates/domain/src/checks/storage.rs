//! The checks of the database, the audit log and the mirror.

use staffroom_platform::audit::{
    self, IntegrityState, KeyFiles, LogVerifier, RecordedDamage, Verdict,
};
use staffroom_platform::clerk::Client;
use staffroom_platform::clock::{DAY_MS, now_ms, to_rfc3339};
use staffroom_platform::config::Config;
use staffroom_platform::db::{self, Db, advice_for};

use super::Report;
use super::environment::warn_if_exposed;
use crate::mirror::{self, Health};

const AUDIT_LOG: &str = "Audit log";
const BREAK_REMEDY: &str = "A break cannot be mended. Keep the evidence of its cause for auditors.";

/// Returns the database, if it can be used.
pub async fn database(
    report: &mut Report,
    opened: anyhow::Result<Db>,
    clerk: &Client,
) -> Option<Db> {
    const SUBJECT: &str = "Database";
    let writable = async {
        let db = opened?;
        db.try_writing().await?;
        anyhow::Ok(db)
    };
    let db = match writable.await {
        Ok(db) => db,
        Err(error) => {
            let advice =
                advice_for(&error).unwrap_or("Check DATABASE_URL, and this user's rights to it");
            report.fail(SUBJECT, &format!("{error:#}."), &format!("{advice}."));
            return None;
        }
    };
    if let Ok(Some(trouble)) = db.encoding_trouble().await {
        let remedy = "Then name the new database in DATABASE_URL.";
        report.fail(SUBJECT, &format!("{trouble}."), remedy);
    }
    if let Err(error) = mirror::check_instance(&db, clerk).await {
        let remedy = "Check the Clerk keys and DATABASE_URL.";
        report.fail(SUBJECT, &format!("{error:#}."), remedy);
        return None;
    }
    let name = db.name();
    report.pass(SUBJECT, &format!("{name} is up to date and can be written"));
    Some(db)
}

pub async fn signing_key(report: &mut Report, config: &Config, db: &Db) {
    const SUBJECT: &str = "Audit key";
    let files = KeyFiles::at(&config.signing_key_file);
    match audit::signing_key(db, &files).await {
        Ok(key) => report.pass(
            SUBJECT,
            &format!("{}, public key {}", files.key.display(), key.public()),
        ),
        Err(error) => report.warn(
            SUBJECT,
            &format!("{error:#}."),
            "Mend that soon, as nothing is signed until then.",
        ),
    }
    warn_if_exposed(report, &files.key);
    warn_if_exposed(report, &db::local_name(&config.database_url));
}

/// Reports a verification of the whole log that has just run.
pub fn verification(report: &mut Report, verifier: anyhow::Result<LogVerifier>) {
    let verifier = match verifier {
        Ok(verifier) => verifier,
        Err(error) => {
            let remedy = "Mend that, then run `staffroom audit verify`.";
            return report.fail(AUDIT_LOG, &format!("cannot be checked: {error:#}."), remedy);
        }
    };
    match (verifier.outstanding(), verifier.breaks.last()) {
        (Verdict::Damaged { seq, fault }, _) => damaged(report, seq, fault),
        (Verdict::Intact { .. }, Some(last)) => {
            let finding = format!("{last} Nothing has been altered since.");
            report.warn(AUDIT_LOG, &finding, BREAK_REMEDY);
        }
        (Verdict::Intact { entries, .. }, None) => {
            report.pass(AUDIT_LOG, &format!("intact through entry {entries}"));
        }
    }
}

/// Reports what the server last found, as verifying a long log takes too long for a page.
pub async fn last_verification(report: &mut Report, db: &Db) -> db::Result<()> {
    let state: IntegrityState = db.state().await?;
    let RecordedDamage(recorded) = db.state().await?;
    match (state.damage, recorded, state.verified_at) {
        (Some((seq, fault)), ..) => damaged(report, seq, &fault),
        (None, Some((seq, fault)), _) => {
            let finding = format!("a break is recorded at entry {seq}: {fault}.");
            report.warn(AUDIT_LOG, &finding, BREAK_REMEDY);
        }
        (None, None, Some(time)) => {
            let (entries, time) = (state.entries, to_rfc3339(time));
            let finding = format!("intact through entry {entries}, as of {time}");
            report.pass(AUDIT_LOG, &finding);
        }
        (None, None, None) => report.warn(
            AUDIT_LOG,
            "not verified yet. The server does that once a day.",
            "To do it now, press “Verify now” on the audit log's page.",
        ),
    }
    Ok(())
}

fn damaged(report: &mut Report, seq: i64, fault: &str) {
    report.fail(
        AUDIT_LOG,
        &format!("damaged at entry {seq}: {fault}."),
        "Keep a backup and find out why. \
         To carry on, run `staffroom audit record-break --reason …`.",
    );
}

pub async fn freshness(report: &mut Report, config: &Config, db: &Db) -> db::Result<()> {
    let health: Health = db.state().await?;
    let remedy = &format!(
        "Check the endpoint {}/webhooks/clerk and its signing secret under “Webhooks” in the \
         Clerk Dashboard.",
        config.origin
    );
    match (&config.clerk.webhook_key, health.last_webhook) {
        (None, _) => report.pass("Webhooks", "off; changes arrive by polling"),
        (_, None) => report.warn("Webhooks", "none has arrived yet.", remedy),
        (_, Some(time)) if now_ms() - time > DAY_MS => {
            let finding = format!("none since {}.", to_rfc3339(time));
            report.warn("Webhooks", &finding, remedy);
        }
        (_, Some(time)) => {
            let finding = format!("the last came at {}", to_rfc3339(time));
            report.pass("Webhooks", &finding);
        }
    }
    match health.last_sweep {
        None => report.warn(
            "Mirror",
            "not filled yet.",
            "A running server fills it. Without one, run `staffroom sync`.",
        ),
        Some(_) if health.is_stale(config) => report.warn(
            "Mirror",
            "stale.",
            "Start the server. If it is running, its log says why syncing fails.",
        ),
        Some(time) => report.pass("Mirror", &format!("last swept at {}", to_rfc3339(time))),
    }
    Ok(())
}
