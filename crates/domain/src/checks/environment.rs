//! The checks of the settings, of Clerk and of the public address.

use std::path::Path;

use staffroom_platform::clerk::{CallPriority, Client, Error};
use staffroom_platform::clock::now_ms;
use staffroom_platform::config::{Config, is_loopback, is_public_mail_domain};
use staffroom_platform::private_file;
use url::Url;

use super::Report;

/// The most clock skew allowed. Tokens tolerate five seconds, and Clerk's `Date` header is accurate
/// to one.
const SKEW_LIMIT_MS: i64 = 4_000;

/// Warns of slips in the settings, and of a `.env` file that others can read.
pub fn slips(report: &mut Report, slips: &[String]) {
    for slip in slips {
        report.warn("Settings", slip, "Correct it, and restart the server.");
    }
    warn_if_exposed(report, Path::new(".env"));
}

pub(super) fn warn_if_exposed(report: &mut Report, path: &Path) {
    if path.is_file() && private_file::is_exposed(path) {
        let path = path.display();
        report.warn(
            "Files",
            &format!("others can read {path}."),
            &format!("Run `chmod 600 {path}`."),
        );
    }
}

/// Returns whether Clerk can be used.
pub(super) async fn check(report: &mut Report, config: &Config, client: &Client) -> bool {
    let kind = if config.clerk.production {
        "production"
    } else {
        "development"
    };
    report.pass("Settings", &format!("{} ({kind})", config.clerk.instance));
    for domain in &config.staff_domains {
        if is_public_mail_domain(domain) {
            report.warn(
                "Settings",
                &format!("anyone can get an address at the staff domain {domain}."),
                "Put only your company's own domains in STAFFROOM_STAFF_DOMAINS.",
            );
        }
    }
    let clerk_works = clerk(report, client).await;
    public_url(report, config);
    clerk_works
}

/// Checks Clerk's API, signing keys and clock, and returns whether Clerk can be used.
pub async fn clerk(report: &mut Report, clerk: &Client) -> bool {
    if !api(report, clerk).await {
        return false;
    }
    let keys_fit = signing_keys(report, clerk).await;
    clock(report, clerk).await;
    keys_fit
}

async fn api(report: &mut Report, clerk: &Client) -> bool {
    const SUBJECT: &str = "Clerk API";
    let url = &clerk.config.api_url;
    let counted = clerk.count_users(CallPriority::Staff, &[]).await;
    match &counted {
        Ok(users) => report.pass(SUBJECT, &format!("{url} answers, with {users} users")),
        Err(Error::Refused { status: 401, .. }) => report.fail(
            SUBJECT,
            "Clerk does not accept CLERK_SECRET_KEY.",
            "Copy it again from “API keys” in the Clerk Dashboard.",
        ),
        Err(error) => report.fail(
            SUBJECT,
            &format!("{} at {url}.", clerk.explain(error)),
            "Check CLERK_API_URL, the network and any proxy.",
        ),
    }
    counted.is_ok()
}

async fn signing_keys(report: &mut Report, clerk: &Client) -> bool {
    const SUBJECT: &str = "Signing keys";
    let together = clerk.keys_belong_together().await;
    match &together {
        Ok(true) => report.pass(SUBJECT, "the JWKS loads, and both keys lead to it"),
        Ok(false) => report.fail(
            SUBJECT,
            "the two keys belong to different instances.",
            "Copy both from the same one.",
        ),
        Err(error) => report.fail(
            SUBJECT,
            &format!("the JWKS does not load: {}.", clerk.explain(error)),
            &format!(
                "Check that {} is reachable and its DNS is set up at Clerk.",
                clerk.config.frontend_url
            ),
        ),
    }
    matches!(together, Ok(true))
}

async fn clock(report: &mut Report, clerk: &Client) {
    const SUBJECT: &str = "Clock";
    let skew = |clerk_time: i64| (now_ms() - clerk_time - 500).abs();
    match clerk.clock().await.map(skew) {
        Ok(..=SKEW_LIMIT_MS) => report.pass(SUBJECT, "agrees with Clerk's"),
        Ok(skew) => report.fail(
            SUBJECT,
            &format!("{} s off Clerk's, so tokens will be refused.", skew / 1_000),
            "Turn on time synchronisation (NTP).",
        ),
        Err(error) => report.warn(
            SUBJECT,
            &format!("cannot be compared: {error}."),
            "Make sure that time synchronisation (NTP) is on.",
        ),
    }
}

pub fn public_url(report: &mut Report, config: &Config) {
    const SUBJECT: &str = "Public URL";
    let origin = &config.origin;
    let url = Url::parse(origin).ok();
    let host = url.as_ref().and_then(Url::host_str).unwrap_or_default();
    let is_encrypted = origin.starts_with("https:");
    let is_elsewhere = |domain: &&str| host != *domain && !host.ends_with(&format!(".{domain}"));
    if matches!(host, "0.0.0.0" | "[::]") {
        report.fail(
            SUBJECT,
            &format!("nobody can open {origin}."),
            "Set STAFFROOM_PUBLIC_URL to the address that staff type.",
        );
    } else if let Some(domain) = config.clerk.sign_in_domain().filter(is_elsewhere) {
        report.fail(
            SUBJECT,
            &format!("Clerk signs people in only on {domain}, not at {origin}."),
            &format!("Set STAFFROOM_PUBLIC_URL to a host such as https://admin.{domain}."),
        );
    } else if !is_encrypted && !url.as_ref().is_some_and(is_loopback) {
        report.fail(
            SUBJECT,
            &format!("{origin} is not encrypted."),
            "Put a TLS proxy in front, and use https in STAFFROOM_PUBLIC_URL.",
        );
    } else if is_encrypted && config.trusted_proxies.is_empty() {
        report.warn(
            SUBJECT,
            "the audit log will hold your proxy's address.",
            "Name the proxy in STAFFROOM_TRUSTED_PROXIES.",
        );
    } else {
        report.pass(SUBJECT, origin);
    }
}
