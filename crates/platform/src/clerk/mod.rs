//! Everything that speaks Clerk's protocols.

mod accounts;
mod api;
mod client;
pub mod cookies;
mod error;
mod field;
pub mod handshake;
mod jwks;
mod key_cache;
pub mod network;
mod rate_budget;
mod records;
mod saved_keys;
mod sessions;
pub mod tokens;
mod user;
mod user_write;
pub mod webhook;
mod wire;

pub use accounts::DIRECTORY;
pub use api::Listing;
pub use client::{CallPriority, Client};
pub use error::Error;
pub use records::UserRecords;
pub use user::User;
pub use user_write::UserWrite;

pub type Result<T> = std::result::Result<T, Error>;

const API_VERSION: &str = "2026-05-12";
