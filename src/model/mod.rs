//! What crosses the wire between the server and the browser.
//!
//! These are purpose-built views: none of them can hold a whole Clerk user.

mod audit;
mod change;
mod error;
pub mod input;
mod moment;
mod overview;
mod shell;
mod team;
mod user;

pub use audit::*;
pub use change::*;
pub use error::*;
pub use moment::*;
pub use overview::*;
pub use shell::*;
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
            pub fn from_parameter(parameter: &str, value: &str) -> $crate::model::AppResult<Option<Self>> {
                match Self::from_name(value) {
                    None if !value.is_empty() => Err($crate::model::AppError::invalid(format!(
                        "“{parameter}” must be one of: {}.",
                        [$($wire,)+].join(", ")
                    ))),
                    choice => Ok(choice),
                }
            }
        }
    };
}
use choices;
