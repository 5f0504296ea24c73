//! The checks of settings, Clerk and the database.

use std::path::Path;

use staffroom_domain::mirror::{self, Health};
use staffroom_platform::audit::{self, KeyFiles, Verdict};
use staffroom_platform::clerk::{CallPriority, Client, Error};
use staffroom_platform::clock::{DAY_MS, now_ms, to_rfc3339};
use staffroom_platform::config::{Config, SettingSource, is_loopback};
use staffroom_platform::db::{self, Db, advice_for};
use staffroom_platform::private_file;
use url::Url;

use super::Report;
use crate::cli::audit::{check_database, describe};

/// The most clock skew allowed. Tokens tolerate five seconds, and Clerk's `Date` header is accurate
/// to one.
const SKEW_LIMIT_MS: i64 = 4_000;

pub fn tidiness(report: &Report, source: &SettingSource) {
    for warning in source.misspellings() {
        report.warn("Settings", &warning);
    }
    warn_if_exposed(report, Path::new(".env"));
    let mut names: Vec<&str> = source.names().collect();
    names.sort_unstable();
    for name in names {
        if (name.starts_with("STAFFROOM_") || name.starts_with("CLERK_")) && source.is_untidy(name)
        {
            report.warn(
                "Settings",
                &format!(
                    "{name} has quotes or spaces around it. They are ignored, but best removed."
                ),
            );
        }
    }
}

/// Checks Clerk's API, signing keys and clock, and returns whether Clerk can be used.
pub async fn clerk(report: &mut Report, clerk: &Client) -> bool {
    let api_url = &clerk.config.api_url;
    let frontend_url = &clerk.config.frontend_url;
    let problem = match clerk.count_users(CallPriority::Staff, &[]).await {
        Ok(users) => {
            report.ok("Clerk API", &format!("{api_url} answers, with {users} users"));
            None
        }
        Err(Error::Refused { status: 401, .. }) => {
            Some("Clerk does not accept CLERK_SECRET_KEY. Copy it again from “API keys” in the Clerk Dashboard.".to_owned())
        }
        Err(error) => Some(format!("{} at {api_url}. Check CLERK_API_URL, the network and any proxy.", clerk.explain(&error))),
    };
    if let Some(problem) = problem {
        report.fail("Clerk API", &problem);
        return false;
    }
    let together = clerk.keys_belong_together().await;
    match &together {
        Ok(true) => report.ok("Signing keys", "the JWKS loads, and both keys lead to it"),
        Ok(false) => report.fail("Signing keys", "the two keys belong to different instances. Copy both from the same one."),
        Err(error) => report.fail(
            "Signing keys",
            &format!("the JWKS does not load: {}. Check that {frontend_url} is reachable and its DNS is set up at Clerk.", clerk.explain(error)),
        ),
    }
    match clerk
        .clock()
        .await
        .map(|clerk_time| now_ms() - clerk_time - 500)
    {
        Ok(skew) if skew.abs() <= SKEW_LIMIT_MS => report.ok("Clock", "agrees with Clerk's"),
        Ok(skew) => report.fail(
            "Clock",
            &format!(
                "{} s off Clerk's, so tokens will be refused. Turn on time synchronisation (NTP).",
                skew.abs() / 1_000
            ),
        ),
        Err(error) => report.warn("Clock", &format!("cannot be compared: {error}.")),
    }
    matches!(together, Ok(true))
}

pub fn public_url(report: &mut Report, config: &Config) {
    const SUBJECT: &str = "Public URL";
    let is_local = |url: &str| Url::parse(url).is_ok_and(|url| is_loopback(&url));
    let origin = &config.origin;
    let host = Url::parse(origin)
        .ok()
        .and_then(|url| url.host_str().map(str::to_owned))
        .unwrap_or_default();
    let domain = config.clerk.instance.trim_start_matches("clerk.");
    let must_share_domain = config.clerk.production && !is_local(&config.clerk.frontend_url);
    if matches!(host.as_str(), "0.0.0.0" | "[::]") {
        report.fail(
            SUBJECT,
            &format!(
                "nobody can open {origin}. Set STAFFROOM_PUBLIC_URL to the address that staff type."
            ),
        );
    } else if must_share_domain && host != domain && !host.ends_with(&format!(".{domain}")) {
        let advice = format!("Set STAFFROOM_PUBLIC_URL to a host such as https://admin.{domain}.");
        report.fail(
            SUBJECT,
            &format!("Clerk signs people in only on {domain}, not at {origin}. {advice}"),
        );
    } else if !origin.starts_with("https:") && !is_local(origin) {
        report.fail(SUBJECT, &format!("{origin} is not encrypted. Put a TLS proxy in front, and use https in STAFFROOM_PUBLIC_URL."));
    } else if origin.starts_with("https:") && config.trusted_proxies.is_empty() {
        report.warn(SUBJECT, "the audit log will hold your proxy's address. Name the proxy in STAFFROOM_TRUSTED_PROXIES.");
    } else {
        report.ok(SUBJECT, origin);
    }
}

pub async fn database(report: &mut Report, config: &Config, clerk: &Client) -> Option<Db> {
    let open = async {
        let db = Db::open(&config.database_url).await?;
        db.try_writing().await?;
        anyhow::Ok(db)
    };
    let db = match open.await {
        Ok(db) => db,
        Err(error) => {
            let advice =
                advice_for(&error).unwrap_or("Check DATABASE_URL, and this user's rights to it");
            report.fail("Database", &format!("{error:#}. {advice}."));
            return None;
        }
    };
    if let Ok(Some(trouble)) = db.encoding_trouble().await {
        report.fail("Database", &format!("{trouble}."));
    }
    match mirror::check_instance(&db, clerk).await {
        Ok(()) => {
            report.ok(
                "Database",
                &format!("{} is up to date and can be written", db.name()),
            );
            Some(db)
        }
        Err(error) => {
            report.fail("Database", &format!("{error:#}."));
            None
        }
    }
}

pub async fn freshness(report: &Report, config: &Config, db: &Db) -> anyhow::Result<()> {
    let health: Health = db.state().await?;
    let endpoint = format!("{}/webhooks/clerk", config.origin);
    let advice = format!(
        "Check the endpoint {endpoint} and its signing secret under “Webhooks” in the Clerk Dashboard."
    );
    match (&config.clerk.webhook_key, health.last_webhook) {
        (None, _) => report.ok("Webhooks", "off; changes arrive by polling"),
        (_, None) => report.warn("Webhooks", &format!("none has arrived yet. {advice}")),
        (_, Some(time)) if now_ms() - time > DAY_MS => report.warn(
            "Webhooks",
            &format!("none since {}. {advice}", to_rfc3339(time)),
        ),
        (_, Some(time)) => report.ok(
            "Webhooks",
            &format!("the last came at {}", to_rfc3339(time)),
        ),
    }
    match health.last_sweep {
        None => report.warn(
            "Mirror",
            "not filled yet. Start the server, or run `staffroom sync`.",
        ),
        Some(_) if health.is_stale(config) => report.warn(
            "Mirror",
            "stale. Start the server, or run `staffroom sync`.",
        ),
        Some(time) => report.ok("Mirror", &format!("last swept at {}", to_rfc3339(time))),
    }
    Ok(())
}

pub async fn signing(report: &mut Report, config: &Config, db: &Db) {
    const SUBJECT: &str = "Audit key";
    let files = KeyFiles::at(&config.signing_key_file);
    match audit::signing_key(db, &files).await {
        Ok(key) => report.ok(
            SUBJECT,
            &format!("{}, public key {}", files.key.display(), key.public()),
        ),
        Err(error) => report.warn(SUBJECT, &format!("{error:#}.")),
    }
    warn_if_exposed(report, &files.key);
    warn_if_exposed(report, &db::local_name(&config.database_url));
}

fn warn_if_exposed(report: &Report, path: &Path) {
    if path.is_file() && private_file::is_exposed(path) {
        report.warn(
            "Files",
            &format!("others can read {0}. Run: chmod 600 {0}", path.display()),
        );
    }
}

/// Verifies the whole log, as the last verification may be a day old.
pub async fn audit_log(report: &mut Report, config: &Config, db: &Db) {
    const SUBJECT: &str = "Audit log";
    let files = KeyFiles::at(&config.signing_key_file);
    let verifier = match async { check_database(db, files.trust()?).await }.await {
        Ok(verifier) => verifier,
        Err(error) => return report.fail(SUBJECT, &format!("cannot be checked: {error:#}.")),
    };
    match (verifier.outstanding(), verifier.breaks.last()) {
        (Verdict::Intact { entries, .. }, None) => {
            report.ok(SUBJECT, &format!("intact through entry {entries}"));
        }
        (Verdict::Intact { .. }, Some(last)) => {
            report.warn(
                SUBJECT,
                &format!("{} Nothing has been altered since.", describe(last)),
            );
        }
        (Verdict::Damaged { seq, fault }, _) => report.fail(
            SUBJECT,
            &format!(
                "damaged at entry {seq}: {fault}. Keep a backup and find out why. \
                 To carry on, run `staffroom audit record-break --reason …`."
            ),
        ),
    }
}
