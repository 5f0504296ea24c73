//! What the staff are known by: their domains, and each member's own addresses and numbers.

use staffroom_platform::clerk::User;
use staffroom_platform::config::Config;
use staffroom_platform::pasted::Pattern;
use staffroom_platform::pasted::address::{canonical, mailbox};

pub struct StaffAddresses {
    domains: Vec<String>,
    /// The flag holders' verified addresses, numbers and wallets.
    identifiers: Vec<String>,
    /// Their mailboxes, verified or not, as accepting an invitation verifies an address.
    mailboxes: Vec<String>,
}

impl StaffAddresses {
    /// Takes the flag holders among `users`.
    pub fn new(config: &Config, users: &[User]) -> Self {
        let (mut identifiers, mut mailboxes) = (Vec::new(), Vec::new());
        for mut user in users.iter().filter(|user| user.flagged).cloned() {
            let addresses = user
                .emails
                .iter()
                .map(|own| own.value.as_str())
                .chain(user.connected_emails());
            mailboxes.extend(addresses.map(|own| mailbox(&canonical(own))));
            user.emails.retain(|own| own.verified);
            user.phones.retain(|own| own.verified);
            let own = user.sign_up_identifiers().chain(user.connected_emails());
            identifiers.extend(own.map(canonical));
        }
        Self {
            domains: config.staff_domains.clone(),
            identifiers,
            mailboxes,
        }
    }

    /// Whether an address is at a staff domain, or probably reaches a staff member.
    pub fn has_address(&self, email: &str) -> bool {
        let wanted = mailbox(&canonical(email));
        self.is_at_a_staff_domain(&canonical(email)) || self.mailboxes.contains(&wanted)
    }

    fn is_at_a_staff_domain(&self, email: &str) -> bool {
        self.domains
            .iter()
            .any(|domain| email.ends_with(&format!("@{domain}")))
    }

    pub fn has_user(&self, user: &User) -> bool {
        user.flagged || user.emails.iter().any(|own| self.has_address(&own.value))
    }

    /// Whether blocking this would keep out a staff domain, part of one, or a staff member.
    pub fn are_touched_by(&self, pattern: &Pattern) -> bool {
        let touches_a_domain = match pattern {
            Pattern::Address(address) => self.is_at_a_staff_domain(address),
            // Clerk does not say whether this covers the parent itself.
            Pattern::Subdomains(parent) if self.domains.contains(parent) => true,
            _ => self
                .domains
                .iter()
                .any(|domain| pattern.covers(&format!("anyone@{domain}"))),
        };
        touches_a_domain || self.identifiers.iter().any(|own| pattern.covers(own))
    }

    /// Whether a member's work address is covered by `pattern` and by none of `others`.
    pub fn depend_on(&self, pattern: &Pattern, others: &[Pattern]) -> bool {
        let mut at_work = self
            .identifiers
            .iter()
            .filter(|own| self.is_at_a_staff_domain(own));
        at_work.any(|own| pattern.covers(own) && !others.iter().any(|other| other.covers(own)))
    }
}
