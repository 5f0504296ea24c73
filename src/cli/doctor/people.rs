//! The checks of who is admitted. They read user data, so they are audited.

use std::sync::Arc;

use anyhow::ensure;
use staffroom_domain::access::AuditContext;
use staffroom_domain::app::AppState;
use staffroom_domain::auth::{Refusal, RoleAssignment, check_rule_and_expiry};
use staffroom_domain::{mirror, team};
use staffroom_model::{Action, AppResult, Role};
use staffroom_platform::audit::Entry;
use staffroom_platform::clerk::{CallPriority, User};
use staffroom_platform::clock::to_rfc3339;

use super::Report;

pub async fn someone_gets_in(report: &mut Report, app: &Arc<AppState>) {
    let entry = Entry::new(Action::CheckAccess);
    let operator = AuditContext::operator(app);
    let holders = operator.read(entry, |read| async move {
        flag_holders(read.record_first().await?).await
    });
    let holders = match holders.await {
        Ok(holders) => holders,
        Err(error) => return report.fail("Access", &error.message),
    };
    let domains = &app.config.staff_domains;
    let mut roles = Vec::new();
    for (user, assignment) in holders {
        match check_rule_and_expiry(&user, assignment, domains) {
            Ok(()) => roles.push(assignment.role(&app.config)),
            Err(refusal) if is_only_locked(&user, refusal) => {
                let name = user.email().unwrap_or(&user.id);
                report.warn(
                    "Access",
                    &format!("{name} is refused. {}", lock_remedy(&user)),
                );
            }
            Err(_) => {}
        }
    }
    let domains = domains.join(", ");
    if roles.is_empty() {
        return report.fail(
            "Access",
            &format!("nobody can get in. Sign up with an address at {domains}, then run `staffroom grant EMAIL --reason …`."),
        );
    }
    report.ok(
        "Access",
        &format!("{} can get in, from {domains}", roles.len()),
    );
    let remedy = "Run `staffroom role EMAIL admin --reason …`.";
    match roles.iter().filter(|role| **role == Role::Admin).count() {
        0 => report.warn(
            "Access",
            &format!("no admin can get in, so nobody can manage the team. {remedy}"),
        ),
        1 if !app.config.guarded.is_empty() => report.warn(
            "Access",
            &format!("only one admin can get in, so nobody can approve their requests. {remedy}"),
        ),
        _ => {}
    }
}

/// Fetches the flag holders from Clerk. It cannot filter by the flag, so this looks among the
/// mirror's holders and the users at the staff domains.
async fn flag_holders(app: &AppState) -> AppResult<Vec<(User, RoleAssignment)>> {
    let ids: Vec<String> = mirror::flag_holders(&app.db)
        .await?
        .into_iter()
        .map(|user| user.id)
        .collect();
    let mut users = app.clerk.users_with_ids(CallPriority::Staff, &ids).await?;
    for domain in &app.config.staff_domains {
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

pub async fn explain(app: &Arc<AppState>, email: &str) -> anyhow::Result<()> {
    let users =
        team::users_with_email(&AuditContext::operator(app), Action::CheckAccess, email).await?;
    ensure!(
        !users.is_empty(),
        "{email} is not admitted: nobody at Clerk has that address. They need to sign up first"
    );
    let domains = &app.config.staff_domains;
    let mut is_admitted = false;
    for user in &users {
        let assignment = RoleAssignment::of(&app.db, &user.id).await?;
        match check_rule_and_expiry(user, assignment, domains) {
            Ok(()) => {
                is_admitted = true;
                println!("{email} ({}) is admitted.", user.id);
                println!("Their role is {}.", assignment.role(&app.config).name());
            }
            Err(refusal) => {
                println!(
                    "{email} ({}) is not admitted: {}. {}",
                    user.id, refusal.code, refusal.why
                );
                println!("{}", remedy(user, refusal, domains));
            }
        }
    }
    ensure!(is_admitted, "{email} cannot get in");
    Ok(())
}

fn remedy(user: &User, refusal: Refusal, domains: &[String]) -> String {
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
        _ if is_only_locked(user, refusal) => lock_remedy(user),
        _ => "Check their account's ban and lock in the Clerk Dashboard.".to_owned(),
    }
}

fn is_only_locked(user: &User, refusal: Refusal) -> bool {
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
