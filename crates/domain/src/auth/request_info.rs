//! The facts about an HTTP request that the access check and the audit log need.

use std::net::IpAddr;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use staffroom_platform::audit::Actor;
use staffroom_platform::clerk::tokens::Claims;

use super::check::Admission;

/// Who sent a request, from where and to which path, and whether it has an audit entry yet.
#[derive(Debug)]
pub struct RequestInfo {
    pub request_id: String,
    pub ip: Option<IpAddr>,
    pub user_agent: Option<String>,
    pub method: String,
    pub path: String,
    /// The verified token, or why there is none.
    pub session: Result<Claims, &'static str>,
    /// The time zone that the browser reports.
    pub zone: Option<String>,
    /// Set once this request has an entry, so that its failure is not recorded twice.
    pub recorded: AtomicBool,
    pub admitted: LastAdmission,
}

/// The last access check that a request passed, so that its layers need not each repeat it.
#[derive(Debug, Default)]
pub struct LastAdmission(Mutex<Option<(Instant, Admission)>>);

impl LastAdmission {
    /// How long a check may be reused. It is brief, as a request such as a live stream can last.
    const FOR: Duration = Duration::from_millis(25);

    pub(crate) fn just_now(&self) -> Option<Admission> {
        let last = self.0.lock().clone();
        last.filter(|(checked, _)| checked.elapsed() < Self::FOR)
            .map(|(_, admission)| admission)
    }

    pub(crate) fn keep(&self, checked: Instant, admission: &Admission) {
        *self.0.lock() = Some((checked, admission.clone()));
    }
}

impl RequestInfo {
    pub fn actor(&self, email: Option<&str>) -> Actor {
        Actor {
            id: self.session.as_ref().ok().map(|claims| claims.sub.clone()),
            email: email.map(str::to_ascii_lowercase),
            ip: self.ip.map(|ip| ip.to_string()),
            user_agent: self.user_agent.clone(),
            request_id: Some(self.request_id.clone()),
        }
    }

    pub fn is_at_staff_path(&self) -> bool {
        self.path == "/staff" || self.path.starts_with("/staff/")
    }

    pub fn is_recorded(&self) -> bool {
        self.recorded.load(Ordering::Relaxed)
    }

    /// Notes that the request has an audit entry. Returns `true` the first time.
    pub fn mark_recorded(&self) -> bool {
        !self.recorded.swap(true, Ordering::Relaxed)
    }
}
