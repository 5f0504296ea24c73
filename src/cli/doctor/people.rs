//! The checks of who is admitted. They read user data, so they are audited.

use std::sync::Arc;

use anyhow::ensure;

use super::Report;
use crate::access::{Caller, Refusal, Term, judge, judge_with_term};
use crate::app::App;
use crate::audit::Entry;
use crate::clerk::{Lane, User};
use crate::model::{Action, AppResult};
use crate::{mirror, team};

pub async fn someone_gets_in(report: &mut Report, app: &Arc<App>) {
    let entry = Entry::new(Action::CheckAccess);
    let operator = Caller::operator(app);
    let admitted = operator.read(entry, |reading| async move {
        count_admitted(reading.record_first().await?).await
    });
    let domains = app.config.staff_domains.join(", ");
    match admitted.await {
        Ok(0) => report.fail(
            "Access",
            &format!("nobody can get in. Sign up with an address at {domains}, then run `staffroom grant EMAIL --reason …`."),
        ),
        Ok(count) => report.ok("Access", &format!("{count} can get in, from {domains}")),
        Err(error) => report.fail("Access", &error.message),
    }
}

/// Clerk cannot filter by the flag, so this looks among known holders and at the staff domains.
async fn count_admitted(app: &App) -> AppResult<usize> {
    let ids: Vec<String> = mirror::flag_holders(&app.db)
        .await?
        .into_iter()
        .map(|user| user.id)
        .collect();
    let mut users = app.clerk.users_with_ids(Lane::Staff, &ids).await?;
    for domain in &app.config.staff_domains {
        let query = [
            ("email_address_query", format!("@{domain}")),
            ("limit", "500".to_owned()),
        ];
        users.extend(app.clerk.users(Lane::Staff, &query).await?.users);
    }
    users.retain(|user| judge(user, &app.config.staff_domains).is_ok());
    users.sort_by(|a, b| a.id.cmp(&b.id));
    users.dedup_by(|a, b| a.id == b.id);
    Ok(users.len())
}

pub async fn explain(app: &Arc<App>, email: &str) -> anyhow::Result<()> {
    let users = team::users_with_email(&Caller::operator(app), Action::CheckAccess, email).await?;
    ensure!(
        !users.is_empty(),
        "{email} is not admitted: nobody at Clerk has that address. They need to sign up first"
    );
    let domains = &app.config.staff_domains;
    let mut is_admitted = false;
    for user in &users {
        let term = Term::of(&app.db, &user.id).await?;
        match judge_with_term(user, term, domains) {
            Ok(()) => {
                is_admitted = true;
                println!("{email} ({}) is admitted.", user.id);
                println!("Their role is {}.", term.role(&app.config).name());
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
        _ => "Check their account's ban and lock in the Clerk Dashboard.".to_owned(),
    }
}
