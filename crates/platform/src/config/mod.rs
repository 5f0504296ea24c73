//! Staffroom's settings.
//!
//! [`SettingSource`] collects raw values from the environment and `.env`. [`Config::read`] checks
//! them once at start-up, with errors that tell the operator what to fix.

mod keys;
mod mail_providers;
mod misspelt;
mod oversight;
mod source;

use std::net::{IpAddr, SocketAddr, ToSocketAddrs};
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, bail, ensure};
use ipnet::IpNet;
use staffroom_model::text::unicode_domain;
use staffroom_model::{ApprovalGroup, Role};
use url::Url;

use crate::pasted::address::ascii_domain;

pub use keys::{ClerkConfig, is_loopback};
pub use mail_providers::is_public_mail_domain;
pub use misspelt::known_settings;
pub use oversight::{AlertEndpoint, AlertFormat, Oversight};
pub use source::SettingSource;

/// Every `STAFFROOM_` setting, so that a misspelt one can be pointed out.
pub const OWN_SETTINGS: &[&str] = &[
    "STAFFROOM_STAFF_DOMAINS",
    "STAFFROOM_LISTEN",
    "STAFFROOM_PUBLIC_URL",
    "STAFFROOM_TRUSTED_PROXIES",
    "STAFFROOM_WRITES_PER_MINUTE",
    "STAFFROOM_SYNC_SHARE_PERCENT",
    "STAFFROOM_POLL_SECONDS",
    "STAFFROOM_SWEEP_MINUTES",
    "STAFFROOM_DEFAULT_ROLE",
    "STAFFROOM_TWO_PERSON",
    "STAFFROOM_APPROVAL_HOURS",
    "STAFFROOM_BULK_PER_DAY",
    "STAFFROOM_MASK",
    "STAFFROOM_REVEAL_MINUTES",
    "STAFFROOM_REQUIRE_MFA",
    "STAFFROOM_REVERIFY",
    "STAFFROOM_ALERT_URL",
    "STAFFROOM_ALERT_SECRET",
    "STAFFROOM_ALERT_FORMAT",
    "STAFFROOM_TICKET_URL",
    "STAFFROOM_KEEP_DETAILS_DAYS",
    "STAFFROOM_SIGNING_KEY_FILE",
    "STAFFROOM_CHECKPOINT_SECONDS",
    "STAFFROOM_LOG_FORMAT",
    "STAFFROOM_METRICS_LISTEN",
];

/// The server's settings, parsed and checked.
#[derive(Clone)]
pub struct Config {
    pub clerk: ClerkConfig,
    pub database_url: String,
    /// The email domains that staff may have, in lower case.
    pub staff_domains: Vec<String>,
    pub listen: SocketAddr,
    /// Scheme, host and port, as a browser writes them in `Origin`.
    pub origin: String,
    pub trusted_proxies: Vec<IpNet>,
    pub writes_per_minute: u32,
    /// The part of Clerk's rate limit that the mirror may use.
    pub sync_share_percent: u32,
    pub poll_interval: Duration,
    pub sweep_interval: Duration,
    /// The role of a staff flag holder who has none recorded.
    pub default_role: Role,
    /// The actions that need a second person's approval.
    pub guarded: Vec<ApprovalGroup>,
    pub approval_hours: u32,
    /// How many users one person may act on in bulk within 24 hours.
    pub bulk_per_day: u32,
    pub signing_key_file: PathBuf,
    pub checkpoint_seconds: u32,
    pub metrics_listen: Option<SocketAddr>,
}

impl Config {
    pub fn read(source: &SettingSource) -> anyhow::Result<Self> {
        let listen = source.get("STAFFROOM_LISTEN").unwrap_or("127.0.0.1:3000");
        let default_url = format!("http://{listen}");
        let poll_seconds = number(source, "STAFFROOM_POLL_SECONDS", 15, 1..=3_600)?;
        let sweep_minutes = number(source, "STAFFROOM_SWEEP_MINUTES", 60, 1..=10_080)?;
        Ok(Self {
            clerk: ClerkConfig::read(source)?,
            database_url: source.database_url().to_owned(),
            staff_domains: domains(source.get("STAFFROOM_STAFF_DOMAINS").unwrap_or("do.dev"))?,
            listen: address("STAFFROOM_LISTEN", listen)?,
            origin: origin(source.get("STAFFROOM_PUBLIC_URL").unwrap_or(&default_url))?,
            trusted_proxies: list(source.get("STAFFROOM_TRUSTED_PROXIES").unwrap_or_default())
                .map(network)
                .collect::<anyhow::Result<_>>()?,
            writes_per_minute: number(source, "STAFFROOM_WRITES_PER_MINUTE", 30, 1..=1_000_000)?,
            sync_share_percent: number(source, "STAFFROOM_SYNC_SHARE_PERCENT", 20, 1..=100)?,
            poll_interval: Duration::from_secs(poll_seconds.into()),
            sweep_interval: Duration::from_mins(sweep_minutes.into()),
            default_role: role(source.get("STAFFROOM_DEFAULT_ROLE").unwrap_or("admin"))?,
            guarded: names(
                source,
                "STAFFROOM_TWO_PERSON",
                ApprovalGroup::ALL,
                ApprovalGroup::name,
            )?,
            approval_hours: number(source, "STAFFROOM_APPROVAL_HOURS", 24, 1..=720)?,
            bulk_per_day: number(source, "STAFFROOM_BULK_PER_DAY", 10_000, 0..=10_000_000)?,
            signing_key_file: source.signing_key_file(),
            checkpoint_seconds: number(source, "STAFFROOM_CHECKPOINT_SECONDS", 300, 1..=86_400)?,
            metrics_listen: source
                .get("STAFFROOM_METRICS_LISTEN")
                .map(|value| address("STAFFROOM_METRICS_LISTEN", value))
                .transpose()?,
        })
    }
}

fn list(value: &str) -> impl Iterator<Item = &str> {
    value
        .split(|c: char| c == ',' || c == ';' || c.is_whitespace())
        .filter(|item| !item.is_empty())
}

fn address(name: &str, value: &str) -> anyhow::Result<SocketAddr> {
    let addresses = value.to_socket_addrs().ok();
    addresses
        .and_then(|mut addresses| addresses.next())
        .with_context(|| format!("{name} must be an address and port, such as 127.0.0.1:3000"))
}

fn role(value: &str) -> anyhow::Result<Role> {
    Role::from_name(&value.to_ascii_lowercase())
        .context("STAFFROOM_DEFAULT_ROLE must be viewer, support or admin")
}

/// A setting that lists some of `choices`, by name.
fn names<T: Copy + PartialEq>(
    source: &SettingSource,
    setting: &str,
    choices: &[T],
    name_of: fn(T) -> &'static str,
) -> anyhow::Result<Vec<T>> {
    let mut chosen = Vec::new();
    for item in list(source.get(setting).unwrap_or_default()) {
        let name = item.to_ascii_lowercase().replace('-', "_");
        match choices.iter().find(|choice| name_of(**choice) == name) {
            Some(choice) if chosen.contains(choice) => {}
            Some(choice) => chosen.push(*choice),
            None => {
                let all: Vec<&str> = choices.iter().copied().map(name_of).collect();
                bail!("{setting}: “{item}” is not one of {}", all.join(", "));
            }
        }
    }
    Ok(chosen)
}

fn domains(value: &str) -> anyhow::Result<Vec<String>> {
    let message = "STAFFROOM_STAFF_DOMAINS must list whole domains, such as do.dev,example.com. \
                   Wildcards and addresses are not accepted";
    let mut domains = Vec::new();
    for given in list(value).map(|domain| domain.trim_start_matches('@')) {
        let ascii = ascii_domain(given).filter(|domain| !domain.contains('_'));
        let ascii = ascii.context(message)?;
        // Clerk may keep an international domain in either spelling.
        let unicode = Some(unicode_domain(&ascii)).filter(|one| !given.is_ascii() && *one != ascii);
        domains.push(ascii);
        domains.extend(unicode);
    }
    ensure!(!domains.is_empty(), message);
    Ok(domains)
}

fn web_url(name: &str, value: &str) -> anyhow::Result<Url> {
    Url::parse(value)
        .ok()
        .filter(|url| matches!(url.scheme(), "http" | "https"))
        .with_context(|| format!("{name} must be a URL that starts with https:// or http://"))
}

fn origin(public_url: &str) -> anyhow::Result<String> {
    let url = web_url("STAFFROOM_PUBLIC_URL", public_url)?;
    ensure!(
        url.path() == "/" && url.query().is_none(),
        "STAFFROOM_PUBLIC_URL cannot have a path. Give the dashboard a host of its own, \
         such as https://admin.example.com"
    );
    Ok(url.origin().ascii_serialization())
}

fn network(item: &str) -> anyhow::Result<IpNet> {
    item.parse()
        .or_else(|_| item.parse::<IpAddr>().map(IpNet::from))
        .ok()
        .with_context(|| {
            format!("STAFFROOM_TRUSTED_PROXIES: “{item}” is not an address or a CIDR range")
        })
}

fn number(
    source: &SettingSource,
    name: &str,
    default: u32,
    range: RangeInclusive<u32>,
) -> anyhow::Result<u32> {
    let number = source
        .get(name)
        .map_or(Some(default), |value| value.parse().ok());
    number
        .filter(|number| range.contains(number))
        .with_context(|| {
            format!(
                "{name} must be a whole number from {} to {}",
                range.start(),
                range.end()
            )
        })
}
