//! The shapes of Clerk's objects and ids.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::PRIVATE_MARKER;
use crate::clock::DAY_MS;

pub const SESSION_LIFETIME_MS: i64 = 7 * DAY_MS;

pub fn alphanumerics(rng: &mut Rng, length: usize) -> String {
    (0..length).map(|_| rng.alphanumeric()).collect()
}

pub fn id_from(rng: &mut Rng, prefix: &str) -> String {
    format!("{prefix}_2{}", alphanumerics(rng, 26))
}

pub fn new_id(prefix: &str) -> String {
    id_from(&mut Rng::new(), prefix)
}

pub fn blank_user(id: &str, created_at: i64) -> Value {
    json!({
        "object": "user",
        "id": id,
        "external_id": null,
        "username": null,
        "first_name": null,
        "last_name": null,
        "locale": null,
        "has_image": false,
        "primary_email_address_id": null,
        "primary_phone_number_id": null,
        "primary_web3_wallet_id": null,
        "email_addresses": [],
        "phone_numbers": [],
        "web3_wallets": [],
        "passkeys": [],
        "external_accounts": [],
        "enterprise_accounts": [],
        "password_enabled": true,
        "two_factor_enabled": false,
        "totp_enabled": false,
        "backup_code_enabled": false,
        "public_metadata": {},
        "private_metadata": {"secret": PRIVATE_MARKER},
        "unsafe_metadata": {},
        "banned": false,
        "locked": false,
        "lockout_expires_in_seconds": null,
        "verification_attempts_remaining": 100,
        "delete_self_enabled": true,
        "create_organization_enabled": true,
        "legal_accepted_at": null,
        "last_sign_in_at": null,
        "last_active_at": null,
        "created_at": created_at,
        "updated_at": created_at,
    })
}

fn verification(verified: bool, strategy: &str) -> Value {
    json!({
        "object": "verification_otp",
        "status": if verified { "verified" } else { "unverified" },
        "strategy": strategy,
        "attempts": 1,
        "expire_at": null,
    })
}

pub fn email_address(id: &str, address: &str, verified: bool, created_at: i64) -> Value {
    json!({
        "object": "email_address",
        "id": id,
        "email_address": address,
        "verification": verification(verified, "email_code"),
        "reserved": false,
        "linked_to": [],
        "created_at": created_at,
        "updated_at": created_at,
    })
}

pub fn phone_number(id: &str, number: &str, created_at: i64) -> Value {
    json!({
        "object": "phone_number",
        "id": id,
        "phone_number": number,
        "verification": verification(true, "phone_code"),
        "reserved": false,
        "reserved_for_second_factor": false,
        "default_second_factor": false,
        "linked_to": [],
        "created_at": created_at,
        "updated_at": created_at,
    })
}

pub fn session(id: &str, user_id: &str, client_id: &str, created_at: i64) -> Value {
    json!({
        "object": "session",
        "id": id,
        "user_id": user_id,
        "client_id": client_id,
        "status": "active",
        "actor": null,
        "last_active_organization_id": null,
        "last_active_at": created_at,
        "expire_at": created_at + SESSION_LIFETIME_MS,
        "abandon_at": created_at + 30 * DAY_MS,
        "created_at": created_at,
        "updated_at": created_at,
    })
}

pub fn deleted_user(id: &str) -> Value {
    json!({"object": "user", "id": id, "deleted": true})
}
