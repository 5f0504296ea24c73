//! `staffroom doctor EMAIL`: why one person is or is not admitted.

use std::sync::Arc;

use anyhow::ensure;
use staffroom_domain::access::AuditContext;
use staffroom_domain::app::AppState;
use staffroom_domain::auth::{RoleAssignment, check_rule_and_expiry};
use staffroom_domain::checks::refusal_remedy;
use staffroom_domain::team;
use staffroom_model::Action;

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
                println!("{}", refusal_remedy(user, refusal, domains));
            }
        }
    }
    ensure!(is_admitted, "{email} cannot get in");
    Ok(())
}
