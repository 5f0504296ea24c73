//! The shapes of Clerk's objects and ids.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::clock::DAY_MS;
use crate::{PRIVATE_MARKER, TICKET_MARKER};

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

pub fn deleted(object: &str, id: &str) -> Value {
    json!({"object": object, "id": id, "deleted": true})
}

/// Each role's key and name.
pub const ROLES: [(&str, &str); 3] = [
    (ADMIN, "Admin"),
    ("org:member", "Member"),
    ("org:billing", "Billing manager"),
];
pub const ADMIN: &str = "org:admin";

pub fn role_name(key: &str) -> Option<&'static str> {
    let role = ROLES.iter().find(|(known, _)| *known == key);
    role.map(|(_, name)| *name)
}

/// A `seats` of 0 is no limit.
pub fn organization(id: &str, name: &str, seats: u64, created_at: i64) -> Value {
    let slug = name
        .to_lowercase()
        .replace(|c: char| !c.is_ascii_alphanumeric(), "-");
    json!({
        "object": "organization",
        "id": id,
        "name": name,
        "slug": slug,
        "has_image": false,
        "max_allowed_memberships": seats,
        "admin_delete_enabled": true,
        "public_metadata": {},
        "private_metadata": {"secret": PRIVATE_MARKER},
        "role_set_key": "role_set:default",
        "created_at": created_at,
        "updated_at": created_at,
    })
}

pub fn invitation(id: &str, address: &str, created_at: i64) -> Value {
    json!({
        "object": "invitation",
        "id": id,
        "email_address": address,
        "public_metadata": {},
        "status": "pending",
        "revoked": false,
        "url": format!("https://accounts.example.com/accept?ticket={TICKET_MARKER}"),
        "expires_at": created_at + 30 * DAY_MS,
        "created_at": created_at,
        "updated_at": created_at,
    })
}

/// Makes an [`invitation`] one to an organization.
pub fn to_organization(mut invitation: Value, organization_id: &str, role: &str) -> Value {
    invitation["object"] = "organization_invitation".into();
    invitation["organization_id"] = organization_id.into();
    invitation["role"] = role.into();
    invitation["role_name"] = role_name(role).into();
    invitation["inviter_id"] = Value::Null;
    invitation["private_metadata"] = json!({"secret": PRIVATE_MARKER});
    invitation
}

pub fn waitlist_entry(id: &str, address: &str, created_at: i64) -> Value {
    json!({
        "object": "waitlist_entry",
        "id": id,
        "email_address": address,
        "status": "pending",
        "is_locked": false,
        "invitation": null,
        "created_at": created_at,
        "updated_at": created_at,
    })
}

/// An entry of the `allowlist` or the `blocklist`.
pub fn restriction(list: &str, id: &str, identifier: &str, created_at: i64) -> Value {
    let kind = match identifier {
        _ if identifier.contains('@') => "email_address",
        _ if identifier.starts_with('+') => "phone_number",
        _ => "web3_wallet",
    };
    json!({
        "object": format!("{list}_identifier"),
        "id": id,
        "identifier": identifier,
        "identifier_type": kind,
        "created_at": created_at,
        "updated_at": created_at,
    })
}
