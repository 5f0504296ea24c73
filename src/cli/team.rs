//! `staffroom grant`, `role` and `revoke`. The two-person rule does not bind the operator.

use std::sync::Arc;

use clap::Args;
use clap::builder::PossibleValuesParser;

use crate::access::Caller;
use crate::app::App;
use crate::audit::Entry;
use crate::clerk::Lane;
use crate::clock::Zone;
use crate::mirror;
use crate::team::{self, NewTerm};
use staffroom_model::{Action, Role};

#[derive(Args)]
pub struct Person {
    /// Their primary email, or their user id
    email: String,
    /// Why, for the audit log
    #[arg(long)]
    reason: String,
}

#[derive(Args)]
pub struct Grant {
    #[command(flatten)]
    person: Person,
    /// Otherwise they have the default role
    #[arg(long, value_parser = roles())]
    role: Option<String>,
    /// When access ends: a span such as 8h or 7d, or a time in UTC such as 2027-03-09T17:00
    #[arg(long, value_name = "WHEN")]
    until: Option<String>,
}

#[derive(Args)]
pub struct RoleChange {
    #[command(flatten)]
    person: Person,
    #[arg(value_parser = roles())]
    role: String,
    /// A new end, as for grant, or "never"
    #[arg(long, value_name = "WHEN")]
    until: Option<String>,
}

fn roles() -> PossibleValuesParser {
    PossibleValuesParser::new(Role::ALL.iter().map(|role| role.name()))
}

pub async fn grant(
    app: &Arc<App>,
    Grant {
        person,
        role,
        until,
    }: Grant,
) -> anyhow::Result<()> {
    let (operator, Person { email, reason }) = (Caller::operator(app), person);
    let term = team::read_term(
        &role.unwrap_or_default(),
        &until.unwrap_or_default(),
        &Zone::UTC,
    );
    let user_id = team::candidate(&operator, &email, &reason).await?;
    team::grant_term(&operator, &user_id, &reason, term).await?;
    println!("Granted staff access to {}.", email.trim());
    Ok(())
}

pub async fn change_role(
    app: &Arc<App>,
    RoleChange {
        person,
        role,
        until,
    }: RoleChange,
) -> anyhow::Result<()> {
    let (operator, Person { email, reason }) = (Caller::operator(app), person);
    let term = NewTerm::read(&role, &until.unwrap_or_default(), &Zone::UTC);
    let user_id = team::member(
        &operator,
        Entry::new(Action::ChangeRole).reason(&reason),
        &email,
    )
    .await?;
    // The mirror may not have met them yet.
    mirror::refresh(app, Lane::Staff, &user_id).await?;
    team::change_term(&operator, &user_id, &reason, term, true).await?;
    println!("The role of {} is now {role}.", email.trim());
    Ok(())
}

pub async fn revoke(app: &Arc<App>, Person { email, reason }: Person) -> anyhow::Result<()> {
    team::revoke_by_email(&Caller::operator(app), &email, &reason).await?;
    println!("Revoked staff access from {}.", email.trim());
    Ok(())
}
