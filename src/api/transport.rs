//! How the browser calls server functions.

pub use leptos::server_fn::client::browser::BrowserClient as StaffClient;
