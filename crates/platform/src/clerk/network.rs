//! Network settings for reaching Clerk: a proxy and a private certificate authority. It also
//! explains failed connections.
//!
//! The HTTP library reads these settings from the environment only. This module applies them from
//! `.env` too. Like the environment, they hold for the whole process.

use std::error::Error;
use std::sync::OnceLock;

use anyhow::{Context, anyhow, ensure};
use reqwest::{Certificate, ClientBuilder, NoProxy, Proxy};

use crate::config::SettingSource;

const PROXY: [&str; 4] = ["HTTPS_PROXY", "https_proxy", "ALL_PROXY", "all_proxy"];
const NO_PROXY: [&str; 2] = ["NO_PROXY", "no_proxy"];
const CERTIFICATES: &str = "SSL_CERT_FILE";

static SETTINGS: OnceLock<SettingSource> = OnceLock::new();

/// The names of the network settings.
pub fn setting_names() -> impl Iterator<Item = &'static str> {
    PROXY.into_iter().chain(NO_PROXY).chain([CERTIFICATES])
}

/// Stores the process's network settings. Call it before the first client is made.
pub fn configure(source: &SettingSource) {
    SETTINGS.get_or_init(|| source.clone());
}

fn is_in_environment(name: &str) -> bool {
    std::env::var(name).is_ok_and(|value| !value.trim().is_empty())
}

/// The first of these names that is set, with its value. The environment wins over the file.
fn first_set<'a>(source: &'a SettingSource, names: &[&'a str]) -> Option<(&'a str, &'a str)> {
    let set = names
        .iter()
        .filter_map(|name| Some((*name, source.get(name)?)));
    set.min_by_key(|(name, _)| !is_in_environment(name))
}

pub(crate) fn apply(mut http: ClientBuilder) -> anyhow::Result<ClientBuilder> {
    let Some(source) = SETTINGS.get() else {
        return Ok(http);
    };
    let exceptions = first_set(source, &NO_PROXY);
    let has_exceptions_in_file = exceptions.is_some_and(|(name, _)| !is_in_environment(name));
    if let Some((name, url)) = first_set(source, &PROXY)
        && (!is_in_environment(name) || has_exceptions_in_file)
    {
        // The library's own error would quote the value, which may hold a password.
        let proxy = Proxy::https(url)
            .map_err(|_| anyhow!("{name} must be a URL, such as http://proxy.example.com:3128"))?;
        let exceptions = exceptions.and_then(|(_, hosts)| NoProxy::from_string(hosts));
        http = http.proxy(proxy.no_proxy(exceptions));
    }
    if let Some(path) = source
        .get(CERTIFICATES)
        .filter(|_| !is_in_environment(CERTIFICATES))
    {
        let pem =
            std::fs::read(path).with_context(|| format!("{CERTIFICATES}: cannot read {path}"))?;
        let certificates = Certificate::from_pem_bundle(&pem).unwrap_or_default();
        ensure!(
            !certificates.is_empty(),
            "{CERTIFICATES}: {path} holds no PEM certificate"
        );
        http = http.tls_certs_merge(certificates);
    }
    Ok(http)
}

/// The causes of `error`, joined. Its own text is left out, as that holds the URL.
pub(crate) fn cause(error: &reqwest::Error) -> String {
    let mut causes: Vec<String> = std::iter::successors(error.source(), |&error| error.source())
        .map(ToString::to_string)
        .filter(|text| !text.starts_with("client error"))
        .collect();
    causes.dedup();
    let cause = causes.join(": ");
    if cause.contains("UnknownIssuer") {
        format!(
            "{cause}; if a proxy inspects TLS, name its certificate authority in {CERTIFICATES}"
        )
    } else {
        cause
    }
}
