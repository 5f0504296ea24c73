//! The settings for masking, stronger sign-in, alerts, ticket links and retention.

use anyhow::{Context, ensure};
use staffroom_model::ticket::PLACEHOLDER;
use staffroom_model::{Role, SensitiveStep};
use url::Url;

use super::keys::{protected_url, signing_secret};
use super::{SettingSource, names, number, web_url};

const REVEAL_MINUTES: u32 = 15;

/// The settings that came after [`super::Config`] was released. By default all are off.
#[derive(Clone)]
pub struct Oversight {
    pub masked_roles: Vec<Role>,
    pub reveal_minutes: u32,
    pub requires_mfa: bool,
    pub reverified_steps: Vec<SensitiveStep>,
    pub alert_endpoint: Option<AlertEndpoint>,
    /// The address of a ticket's page, with [`PLACEHOLDER`] in it.
    pub ticket_url: Option<String>,
    pub keep_details_days: Option<u32>,
    /// The slips in the settings that the server started with, for the settings page.
    pub slips: Vec<String>,
}

/// Where alerts are sent. It has no `Debug`, as a Slack address is itself a secret.
#[derive(Clone)]
pub struct AlertEndpoint {
    pub url: Url,
    pub format: AlertFormat,
    /// The key that signs each message. Slack needs none.
    pub key: Option<Vec<u8>>,
}

staffroom_model::choices! {
    AlertFormat {
        Json = "json", "Standard Webhooks";
        Slack = "slack", "Slack messages";
    }
}

impl Default for Oversight {
    fn default() -> Self {
        Self {
            masked_roles: Vec::new(),
            reveal_minutes: REVEAL_MINUTES,
            requires_mfa: false,
            reverified_steps: Vec::new(),
            alert_endpoint: None,
            ticket_url: None,
            keep_details_days: None,
            slips: Vec::new(),
        }
    }
}

impl Oversight {
    pub fn read(source: &SettingSource) -> anyhow::Result<Self> {
        let days = "STAFFROOM_KEEP_DETAILS_DAYS";
        Ok(Self {
            masked_roles: names(source, "STAFFROOM_MASK", Role::ALL, Role::name)?,
            reveal_minutes: number(
                source,
                "STAFFROOM_REVEAL_MINUTES",
                REVEAL_MINUTES,
                1..=1_440,
            )?,
            requires_mfa: switch(source, "STAFFROOM_REQUIRE_MFA")?,
            reverified_steps: names(
                source,
                "STAFFROOM_REVERIFY",
                SensitiveStep::ALL,
                SensitiveStep::name,
            )?,
            alert_endpoint: AlertEndpoint::read(source)?,
            ticket_url: source
                .get("STAFFROOM_TICKET_URL")
                .map(ticket_url)
                .transpose()?,
            keep_details_days: source
                .get(days)
                .map(|_| number(source, days, 0, 1..=36_500))
                .transpose()?,
            slips: source.slips(),
        })
    }

    /// Each rule with its state in words, for `doctor` and the settings page.
    pub fn described(&self) -> [(&'static str, String); 5] {
        let or_off = |state: Option<String>| state.unwrap_or_else(|| "Off".to_owned());
        let joined = |labels: Vec<&str>| Some(labels.join(", ")).filter(|text| !text.is_empty());
        let roles = joined(self.masked_roles.iter().map(|role| role.label()).collect());
        let steps = joined(
            self.reverified_steps
                .iter()
                .map(|step| step.label())
                .collect(),
        );
        let minutes = self.reveal_minutes;
        let sent = self
            .alert_endpoint
            .as_ref()
            .map(|to| format!(", and sent as {}", to.format.label()));
        let kept = self
            .keep_details_days
            .map(|days| format!("Erased after {days} days"));
        [
            (
                "Masking",
                or_off(roles.map(|roles| format!("{roles}; a reveal lasts {minutes} min"))),
            ),
            (
                "Second factor",
                if self.requires_mfa {
                    "Required"
                } else {
                    "Not required"
                }
                .to_owned(),
            ),
            ("Reverification", or_off(steps)),
            (
                "Alerts",
                format!("Shown to admins{}", sent.unwrap_or_default()),
            ),
            (
                "Audit details",
                kept.unwrap_or_else(|| "Kept until erased by hand".to_owned()),
            ),
        ]
    }
}

impl AlertEndpoint {
    fn read(source: &SettingSource) -> anyhow::Result<Option<Self>> {
        let format = source.get("STAFFROOM_ALERT_FORMAT").unwrap_or("json");
        let format = AlertFormat::from_name(&format.to_ascii_lowercase())
            .context("STAFFROOM_ALERT_FORMAT must be json or slack")?;
        let Some(url) = source.get("STAFFROOM_ALERT_URL") else {
            return Ok(None);
        };
        let url = protected_url("STAFFROOM_ALERT_URL", url)?;
        let secret = source.get("STAFFROOM_ALERT_SECRET");
        let key = secret.and_then(signing_secret);
        ensure!(
            key.is_some() || secret.is_none() && format == AlertFormat::Slack,
            "STAFFROOM_ALERT_SECRET must be whsec_ and then a key in Base64. \
             Make one with: echo whsec_$(openssl rand -base64 32)"
        );
        Ok(Some(Self { url, format, key }))
    }
}

fn switch(source: &SettingSource, setting: &str) -> anyhow::Result<bool> {
    let value = source.get(setting).unwrap_or("false").to_ascii_lowercase();
    value
        .parse()
        .ok()
        .with_context(|| format!("{setting} must be true or false"))
}

/// Any name in braces is taken as the placeholder. It must follow the host, so that a reason cannot
/// choose where its link leads.
fn ticket_url(value: &str) -> anyhow::Result<String> {
    let message = "STAFFROOM_TICKET_URL must have {id} after its host, \
        as in https://help.example.com/tickets/{id}";
    let (before, rest) = value.split_once('{').context(message)?;
    let (_, after) = rest.split_once('}').context(message)?;
    let with = |id: &str| web_url("STAFFROOM_TICKET_URL", &format!("{before}{id}{after}"));
    ensure!(with("1")?.origin() == with("2")?.origin(), message);
    Ok(format!("{before}{PLACEHOLDER}{after}"))
}
