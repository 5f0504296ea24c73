//! How an instance is set up, and how it behaves where Clerk's documentation is silent.

use std::net::{Ipv4Addr, SocketAddr};

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug)]
pub struct Options {
    /// How many users exist at the start, the four fixed people included.
    pub users: usize,
    pub seed: u64,
    /// The address to listen on, which must be on loopback.
    pub listen: SocketAddr,
    /// Chooses live or test keys, and the matching style of handshake.
    pub production: bool,
    pub token_lifetime_seconds: u64,
    /// When the generated history ends, in Unix ms. The default is the time of the start.
    pub history_ends_at: Option<i64>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            users: 50,
            seed: 1,
            listen: (Ipv4Addr::LOCALHOST, 0).into(),
            production: true,
            token_lifetime_seconds: 60,
            history_ends_at: None,
        }
    }
}

/// One switch for each behaviour that Clerk's documentation does not settle, or that varies.
#[derive(Clone, Copy, Debug, Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct Quirks {
    /// Bans, locks and metadata writes leave `updated_at` as it was.
    pub writes_keep_updated_at: bool,
    /// A cursor naming a deleted user is a 422. Otherwise the list carries on.
    pub deleted_cursor_is_error: bool,
    /// A cursor naming a deleted user yields an empty page, which looks like the end.
    pub deleted_cursor_is_empty: bool,
    /// The session list ignores `paginated=true`.
    pub sessions_as_bare_array: bool,
    pub organizations_disabled: bool,
    pub organization_domains_disabled: bool,
    /// The Backend API lets an organization's last admin be removed or demoted.
    pub last_admin_can_leave: bool,
    pub billing_disabled: bool,
    /// The plan has no log, so `/logs` is a 403.
    pub logs_not_in_plan: bool,
    /// The API has no `/logs` yet.
    pub logs_unknown: bool,
    /// The log's first page is empty, and its cursor does not say whether more follows.
    pub logs_start_empty: bool,
    /// The plan has no allowlist or blocklist, so adding to either is a 402.
    pub restrictions_not_in_plan: bool,
    /// The lists of invitations and of the allowlist ignore `paginated=true`.
    pub lists_as_bare_arrays: bool,
    /// The handshake ignores `format=nonce`.
    pub handshake_as_token: bool,
    /// A handshake nonce can be redeemed more than once.
    pub nonce_is_reusable: bool,
    /// Tokens minted for a browser lack `azp`.
    pub tokens_without_azp: bool,
    pub webhook_timestamp_in_seconds: bool,
    pub bans_send_no_webhook: bool,
    pub banning_twice_is_error: bool,
    /// The `_before` and `_after` filters leave out the bound itself.
    pub exclusive_time_bounds: bool,
    /// The `email_address` filter matches parts of addresses.
    pub partial_email_filter: bool,
    /// The 8 KB limit covers the three metadata fields together.
    pub metadata_limit_is_total: bool,
    /// Answers 429 beyond Clerk's documented limits.
    pub enforce_rate_limit: bool,
}
