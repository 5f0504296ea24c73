//! Everything that speaks Clerk's protocols.

mod accounts;
mod api;
mod client;
pub mod cookies;
mod error;
pub mod handshake;
mod jwks;
pub(crate) mod network;
mod pace;
mod records;
mod saved_keys;
mod sessions;
pub mod tokens;
mod user;
pub mod webhook;
mod wire;

pub(crate) use accounts::DIRECTORY;
pub use api::{Listing, Write};
pub use client::{Client, Lane};
pub use error::Error;
pub(crate) use records::UserRecords;
pub use user::User;

pub type Result<T> = std::result::Result<T, Error>;

const API_VERSION: &str = "2026-05-12";
