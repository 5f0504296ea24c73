//! Alerts: what admins should hear of without reading the whole audit log.

use serde::{Deserialize, Serialize};

use super::{Moment, Person};

super::choices! {
    /// What an alert is about. The names are the `type` of its webhook.
    AlertKind {
        AccessGranted = "access.granted", "Staff access was granted";
        AccessRaised = "access.raised", "A staff member's access was raised or extended";
        FlagSetAtClerk = "access.set_at_clerk", "The staff flag was set directly at Clerk";
        RequestWaiting = "request.waiting", "A request is waiting for approval";
        Export = "data.exported", "Data was exported";
        ManyOpened = "staff.many_opened", "Someone opened unusually many users";
        ManyRevealed = "staff.many_revealed", "Someone revealed unusually many users";
        ManyRefusals = "staff.many_refusals", "A staff member was refused repeatedly";
        BrokenChain = "audit.broken", "The audit log failed verification";
        StaleMirror = "mirror.stale", "Syncing with Clerk has stopped";
        Test = "test", "This is a test alert";
    }
}

/// One alert, as an admin sees it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AlertRow {
    pub id: i64,
    pub kind: AlertKind,
    pub time: Moment,
    pub actor: Option<Person>,
    pub target: Option<Person>,
    /// The path of the page that tells more.
    pub link: String,
    /// This admin has not marked it as read.
    pub is_new: bool,
    /// Why the last try to send it failed, while it is still unsent.
    pub undelivered: Option<String>,
}
