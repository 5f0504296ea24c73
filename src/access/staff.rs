//! The access check, and its proof.

use std::sync::Arc;
use std::time::Instant;

use super::check::{Admission, Failure, check};
use super::policy::Preconditions;
use super::{Caller, Refusal, Visit, sign_out};
use crate::app::App;
use crate::audit::Entry;
use crate::clerk::User;
use crate::clock::Zone;
use crate::config::Config;
use staffroom_model::{Action, AppError, Facts, Preferences, Role};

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
    role: Role,
    viewer: Viewer,
}

/// How this staff member likes things shown.
pub struct Viewer {
    pub preferences: Preferences,
    pub zone: Zone,
}

/// Admits or refuses, and records a refusal at a staff path.
pub async fn admit(app: &Arc<App>, visit: &Arc<Visit>, need: Need) -> Result<Staff, Shut> {
    let admission = match visit.admitted.just_now() {
        Some(admission) if need == Need::Read => admission,
        _ => {
            let checked = Instant::now();
            let admission = check_visit(app, visit, need).await?;
            visit.admitted.keep(checked, &admission);
            admission
        }
    };
    let caller = Caller {
        visit: Some(visit.clone()),
        ..Caller::admitted(app, &admission, visit.actor(admission.user.email()))
    };
    let Admission { user, standing } = admission;
    let preferences = standing.preferences;
    let mut zones = preferences.time_zone.iter().chain(&visit.zone);
    let zone = zones
        .find_map(|name| Zone::named(name))
        .unwrap_or(Zone::UTC);
    Ok(Staff {
        caller,
        role: standing.term.role(&app.config),
        viewer: Viewer { preferences, zone },
        user,
    })
}

async fn check_visit(app: &App, visit: &Visit, need: Need) -> Result<Admission, Shut> {
    let unavailable = |error: AppError| {
        record(
            app,
            visit,
            Entry::new(Action::RequestError).ended_by(&error),
        );
        Shut::Unavailable(error)
    };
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
    let signed_out = sign_out::is_signed_out(&app.db, claims.session_id()).await;
    if matches!(signed_out, Ok(true)) {
        return Err(refuse(Refusal::no_auth("They signed out."), None));
    }
    // The database's error waits for the check, so that only staff are told of it.
    check(app, &claims.sub, need)
        .await
        .and_then(|admission| match signed_out {
            Ok(_) => Ok(admission),
            Err(error) => Err(Failure::Unavailable(error.into())),
        })
        .map_err(|failure| match failure {
            Failure::Refused(refusal, user) => refuse(refusal, user.as_deref()),
            Failure::Unknown => {
                let why = "They are not known as staff, and Clerk could not be asked.";
                refuse(Refusal::no_staff_access(why), None)
            }
            Failure::Unavailable(error) => unavailable(error),
        })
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

    pub fn viewer(&self) -> &Viewer {
        &self.viewer
    }

    pub fn role(&self) -> Role {
        self.role
    }

    /// From here on, a write is refused if its target is no longer as this person saw it.
    pub(crate) fn having_seen(mut self, seen: Facts) -> Self {
        let zone = self.viewer.zone.clone();
        self.caller.preconditions = Preconditions { seen, zone };
        self
    }

    pub(super) fn name(&self) -> String {
        self.user.person().label().to_owned()
    }
}
