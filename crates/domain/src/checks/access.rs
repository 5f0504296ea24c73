//! The check that somebody, and an admin, can get in.

use staffroom_model::{AppResult, Role};
use staffroom_platform::clerk::{CallPriority, User};
use staffroom_platform::clock::to_rfc3339;
use staffroom_platform::config::{Config, Oversight};

use super::Report;
use crate::app::AppState;
use crate::auth::{Refusal, RoleAssignment, check_rule_and_expiry};
use crate::mirror;

const SUBJECT: &str = "Access";

type Holders = Vec<(User, RoleAssignment)>;

/// Fetches the flag holders from Clerk. It cannot filter by the flag, so this looks among the
/// mirror's holders and the users at `domains`.
pub async fn flag_holders_at_clerk(app: &AppState, domains: &[String]) -> AppResult<Holders> {
    let mirrored = mirror::flag_holders(&app.db).await?;
    let ids: Vec<String> = mirrored.into_iter().map(|user| user.id).collect();
    let mut users = app.clerk.users_with_ids(CallPriority::Staff, &ids).await?;
    for domain in domains {
        let query = [
            ("email_address_query", format!("@{domain}")),
            ("limit", "500".to_owned()),
        ];
        users.extend(app.clerk.users(CallPriority::Staff, &query).await?.users);
    }
    users.retain(|user| user.flagged);
    users.sort_by(|a, b| a.id.cmp(&b.id));
    users.dedup_by(|a, b| a.id == b.id);
    let mut holders = Vec::new();
    for user in users {
        let assignment = RoleAssignment::of(&app.db, &user.id).await?;
        holders.push((user, assignment));
    }
    Ok(holders)
}

pub fn check(
    report: &mut Report,
    config: &Config,
    oversight: &Oversight,
    holders: AppResult<Holders>,
) {
    let holders = match holders {
        Ok(holders) => holders,
        Err(error) => return report.fail(SUBJECT, &error.message, "Run the checks again."),
    };
    let mut roles = Vec::new();
    for (user, assignment) in holders {
        match check_rule_and_expiry(&user, assignment, &config.staff_domains) {
            Ok(()) if oversight.requires_mfa && !user.two_factor => {
                let name = user.email().unwrap_or(&user.id);
                let finding = format!("{name} is refused, as they have no second factor.");
                let remedy = "Have them add one, or turn STAFFROOM_REQUIRE_MFA off.";
                report.warn_of_user(&user.id, SUBJECT, &finding, remedy);
            }
            Ok(()) => roles.push(assignment.role(config)),
            Err(refusal) if is_refused_for_lock(&user, refusal) => {
                let finding = format!("{} is refused.", user.email().unwrap_or(&user.id));
                report.warn_of_user(&user.id, SUBJECT, &finding, &lock_remedy(&user));
            }
            Err(_) => {}
        }
    }
    let domains = config.staff_domains.join(", ");
    if roles.is_empty() {
        let remedy = format!(
            "Sign up with an address at {domains}, \
             then run `staffroom grant EMAIL --role admin --reason …`."
        );
        return report.fail(SUBJECT, "nobody can get in.", &remedy);
    }
    report.pass(
        SUBJECT,
        &format!("{} can get in, from {domains}", roles.len()),
    );
    let remedy = "Run `staffroom role EMAIL admin --reason …`.";
    match roles.iter().filter(|role| **role == Role::Admin).count() {
        0 => report.warn(
            SUBJECT,
            "no admin can get in, so nobody can manage the team.",
            remedy,
        ),
        1 if !config.guarded.is_empty() => report.warn(
            SUBJECT,
            "only one admin can get in, so nobody can approve their requests.",
            remedy,
        ),
        _ => {}
    }
}

/// What would let a refused user in.
pub fn refusal_remedy(user: &User, refusal: Refusal, domains: &[String]) -> String {
    match refusal {
        Refusal::ENDED => "Revoke the flag if it is still set, then grant access again.".to_owned(),
        Refusal::NO_FLAG => format!("To let them in: staffroom grant {} --reason …", user.id),
        Refusal {
            code: "INVALID_DOMAIN",
            ..
        } => format!(
            "They need a verified primary email at {} (STAFFROOM_STAFF_DOMAINS).",
            domains.join(" or ")
        ),
        _ if is_refused_for_lock(user, refusal) => lock_remedy(user),
        _ => "Check their account's ban and lock in the Clerk Dashboard.".to_owned(),
    }
}

fn is_refused_for_lock(user: &User, refusal: Refusal) -> bool {
    user.locked && !user.banned && refusal.code == "REVOKED" && refusal != Refusal::ENDED
}

fn lock_remedy(user: &User) -> String {
    let end = match user.locked_until {
        Some(end) => format!("The lock ends at {}", to_rfc3339(end)),
        None => "This lock has no end".to_owned(),
    };
    format!(
        "Clerk locks an account after too many failed sign-ins, which anyone who knows the address \
         can cause. {end}; to lift it now, unlock {} in the Clerk Dashboard. Granting access again \
         does not help.",
        user.id
    )
}
