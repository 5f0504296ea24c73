//! `staffroom grant`, `role` and `revoke`. The two-person rule does not bind the operator.

use std::sync::Arc;

use clap::Args;
use clap::builder::PossibleValuesParser;
use staffroom_domain::access::AuditContext;
use staffroom_domain::app::AppState;
use staffroom_domain::mirror;
use staffroom_domain::team::{self, AssignmentChange};
use staffroom_model::{Action, Role};
use staffroom_platform::audit::Entry;
use staffroom_platform::clerk::CallPriority;
use staffroom_platform::clock::Zone;

#[derive(Args)]
pub struct MemberArguments {
    /// Their primary email, or their user id
    email: String,
    /// Why, for the audit log
    #[arg(long)]
    reason: String,
}

#[derive(Args)]
pub struct Grant {
    #[command(flatten)]
    person: MemberArguments,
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
    person: MemberArguments,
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
    app: &Arc<AppState>,
    Grant {
        person,
        role,
        until,
    }: Grant,
) -> anyhow::Result<()> {
    let operator = AuditContext::operator(app);
    let MemberArguments { email, reason } = person;
    let assignment = team::read_assignment(
        &role.unwrap_or_default(),
        &until.unwrap_or_default(),
        &Zone::UTC,
    );
    let user_id = team::candidate(&operator, &email, &reason).await?;
    team::grant_assignment(&operator, &user_id, &reason, assignment).await?;
    println!("Granted staff access to {}.", email.trim());
    Ok(())
}

pub async fn change_role(
    app: &Arc<AppState>,
    RoleChange {
        person,
        role,
        until,
    }: RoleChange,
) -> anyhow::Result<()> {
    let operator = AuditContext::operator(app);
    let MemberArguments { email, reason } = person;
    let assignment = AssignmentChange::read(&role, &until.unwrap_or_default(), &Zone::UTC);
    let user_id = team::member(
        &operator,
        Entry::new(Action::ChangeRole).reason(&reason),
        &email,
    )
    .await?;
    // The user may not be in the mirror yet.
    mirror::refresh(app, CallPriority::Staff, &user_id).await?;
    team::change_assignment(&operator, &user_id, &reason, assignment, true).await?;
    println!("The role of {} is now {role}.", email.trim());
    Ok(())
}

pub async fn revoke(
    app: &Arc<AppState>,
    MemberArguments { email, reason }: MemberArguments,
) -> anyhow::Result<()> {
    team::revoke_by_email(&AuditContext::operator(app), &email, &reason).await?;
    println!("Revoked staff access from {}.", email.trim());
    Ok(())
}
