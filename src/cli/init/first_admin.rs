//! Finds the first admin at Clerk, fits the access rules to them, and lets them in.

use std::sync::Arc;

use anyhow::{Context, bail, ensure};
use staffroom_domain::access::AuditContext;
use staffroom_domain::app::AppState;
use staffroom_domain::auth::{RoleAssignment, check_eligibility};
use staffroom_domain::checks::refusal_remedy;
use staffroom_domain::mirror;
use staffroom_domain::team::{self, AssignmentChange};
use staffroom_domain::worker::recover_open_intents;
use staffroom_model::text::unicode_domain;
use staffroom_model::{Action, ErrorCode, Role};
use staffroom_platform::clerk::{CallPriority, User};
use staffroom_platform::config::{Config, Oversight, SettingSource, is_public_mail_domain};
use staffroom_platform::pasted::EmailOrId;

const DOMAINS: &str = "STAFFROOM_STAFF_DOMAINS";
const REQUIRE_MFA: &str = "STAFFROOM_REQUIRE_MFA";
const REASON: &str = "First admin";

/// Someone who could pass the gate, with the settings under which they would.
pub struct FirstAdmin {
    pub user: User,
    pub settings: SettingSource,
    pub oversight: Oversight,
    pub app: Arc<AppState>,
}

impl FirstAdmin {
    pub async fn find(
        typed: &str,
        environment: &SettingSource,
        mut settings: SettingSource,
    ) -> anyhow::Result<Self> {
        let email = EmailOrId::email(typed)?;
        if environment.get(DOMAINS).is_none() {
            let domain = email.rsplit('@').next().unwrap_or_default();
            settings.set(DOMAINS, &unicode_domain(domain));
        }
        let config = Config::read(&settings)?;
        let mut domains = config.staff_domains.iter();
        if let Some(domain) = domains.find(|domain| is_public_mail_domain(domain)) {
            bail!(
                "anyone can get an address at {domain}, so it cannot be the staff domain. \
                 Use an address at your company's own domain"
            );
        }
        let app = AppState::open(config).await?;
        recover_open_intents(&app).await;
        let user = eligible_user(&app, &email).await?;
        if user.two_factor && environment.get(REQUIRE_MFA).is_none() {
            settings.set(REQUIRE_MFA, "true");
        }
        let oversight = Oversight::read(&settings)?;
        ensure!(
            user.two_factor || !oversight.requires_mfa,
            "{REQUIRE_MFA} would lock {email} out, as they have no second factor. \
             Have them add one, or unset it"
        );
        Ok(Self {
            user,
            settings,
            oversight,
            app,
        })
    }

    /// Records them as an admin with no end, whether or not they hold the flag already.
    pub async fn grant(&self) -> anyhow::Result<()> {
        let operator = AuditContext::operator(&self.app);
        let id = &self.user.id;
        let granted = if self.user.flagged {
            mirror::refresh(&self.app, CallPriority::Staff, id).await?;
            let change = AssignmentChange::exactly(Role::Admin, None);
            team::change_assignment(&operator, id, REASON, Ok(change), true).await
        } else {
            let assignment = RoleAssignment {
                role: Some(Role::Admin),
                until: None,
            };
            team::grant_assignment(&operator, id, REASON, Ok(assignment)).await
        };
        match granted {
            Err(error) if self.user.flagged && error.code == ErrorCode::NoChange => Ok(()),
            granted => Ok(granted?),
        }
    }
}

async fn eligible_user(app: &Arc<AppState>, email: &str) -> anyhow::Result<User> {
    let operator = AuditContext::operator(app);
    let id = team::candidate(&operator, email, REASON).await?;
    let users = team::users_with_email(&operator, Action::CheckAccess, email).await?;
    let user = users.into_iter().find(|user| user.id == id);
    let user = user.with_context(|| format!("{email} has just changed at Clerk"))?;
    let domains = &app.config.staff_domains;
    if let Err(refusal) = check_eligibility(&user, domains) {
        let remedy = refusal_remedy(&user, refusal, domains);
        bail!("{email} could not get in. {} {remedy}", refusal.why);
    }
    Ok(user)
}
