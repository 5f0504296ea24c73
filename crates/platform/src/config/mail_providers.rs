//! Recognises the large mail providers, at which anyone can get an address.

/// Providers that use one name under many countries' endings, such as `hotmail.co.uk`.
#[rustfmt::skip]
const NAMES: &[&str] = &[
    "aol", "fastmail", "gmail", "gmx", "googlemail", "hotmail", "icloud", "laposte", "live", "msn",
    "outlook", "protonmail", "rocketmail", "tutanota", "yahoo", "yandex", "ymail", "zohomail",
];

#[rustfmt::skip]
const DOMAINS: &[&str] = &[
    "126.com", "163.com", "att.net", "bk.ru", "btinternet.com", "comcast.net", "daum.net",
    "duck.com", "email.com", "foxmail.com", "free.fr", "freenet.de", "hanmail.net", "hey.com",
    "inbox.ru", "libero.it", "list.ru", "mac.com", "mail.com", "mail.ru", "mailbox.org",
    "mailinator.com", "me.com", "naver.com", "o2.pl", "orange.fr", "pm.me", "posteo.de",
    "privaterelay.appleid.com", "proton.me", "qq.com", "rediffmail.com", "seznam.cz", "sina.com",
    "t-online.de", "tuta.com", "tuta.io", "uol.com.br", "verizon.net", "web.de", "wp.pl", "ya.ru",
    "zoho.com",
];

/// Whether a domain, in lower case, is a well-known public mail provider's. No list has them all.
pub fn is_public_mail_domain(domain: &str) -> bool {
    let labels: Vec<&str> = domain.split('.').collect();
    let has_known_name = match labels[..] {
        [name, _] => NAMES.contains(&name),
        [name, "co" | "com" | "ne", country] => country.len() == 2 && NAMES.contains(&name),
        _ => false,
    };
    has_known_name || DOMAINS.contains(&domain)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_provider_is_known_in_every_country_and_a_company_is_not() {
        for public in ["gmail.com", "hotmail.co.uk", "yahoo.com.br", "proton.me"] {
            assert!(is_public_mail_domain(public), "{public}");
        }
        for own in ["do.dev", "live.example.com", "mail.do.dev", "notgmail.com"] {
            assert!(!is_public_mail_domain(own), "{own}");
        }
    }
}
