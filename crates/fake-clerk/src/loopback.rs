//! Keeps redirects and webhooks on this machine.

use url::{Host, Url};

/// Parses an HTTP URL, if it is on loopback. Loopback stands in for the instance's domain, so
/// nothing is sent anywhere else.
pub fn loopback_url(text: &str) -> Option<Url> {
    let url = Url::parse(text).ok()?;
    let is_loopback = match url.host()? {
        Host::Domain(name) => name == "localhost",
        Host::Ipv4(address) => address.is_loopback(),
        Host::Ipv6(address) => address.is_loopback(),
    };
    (is_loopback && matches!(url.scheme(), "http" | "https")).then_some(url)
}
