//! Staffroom: an audited staff dashboard for the users of a Clerk instance.
//!
//! This crate is the Leptos app: the server functions in [`api`], the pages in [`ui`], the web
//! server in `http` and the commands in `cli`. The rules live in the crates under `crates/`.
//!
//! # What other programs can rely on
//!
//! The Rust paths of release c9892df keep working, and the other modules here re-export them. Newer
//! code is not re-exported, and any release may change the `staffroom_*` crates. Reach newer
//! features through the routes, the server functions and the commands.
#![recursion_limit = "256"]

pub mod api;
#[cfg(feature = "ssr")]
pub mod cli;
mod compat;
#[cfg(feature = "ssr")]
pub mod http;
pub mod ui;

pub use compat::*;

#[cfg(feature = "hydrate")]
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn hydrate() {
    console_error_panic_hook::set_once();
    leptos::mount::hydrate_body(ui::App);
}
