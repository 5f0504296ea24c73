//! The identifiers that a user has at other services.

use super::ConnectedAccount;

super::choices! {
    /// The kind of identifier that a [`ConnectedAccount`] holds. Its `provider` ends in a colon and
    /// this name, as in `github:username`; an account's main entry has no such ending.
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

    /// The provider without any detail: `github` for `github:username`.
    pub fn service(&self) -> &str {
        match self.provider.rsplit_once(':') {
            Some((service, _)) if self.detail().is_some() => service,
            _ => &self.provider,
        }
    }
}
