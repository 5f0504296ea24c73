//! What crosses the wire between the server and the browser.
//!
//! These are purpose-built views: none of them can hold a whole Clerk user.

mod account;
mod action;
mod alert;
mod approval;
mod audit;
mod billing;
mod bulk;
mod change;
mod check;
#[doc(hidden)]
pub mod compat;
#[cfg(feature = "sqlx")]
mod database_fault;
mod error;
mod facts;
pub mod input;
mod invitation;
mod live_list;
pub mod moment;
mod note;
mod organization;
mod overview;
mod profile;
mod restriction;
mod reverification;
mod review;
mod shell;
mod sign_in;
mod team;
pub mod text;
pub mod ticket;
mod user;

pub use account::*;
pub use action::*;
pub use alert::*;
pub use approval::*;
pub use audit::*;
pub use billing::*;
pub use bulk::*;
pub use change::*;
pub use check::*;
#[cfg(feature = "sqlx")]
pub use database_fault::DatabaseFault;
pub use error::*;
pub use facts::*;
pub use invitation::*;
pub use live_list::*;
pub use moment::*;
pub use note::*;
pub use organization::*;
pub use overview::*;
pub use profile::*;
pub use restriction::*;
pub use reverification::*;
pub use review::*;
pub use shell::*;
pub use sign_in::*;
pub use team::*;
pub use user::*;

use serde::{Deserialize, Serialize};

/// One page of a list. The cursors go back as a query's `after` and `before`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Page<T> {
    pub rows: Vec<T>,
    pub next: Option<String>,
    pub previous: Option<String>,
}

/// A closed set of values, each with a name on the wire and a label on screen.
#[macro_export]
macro_rules! choices {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $wire:literal, $label:literal;)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        pub enum $name {
            $(#[serde(rename = $wire)] $variant,)+
        }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$variant,)+];

            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $wire,)+ }
            }

            pub fn label(self) -> &'static str {
                match self { $(Self::$variant => $label,)+ }
            }

            pub fn from_name(name: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|choice| choice.name() == name)
            }

            /// Reads a query parameter: blank is no choice, and anything unknown is an error.
            pub fn from_parameter(parameter: &str, value: &str) -> $crate::AppResult<Option<Self>> {
                match Self::from_name(value) {
                    None if !value.is_empty() => Err($crate::AppError::invalid(format!(
                        "“{parameter}” must be one of: {}.",
                        [$($wire,)+].join(", ")
                    ))),
                    choice => Ok(choice),
                }
            }
        }
    };
}

/// A list's state, as it appears in the URL. Blank fields do not filter.
macro_rules! query {
    ($(#[$doc:meta])* $name:ident { $($(#[$field_doc:meta])* $field:ident,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(default)]
        pub struct $name {
            $($(#[$field_doc])* pub $field: String,)+
            pub after: String,
            pub before: String,
        }

        impl $name {
            /// Every field but the cursors.
            pub const FIELDS: &[&str] = &[$(stringify!($field),)+];

            pub fn read(parameter: &dyn Fn(&str) -> String) -> Self {
                Self {
                    $($field: parameter(stringify!($field)),)+
                    after: parameter("after"),
                    before: parameter("before"),
                }
            }

            pub fn parse(query_string: &str) -> Self {
                Self::read(&|name| $crate::parameter(query_string, name))
            }

            /// The fields that are set, without the cursors.
            pub fn filters(&self) -> Vec<(&'static str, &str)> {
                let mut pairs = vec![$((stringify!($field), self.$field.as_str()),)+];
                pairs.retain(|(_, value)| !value.is_empty());
                pairs
            }

            /// The same filters always give the same text.
            pub fn query_string(&self) -> String {
                form_urlencoded::Serializer::new(String::new()).extend_pairs(self.filters()).finish()
            }
        }
    };
}
use query;

/// Blank when absent.
pub fn parameter(query_string: &str, name: &str) -> String {
    let mut pairs = form_urlencoded::parse(query_string.as_bytes());
    let pair = pairs.find(|(key, _)| key == name);
    pair.map(|(_, value)| value.into_owned())
        .unwrap_or_default()
}
