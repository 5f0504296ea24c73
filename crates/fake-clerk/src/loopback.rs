//! Keeps redirects and webhooks on this machine.

use url::{Host, Url};

/// Loopback plays the part of the instance's domain: nothing is sent anywhere else.
pub fn loopback_url(text: &str) -> Option<Url> {
    let url = Url::parse(text).ok()?;
    let is_loopback = match url.host()? {
        Host::Domain(name) => name == "localhost",
        Host::Ipv4(address) => address.is_loopback(),
        Host::Ipv6(address) => address.is_loopback(),
    };
    (is_loopback && matches!(url.scheme(), "http" | "https")).then_some(url)
}
