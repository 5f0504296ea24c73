//! The access check for a request, and [`Staff`], the proof that it passed.

use std::sync::Arc;
use std::time::Instant;

use futures::future::BoxFuture;
use staffroom_model::{
    Action, AppError, AppResult, ErrorCode, Facts, ListQuery, Preferences, Role,
};
use staffroom_platform::audit::Entry;
use staffroom_platform::clerk::{ListRequest, User};
use staffroom_platform::clock::Zone;
use staffroom_platform::config::Config;

use super::AuditContext;
use crate::app::AppState;
use crate::auth::{AccessKind, Admission, CheckError, Refusal, RequestInfo, check, is_signed_out};
use crate::policy::Preconditions;

/// Why a request was refused: not staff (404), or access could not be checked (503).
pub enum AccessError {
    Outsider,
    /// Someone known as staff cannot be admitted just now: Clerk or the database failed, or their
    /// session lacks the second factor that is required.
    Unavailable(AppError),
}

impl From<AccessError> for AppError {
    fn from(denial: AccessError) -> Self {
        match denial {
            AccessError::Outsider => Self::not_staff(),
            AccessError::Unavailable(error) => error,
        }
    }
}

/// Proof that a request comes from a staff member. Only [`admit`] can make one.
pub struct Staff {
    context: AuditContext,
    user: Arc<User>,
    role: Role,
    viewer: Viewer,
}

/// A staff member's display preferences and time zone.
pub struct Viewer {
    pub preferences: Preferences,
    pub zone: Zone,
}

/// Checks that a request comes from staff. A refusal is recorded if the path is under `/staff`.
pub fn admit<'a>(
    app: &'a Arc<AppState>,
    info: &'a Arc<RequestInfo>,
    kind: AccessKind,
) -> BoxFuture<'a, Result<Staff, AccessError>> {
    Box::pin(async move {
        let admission = match info.admitted.just_now() {
            Some(admission) if kind == AccessKind::Read => admission,
            _ => {
                let checked = Instant::now();
                let admission = check_session(app, info, kind).await?;
                info.admitted.keep(checked, &admission);
                admission
            }
        };
        let context = AuditContext {
            info: Some(info.clone()),
            ..AuditContext::admitted(app, &admission, info.actor(admission.user.email()))
        };
        let Admission { user, record } = admission;
        let preferences = record.preferences;
        let mut zones = preferences.time_zone.iter().chain(&info.zone);
        let zone = zones
            .find_map(|name| Zone::named(name))
            .unwrap_or(Zone::UTC);
        Ok(Staff {
            context,
            role: record.assignment.role(&app.config),
            viewer: Viewer { preferences, zone },
            user,
        })
    })
}

async fn check_session(
    app: &AppState,
    info: &RequestInfo,
    kind: AccessKind,
) -> Result<Admission, AccessError> {
    let unavailable = |error: AppError| {
        record(app, info, Entry::new(Action::RequestError).ended_by(&error));
        AccessError::Unavailable(error)
    };
    let refuse = |refusal: Refusal, user: Option<&User>| {
        // An outsider's address goes in the details, where it can be erased.
        let email = user.and_then(User::email).unwrap_or_default();
        let entry = Entry::new(Action::AccessDenied).denied(refusal.code);
        record(
            app,
            info,
            entry.typed("why", refusal.why).typed("email", email),
        );
        AccessError::Outsider
    };
    let claims = info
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
    let signed_out = is_signed_out(&app.db, claims.session_id()).await;
    if matches!(signed_out, Ok(true)) {
        return Err(refuse(Refusal::no_auth("They signed out."), None));
    }
    // A database error is reported only after the check, so that outsiders never see it.
    let admission = check(app, &claims.sub, kind)
        .await
        .and_then(|admission| match signed_out {
            Ok(_) => Ok(admission),
            Err(error) => Err(CheckError::Unavailable(error.into())),
        })
        .map_err(|failure| match failure {
            CheckError::Refused(refusal, user) => refuse(refusal, user.as_deref()),
            CheckError::Unknown => {
                let why = "They are not known as staff, and Clerk could not be asked.";
                refuse(Refusal::no_staff_access(why), None)
            }
            CheckError::Unavailable(error) => unavailable(error),
        })?;
    if app.oversight().requires_mfa && !claims.has_second_factor() {
        refuse(Refusal::NO_SECOND_FACTOR, Some(&admission.user));
        return Err(AccessError::Unavailable(how_to_get_a_second_factor(
            &admission.user,
        )));
    }
    Ok(admission)
}

fn how_to_get_a_second_factor(user: &User) -> AppError {
    let advice = if user.two_factor {
        "You have one, but this session began without it. Sign out of your account, and sign in again."
    } else {
        "Open the security settings of your account, where you sign in, and add two-step \
         verification, such as an authenticator app. Then sign out, and sign in again."
    };
    AppError::new(
        ErrorCode::Forbidden,
        format!("This dashboard requires a second factor. {advice}"),
    )
}

fn record(app: &AppState, info: &RequestInfo, entry: Entry) {
    if info.is_at_staff_path() && info.mark_recorded() {
        let entry = entry.typed("request", &format!("{} {}", info.method, info.path));
        app.refusals.record(&app.audit, entry.by(info.actor(None)));
    }
}

impl Staff {
    pub fn id(&self) -> &str {
        &self.user.id
    }

    pub fn email(&self) -> &str {
        self.user.email().unwrap_or_default()
    }

    pub fn context(&self) -> &AuditContext {
        &self.context
    }

    pub fn config(&self) -> &Config {
        &self.context.app.config
    }

    pub fn viewer(&self) -> &Viewer {
        &self.viewer
    }

    /// Checks a live list's query, and adds the viewer's page size and zone.
    pub fn list_request(&self, query: &ListQuery) -> AppResult<ListRequest<'_>> {
        let mut request =
            ListRequest::new(query, self.viewer.preferences.page_size, &self.viewer.zone)?;
        request.is_filtered_afterwards = self.mask().is_some() && !request.search.is_empty();
        Ok(request)
    }

    pub fn role(&self) -> Role {
        self.role
    }

    /// Sets the preconditions: a write is refused if its target no longer matches what the staff
    /// member saw.
    pub fn with_preconditions(mut self, seen: Facts) -> Self {
        let zone = self.viewer.zone.clone();
        self.context.preconditions = Preconditions { seen, zone };
        self
    }

    pub(super) fn name(&self) -> String {
        self.user.person().label().to_owned()
    }
}
