//! What Staffroom knows of a Clerk user. It has no place for private metadata.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use staffroom_model::{AccountDetail, ConnectedAccount, Identifier, MetadataField, Person};

/// The key in private metadata that makes someone staff.
pub const STAFF_FLAG: &str = "staffDashboardAccess";
/// The marker that replaces a metadata value that could not be parsed.
pub const UNREADABLE: &str = "(unreadable)";

/// A Clerk user. The mirror stores it as JSON, so a field can be added but never renamed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct User {
    pub id: String,
    pub first_name: Option<String>,
    pub last_name: Option<String>,
    pub username: Option<String>,
    pub external_id: Option<String>,
    pub image_url: Option<String>,
    pub emails: Vec<Identifier>,
    pub phones: Vec<Identifier>,
    pub connected_accounts: Vec<ConnectedAccount>,
    pub has_password: bool,
    pub two_factor: bool,
    pub banned: bool,
    pub locked: bool,
    /// Whether Clerk's record lacked `banned` or `locked`.
    #[serde(skip)]
    pub state_unknown: bool,
    pub locked_until: Option<i64>,
    /// Whether the staff flag is set in private metadata.
    pub flagged: bool,
    pub created_at: i64,
    pub updated_at: i64,
    pub last_sign_in_at: Option<i64>,
    pub last_active_at: Option<i64>,
    pub public_metadata: Map<String, Value>,
    pub unsafe_metadata: Map<String, Value>,
}

impl User {
    pub fn name(&self) -> Option<String> {
        let parts = [&self.first_name, &self.last_name].into_iter().flatten();
        let parts: Vec<&str> = parts.map(|part| part.trim()).collect();
        (!parts.is_empty()).then(|| parts.join(" "))
    }

    pub fn primary_email(&self) -> Option<&Identifier> {
        self.emails.iter().find(|email| email.primary)
    }

    /// The address to show: the primary one, else any.
    pub fn email(&self) -> Option<&str> {
        self.emails.first().map(|email| email.value.as_str())
    }

    pub fn connected_emails(&self) -> impl Iterator<Item = &str> {
        let accounts = self.connected_accounts.iter();
        let known_by = accounts.filter_map(|one| one.account.as_deref());
        known_by.filter(|text| text.contains('@'))
    }

    /// Their addresses, numbers and wallets, verified or not.
    pub fn sign_up_identifiers(&self) -> impl Iterator<Item = &str> {
        let accounts = self.connected_accounts.iter();
        let wallets = accounts.filter(|one| one.detail() == Some(AccountDetail::Wallet));
        let own = self
            .emails
            .iter()
            .chain(&self.phones)
            .map(|own| own.value.as_str());
        own.chain(wallets.filter_map(|one| one.account.as_deref()))
    }

    /// Whether the connected accounts differ from `old`'s. Records stored by older versions lack
    /// account details, so details that appear while `updated_at` is unchanged do not count.
    pub fn changed_accounts_since(&self, old: &Self) -> bool {
        let accounts = self.connected_accounts.iter();
        let without_details = accounts.filter(|one| one.detail().is_none());
        let is_filled_in =
            self.updated_at == old.updated_at && without_details.eq(&old.connected_accounts);
        self.connected_accounts != old.connected_accounts && !is_filled_in
    }

    pub fn is_unverified(&self) -> bool {
        self.primary_email().is_some_and(|email| !email.verified)
    }

    /// The domain of the verified primary address, in ASCII lower case.
    pub fn verified_domain(&self) -> Option<String> {
        let email = self.primary_email().filter(|email| email.verified)?;
        // Split at the first `@`, so that an address with two never matches a staff domain.
        let (mailbox, domain) = email.value.split_once('@')?;
        (!mailbox.is_empty()).then(|| domain.to_ascii_lowercase())
    }

    pub fn metadata(&self, field: MetadataField) -> &Map<String, Value> {
        match field {
            MetadataField::Public => &self.public_metadata,
            MetadataField::Unsafe => &self.unsafe_metadata,
        }
    }

    /// Whether a value had to be left out when this field was read.
    pub fn metadata_is_partial(&self, field: MetadataField) -> bool {
        self.metadata(field)
            .values()
            .any(|value| value == UNREADABLE)
    }

    pub fn person(&self) -> Person {
        Person {
            id: self.id.clone(),
            name: self.name(),
            email: self.email().map(str::to_owned),
            image_url: self.image_url.clone(),
        }
    }
}
