//! The identifiers that a user has at other services.

use super::ConnectedAccount;

super::choices! {
    /// What an entry among the connected accounts holds. Its `provider` ends in a colon and this
    /// name, as in `github:username`; an account's own entry has no such ending.
    AccountDetail {
        Email = "email", "email";
        Username = "username", "username";
        Phone = "phone", "phone";
        Id = "id", "ID";
        Wallet = "wallet", "wallet";
    }
}

impl AccountDetail {
    pub fn at(self, service: &str, value: String) -> ConnectedAccount {
        ConnectedAccount {
            provider: format!("{service}:{}", self.name()),
            account: Some(value),
        }
    }
}

impl ConnectedAccount {
    pub fn detail(&self) -> Option<AccountDetail> {
        AccountDetail::from_name(self.provider.rsplit_once(':')?.1)
    }

    /// Such as `github`, whatever the detail.
    pub fn service(&self) -> &str {
        match self.provider.rsplit_once(':') {
            Some((service, _)) if self.detail().is_some() => service,
            _ => &self.provider,
        }
    }
}
