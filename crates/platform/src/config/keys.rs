//! The settings that name a Clerk instance.

use anyhow::{Context, bail, ensure};
use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use url::{Host, Url};

use super::{SettingSource, web_url};

const WHERE_TO_FIND: &str = "Both keys are under “API keys” in the Clerk Dashboard";

/// The keys and URLs of a Clerk instance. It has no `Debug`, to keep the keys out of logs.
#[derive(Clone)]
pub struct ClerkConfig {
    pub secret_key: String,
    pub publishable_key: String,
    pub webhook_key: Option<Vec<u8>>,
    pub production: bool,
    /// The host in the publishable key.
    pub instance: String,
    /// The Backend API's base URL. Neither it nor `frontend_url` has a trailing slash.
    pub api_url: String,
    pub frontend_url: String,
    pub sign_in_url: Url,
}

impl ClerkConfig {
    /// The Frontend API's address, where that is not the host in the publishable key.
    pub fn proxy_url(&self) -> Option<&str> {
        Some(self.frontend_url.as_str()).filter(|url| !self.is_instance_url(url))
    }

    /// The one domain on which this instance signs people in. A development instance has no such
    /// limit, and neither has one on this machine.
    pub fn sign_in_domain(&self) -> Option<&str> {
        let is_local = Url::parse(&self.frontend_url).is_ok_and(|url| is_loopback(&url));
        (self.production && !is_local).then(|| self.instance.trim_start_matches("clerk."))
    }

    /// Whether a token's `iss` names this instance. Both addresses are accepted, as Clerk does not
    /// document which one tokens name behind a proxy.
    pub(crate) fn is_issuer(&self, issuer: &str) -> bool {
        issuer == self.frontend_url || self.is_instance_url(issuer)
    }

    fn is_instance_url(&self, url: &str) -> bool {
        url.strip_prefix("https://") == Some(&self.instance)
    }

    pub(super) fn read(source: &SettingSource) -> anyhow::Result<Self> {
        let secret_key = required(source, "CLERK_SECRET_KEY")?;
        let publishable_key = required(source, "CLERK_PUBLISHABLE_KEY")?;
        ensure!(
            !(secret_key.starts_with("pk_") && publishable_key.starts_with("sk_")),
            "CLERK_SECRET_KEY and CLERK_PUBLISHABLE_KEY are swapped. \
             The secret key starts with sk_, the publishable key with pk_"
        );
        let (production, _) = split_key("CLERK_SECRET_KEY", secret_key, "sk")?;
        let (also_production, host) = split_key("CLERK_PUBLISHABLE_KEY", publishable_key, "pk")?;
        ensure!(
            production == also_production,
            "one Clerk key is for production (_live_) and the other for development (_test_). \
             Copy both from the same instance"
        );
        let instance = instance_host(host).with_context(|| {
            format!("CLERK_PUBLISHABLE_KEY is cut short or mistyped. {WHERE_TO_FIND}")
        })?;
        let url = |name, default: &str| protected_url(name, source.get(name).unwrap_or(default));
        let base = |url: Url| url.as_str().trim_end_matches('/').to_owned();
        let api_url = base(url("CLERK_API_URL", "https://api.clerk.com")?);
        let portal = format!("https://{}/sign-in", portal_host(&instance));
        Ok(Self {
            secret_key: secret_key.to_owned(),
            publishable_key: publishable_key.to_owned(),
            webhook_key: source
                .get("CLERK_WEBHOOK_SIGNING_SECRET")
                .map(webhook_key)
                .transpose()?,
            api_url: api_url.trim_end_matches("/v1").to_owned(),
            frontend_url: base(url(
                "CLERK_FRONTEND_API_URL",
                &format!("https://{instance}"),
            )?),
            sign_in_url: web_url(
                "CLERK_SIGN_IN_URL",
                source.get("CLERK_SIGN_IN_URL").unwrap_or(&portal),
            )?,
            production,
            instance,
        })
    }
}

fn required<'a>(source: &'a SettingSource, name: &str) -> anyhow::Result<&'a str> {
    source.get(name).with_context(|| {
        format!(
            "{name} is not set. {WHERE_TO_FIND}; put them in the environment or in .env. \
             `staffroom init` asks for them at a terminal. To look around without Clerk, run `staffroom demo`"
        )
    })
}

/// Whether the key is for production, and what follows its prefix.
fn split_key<'a>(name: &str, key: &'a str, kind: &str) -> anyhow::Result<(bool, &'a str)> {
    ensure!(
        key.chars()
            .all(|c| c.is_ascii_graphic() && !"\"'".contains(c)),
        "{name} contains a space, a quote or another stray character. Copy it again"
    );
    match key.splitn(3, '_').collect::<Vec<_>>()[..] {
        [prefix, "live", rest] if prefix == kind => Ok((true, rest)),
        [prefix, "test", rest] if prefix == kind => Ok((false, rest)),
        _ => bail!("{name} must start with {kind}_live_ or {kind}_test_. {WHERE_TO_FIND}"),
    }
}

fn unpadded_base64(text: &str) -> Option<Vec<u8>> {
    STANDARD_NO_PAD.decode(text.trim_end_matches('=')).ok()
}

fn instance_host(encoded: &str) -> Option<String> {
    let decoded = String::from_utf8(unpadded_base64(encoded)?).ok()?;
    let host = decoded.strip_suffix('$')?;
    let is_host = |c: char| c.is_ascii_alphanumeric() || ".-:[]".contains(c);
    (!host.is_empty() && host.chars().all(is_host)).then(|| host.to_owned())
}

fn portal_host(instance: &str) -> String {
    match instance.strip_suffix(".clerk.accounts.dev") {
        Some(name) => format!("{name}.accounts.dev"),
        None => instance.replacen("clerk.", "accounts.", 1),
    }
}

/// The key inside a `whsec_` secret.
pub(super) fn signing_secret(secret: &str) -> Option<Vec<u8>> {
    let key = secret.strip_prefix("whsec_").and_then(unpadded_base64);
    key.filter(|key| !key.is_empty())
}

fn webhook_key(secret: &str) -> anyhow::Result<Vec<u8>> {
    signing_secret(secret).context(
        "CLERK_WEBHOOK_SIGNING_SECRET must be the endpoint's whole signing secret, \
         which starts with whsec_",
    )
}

pub fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Domain(name)) => name == "localhost",
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        None => false,
    }
}

pub(super) fn protected_url(name: &str, value: &str) -> anyhow::Result<Url> {
    let url = web_url(name, value)?;
    ensure!(
        url.scheme() == "https" || is_loopback(&url),
        "{name} must use https unless it is on loopback"
    );
    Ok(url)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hosts_follow_from_the_publishable_key() {
        let host = instance_host("Y2xlcmsuZXhhbXBsZS5jb20k").unwrap();
        assert_eq!(host, "clerk.example.com");
        assert_eq!(portal_host(&host), "accounts.example.com");
        assert_eq!(
            portal_host("a-b-1.clerk.accounts.dev"),
            "a-b-1.accounts.dev"
        );
        assert_eq!(instance_host("Y2xlcmsuZXhhbXBsZS5j"), None);
    }
}
