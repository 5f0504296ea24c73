//! A sample user's full record.

use fastrand::Rng;
use serde_json::{Value, json};

use super::identity::{EVENLY_SPREAD_USERS, Identity};
use super::{Aspect, FIXED_PEOPLE, Population, chance, pick};
use crate::records::{blank_user, email_address, id_from, phone_number};

impl Population {
    pub fn user(&self, index: usize) -> Value {
        let rng = &mut self.rng(index, Aspect::Details);
        let identity = self.identity(index);
        let activity = self.activity(index);
        let created_at = self.created_at(index);
        let fixed = FIXED_PEOPLE.get(index);

        let mut user = blank_user(&self.id(index), created_at);
        user["updated_at"] = activity.updated_at.into();
        user["last_sign_in_at"] = activity.last_sign_in_at.into();
        user["last_active_at"] = activity.last_active_at.into();
        user["banned"] = activity.banned.into();
        let verified = fixed.is_some() || chance(rng, 94);
        add_identifiers(&mut user, rng, &identity, verified, created_at);
        add_metadata(&mut user, rng);
        if fixed.is_some_and(|person| person.is_staff) {
            user["private_metadata"]["staffDashboardAccess"] = true.into();
        }
        if chance(rng, 18) {
            for field in ["two_factor_enabled", "totp_enabled", "backup_code_enabled"] {
                user[field] = true.into();
            }
        }
        if fixed.is_none() && !activity.banned && chance(rng, 1) {
            user["locked"] = true.into();
            // The countdown stands still, so its end moves with each read. Later users' locks have
            // no end, or a large sample would never be unchanged.
            let seconds = rng.u32(300..3600);
            user["lockout_expires_in_seconds"] =
                (index < EVENLY_SPREAD_USERS).then_some(seconds).into();
            user["verification_attempts_remaining"] = 0.into();
        }
        if verified && !identity.emails.is_empty() && chance(rng, 35) {
            user["external_accounts"] = vec![external_account(rng, &identity, created_at)].into();
            user["password_enabled"] = chance(rng, 20).into();
        }
        user
    }
}

fn add_identifiers(
    user: &mut Value,
    rng: &mut Rng,
    identity: &Identity,
    verified: bool,
    created_at: i64,
) {
    user["first_name"] = identity.first_name.as_deref().into();
    user["last_name"] = identity.last_name.as_deref().into();
    user["username"] = identity.username.as_deref().into();
    user["external_id"] = identity.external_id.as_deref().into();
    let mut emails = Vec::new();
    for address in &identity.emails {
        let verified = if emails.is_empty() {
            verified
        } else {
            chance(rng, 70)
        };
        emails.push(email_address(
            &id_from(rng, "idn"),
            address,
            verified,
            created_at,
        ));
    }
    user["primary_email_address_id"] = emails.first().map(|email| email["id"].clone()).into();
    // Clerk does not promise to list the primary address first.
    emails.reverse();
    user["email_addresses"] = emails.into();
    if let Some(number) = &identity.phone {
        let id = id_from(rng, "idn");
        user["phone_numbers"] = vec![phone_number(&id, number, created_at)].into();
        user["primary_phone_number_id"] = id.into();
    }
}

fn add_metadata(user: &mut Value, rng: &mut Rng) {
    if chance(rng, 70) {
        let plan = pick(
            rng,
            &["free", "free", "free", "pro", "pro", "team", "enterprise"],
        );
        user["public_metadata"] = json!({"plan": plan, "onboarded": chance(rng, 80)});
        if chance(rng, 15) {
            user["public_metadata"]["features"] =
                json!({"betas": ["reports"], "seats": rng.u32(2..50)});
        }
    }
    if chance(rng, 30) {
        user["unsafe_metadata"] = json!({
            "theme": pick(rng, &["light", "dark", "system"]),
            "heardFrom": pick(rng, &["search", "friend", "podcast", "conference"]),
        });
    }
}

fn external_account(rng: &mut Rng, identity: &Identity, created_at: i64) -> Value {
    let provider = pick(
        rng,
        &[
            "oauth_google",
            "oauth_google",
            "oauth_github",
            "oauth_microsoft",
        ],
    );
    json!({
        "object": "external_account",
        "id": id_from(rng, "eac"),
        "identification_id": id_from(rng, "idn"),
        "provider": provider,
        "provider_user_id": rng.u32(10_000_000..).to_string(),
        "approved_scopes": "email profile",
        "email_address": identity.emails.first(),
        "first_name": identity.first_name.as_deref().unwrap_or_default(),
        "last_name": identity.last_name.as_deref().unwrap_or_default(),
        "username": identity.username,
        "public_metadata": {},
        "verification": {"object": "verification_oauth", "status": "verified", "strategy": provider},
        "created_at": created_at,
        "updated_at": created_at,
    })
}
