//! The access check, and its proof.

use std::sync::Arc;

use super::answers::{Unanswered, ask};
use super::{Caller, Refusal, Visit, judge};
use crate::app::App;
use crate::audit::Entry;
use crate::clerk::User;
use crate::clock::Zone;
use crate::config::Config;
use crate::model::{Action, AppError, AppResult, ErrorCode, Preferences, Shell};
use crate::{changes, mirror, sql};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Need {
    /// May rely on an answer that Clerk gave in the last five seconds.
    Read,
    /// Asks Clerk afresh.
    Write,
}

/// Why the door stays shut.
pub enum Shut {
    Outsider,
    /// Clerk cannot vouch for someone last known as staff.
    Unavailable(AppError),
}

impl From<Shut> for AppError {
    fn from(shut: Shut) -> Self {
        match shut {
            Shut::Outsider => Self::not_staff(),
            Shut::Unavailable(error) => error,
        }
    }
}

/// Proof that this request's sender passed the whole rule.
pub struct Staff {
    caller: Caller,
    user: Arc<User>,
    zone: Option<String>,
}

/// How this staff member likes things shown.
pub struct Viewer {
    pub preferences: Preferences,
    pub zone: Zone,
}

/// Admits or refuses, and records a refusal at a staff path.
pub async fn admit(app: &Arc<App>, visit: &Arc<Visit>, need: Need) -> Result<Staff, Shut> {
    let refuse = |refusal: Refusal, user: Option<&User>| {
        // An outsider's address goes in the details, where it can be erased.
        let email = user.and_then(User::email).unwrap_or_default();
        let entry = Entry::new(Action::AccessDenied).denied(refusal.code);
        record(
            app,
            visit,
            entry.typed("why", refusal.why).typed("email", email),
        );
        Shut::Outsider
    };
    let claims = visit
        .session
        .as_ref()
        .map_err(|why| refuse(Refusal::no_auth(why), None))?;
    if claims.is_impersonated() {
        return Err(refuse(
            Refusal::no_auth("The session is an impersonation."),
            None,
        ));
    }
    if claims.disclaims_staff() {
        return Err(refuse(
            Refusal::no_staff_access("The token's staff claim is false."),
            None,
        ));
    }
    let user = match ask(app, &claims.sub, need).await {
        Ok(answer) => answer.user,
        Err(Unanswered::Outsider) => {
            let why = "They are not known as staff, and Clerk could not be asked.";
            return Err(refuse(Refusal::no_staff_access(why), None));
        }
        Err(Unanswered::Staff(error)) => {
            let cause = AppError::from(error).message;
            let message = format!("Your access cannot be checked just now. {cause}");
            let error = AppError::new(ErrorCode::ClerkUnavailable, message);
            record(
                app,
                visit,
                Entry::new(Action::RequestError).ended_by(&error),
            );
            return Err(Shut::Unavailable(error));
        }
    };
    let user = user.ok_or_else(|| refuse(Refusal::revoked("Their account is gone."), None))?;
    match judge(&user, &app.config.staff_domains) {
        Ok(()) => Ok(Staff {
            caller: Caller::visiting(app, visit, user.email()),
            zone: visit.zone.clone(),
            user,
        }),
        Err(Refusal::NO_FLAG) if app.answers.ever_admitted(&user.id) => Err(refuse(
            Refusal::revoked("Their staff access was revoked."),
            Some(&user),
        )),
        Err(refusal) => Err(refuse(refusal, Some(&user))),
    }
}

fn record(app: &App, visit: &Visit, entry: Entry) {
    if visit.is_at_staff_path() && visit.mark_recorded() {
        let entry = entry.typed("request", &format!("{} {}", visit.method, visit.path));
        app.refusals.record(&app.audit, entry.by(visit.actor(None)));
    }
}

impl Staff {
    pub fn id(&self) -> &str {
        &self.user.id
    }

    pub fn email(&self) -> &str {
        self.user.email().unwrap_or_default()
    }

    pub fn caller(&self) -> &Caller {
        &self.caller
    }

    pub fn config(&self) -> &Config {
        &self.caller.app.config
    }

    pub async fn viewer(&self) -> AppResult<Viewer> {
        let select = sql!("SELECT json FROM preferences WHERE user_id = ?", self.id());
        let preferences: Preferences = match self.caller.app.db.first(select).await? {
            Some(row) => row.json("json")?,
            None => Preferences::default(),
        };
        let names = preferences.time_zone.iter().chain(&self.zone);
        let zone = names
            .flat_map(|name| Zone::named(name))
            .next()
            .unwrap_or(Zone::UTC);
        Ok(Viewer { preferences, zone })
    }

    /// The frame around a page. It needs no entry, as it tells only of the viewer and the system.
    pub async fn shell(&self) -> AppResult<Shell> {
        let app = &self.caller.app;
        let last_change = changes::latest(&app.db).await?;
        let Viewer { preferences, zone } = self.viewer().await?;
        Ok(Shell {
            viewer_id: self.id().to_owned(),
            viewer_name: self.user.person().label().to_owned(),
            viewer_email: self.email().to_owned(),
            time_zone: zone.name().to_owned(),
            now_ms: crate::clock::now_ms(),
            mirror: mirror::status(&app.db, &app.config, &zone).await?,
            preferences,
            last_change,
        })
    }
}
