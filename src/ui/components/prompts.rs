//! What the confirmation dialog says and asks for each action.

use super::Tone;
use super::prompt_fields::Field;
use staffroom_model::{Guarded, Topic};

#[derive(Clone, Copy)]
pub struct Prompt {
    /// The server function, and after a `#` whatever tells this prompt from its others.
    pub name: &'static str,
    pub title: &'static str,
    pub consequence: &'static str,
    pub fields: &'static [Field],
    /// As a last step, the viewer must type the subject's email or id.
    pub retype: bool,
    pub button: &'static str,
    pub done: &'static str,
    pub tone: Tone,
    pub guard: Option<Guarded>,
    pub changes: Topic,
}

impl Prompt {
    pub fn function(&self) -> &'static str {
        self.name.split('#').next().unwrap_or_default()
    }

    /// Among those that a served view's buttons can open.
    pub fn named(name: &str) -> Option<&'static Self> {
        let served = [
            &REVOKE,
            &CANCEL_DELETION,
            &CONFIRM_DELETION,
            &CHANGE_ROLE,
            &APPROVE,
            &REJECT,
            &WITHDRAW,
            &START_BULK,
            &START_BULK_BAN,
            &CANCEL_BULK,
            &VERIFY,
        ];
        served.into_iter().find(|prompt| prompt.name == name)
    }
}

const ROLE: Field = Field::Select {
    name: "role",
    label: "Role",
    choices: &[
        ("viewer", "Viewer: can only read"),
        ("support", "Support: also notes, tags and bans"),
        ("admin", "Admin: everything, the team included"),
    ],
    reveals: None,
};

const AT_A_TIME: Option<(&str, &Field)> = Some((
    "time",
    &Field::Input {
        name: "until",
        label: "End, in your time zone",
        kind: "datetime-local",
    },
));

const fn until(label: &'static str, choices: &'static [(&'static str, &'static str)]) -> Field {
    Field::Select {
        name: "until",
        label,
        choices,
        reveals: AT_A_TIME,
    }
}

const LENGTHS: &[(&str, &str)] = &[
    ("", "No end"),
    ("1h", "1 hour"),
    ("24h", "24 hours"),
    ("7d", "7 days"),
    ("30d", "30 days"),
    ("time", "Until a set time…"),
];

const NEW_LENGTHS: &[(&str, &str)] = &[
    ("", "Keep as it is"),
    ("never", "No end"),
    ("24h", "24 hours from now"),
    ("7d", "7 days from now"),
    ("30d", "30 days from now"),
    ("time", "Until a set time…"),
];

const BULK_ACTION: Field = Field::Select {
    name: "action",
    label: "Action",
    choices: &[("ban", "Ban"), ("unban", "Unban"), ("tag", "Add a tag")],
    reveals: Some((
        "tag",
        &Field::Input {
            name: "tag",
            label: "Tag",
            kind: "text",
        },
    )),
};

pub const UNBAN: Prompt = Prompt {
    name: "unban_user",
    title: "Unban this user?",
    consequence: "They will be able to sign in again.",
    fields: &[Field::Reason],
    retype: false,
    button: "Unban user",
    done: "User unbanned",
    tone: Tone::Warning,
    guard: None,
    changes: Topic::Users,
};

pub const BAN: Prompt = Prompt {
    name: "ban_user",
    title: "Ban this user?",
    consequence: "They are signed out everywhere and cannot sign in until the ban ends.",
    fields: &[Field::Reason, until("Length", LENGTHS)],
    button: "Ban user",
    done: "User banned",
    ..UNBAN
};

pub const CHANGE_BAN: Prompt = Prompt {
    title: "Change this ban?",
    consequence: "This replaces its end. With no end, it lasts until someone unbans them.",
    button: "Change ban",
    done: "Ban changed",
    ..BAN
};

pub const DELETE: Prompt = Prompt {
    name: "delete_user",
    title: "Delete this user?",
    consequence: "Their account at Clerk, with its notes and tags here, is removed for good. \
                  The audit log is kept.",
    retype: true,
    button: "Delete user",
    done: "User deleted",
    tone: Tone::Danger,
    guard: Some(Guarded::Delete),
    ..UNBAN
};

pub const DELETE_LATER: Prompt = Prompt {
    name: "schedule_deletion",
    title: "Delete this user later?",
    consequence: "They are banned now, and deleted for good when the grace period ends. \
                  Until then an admin can cancel it.",
    fields: &[
        Field::Reason,
        Field::Input {
            name: "days",
            label: "Grace period, in days",
            kind: "number",
        },
    ],
    button: "Schedule deletion",
    done: "Deletion scheduled",
    ..DELETE
};

pub const CANCEL_DELETION: Prompt = Prompt {
    name: "cancel_deletion",
    title: "Cancel the deletion?",
    consequence: "They go back to how they were before it was scheduled.",
    button: "Keep user",
    done: "Deletion cancelled",
    ..UNBAN
};

pub const CONFIRM_DELETION: Prompt = Prompt {
    name: "confirm_deletion",
    title: "Confirm the deletion?",
    consequence: "The user is deleted for good when the grace period ends, or at once if that has passed.",
    button: "Confirm deletion",
    done: "Deletion confirmed",
    tone: Tone::Danger,
    changes: Topic::Frame,
    ..UNBAN
};

pub const REVOKE: Prompt = Prompt {
    name: "revoke_staff_access",
    title: "Revoke staff access?",
    consequence: "They lose the dashboard at once, open tabs included. Their account remains.",
    button: "Revoke access",
    done: "Staff access revoked",
    changes: Topic::Team,
    ..UNBAN
};

pub const GRANT: Prompt = Prompt {
    name: "grant_staff_access",
    title: "Grant staff access?",
    consequence: "They will be able to see every user, and to do what their role allows.",
    fields: &[Field::Reason, ROLE, until("Access lasts", LENGTHS)],
    button: "Grant access",
    done: "Staff access granted",
    guard: Some(Guarded::Grant),
    ..REVOKE
};

pub const ADD_MEMBER: Prompt = Prompt {
    name: "add_staff_member",
    title: "Add a staff member",
    consequence: "They need an account whose verified primary email is on a staff domain. \
                  They will be able to see every user.",
    fields: &[
        Field::Input {
            name: "email",
            label: "Email",
            kind: "text",
        },
        Field::Reason,
        ROLE,
        until("Access lasts", LENGTHS),
    ],
    ..GRANT
};

pub const CHANGE_ROLE: Prompt = Prompt {
    name: "change_role",
    title: "Change role or end",
    consequence: "It applies from their next request.",
    fields: &[ROLE, until("Access lasts", NEW_LENGTHS), Field::Reason],
    button: "Change access",
    done: "Access changed",
    ..GRANT
};

pub const APPROVE: Prompt = Prompt {
    name: "approve_request",
    title: "Approve this request?",
    consequence: "It takes effect at once, with your name beside theirs in the audit log.",
    fields: &[Field::OptionalReason],
    button: "Approve request",
    done: "Request approved",
    changes: Topic::Frame,
    ..UNBAN
};

pub const REJECT: Prompt = Prompt {
    name: "reject_request",
    title: "Reject this request?",
    consequence: "Nothing is changed. Whoever asked will see your reason.",
    fields: &[Field::Reason],
    button: "Reject request",
    done: "Request rejected",
    tone: Tone::Accent,
    ..APPROVE
};

pub const WITHDRAW: Prompt = Prompt {
    name: "withdraw_request",
    title: "Withdraw your request?",
    consequence: "Nothing is changed, and you can ask again later.",
    fields: &[],
    button: "Withdraw request",
    done: "Request withdrawn",
    ..REJECT
};

pub const EXPORT: Prompt = Prompt {
    name: "request_export",
    title: "Ask to export this list?",
    consequence: "Once it is approved, you can download it one time from Approvals.",
    button: "Ask for approval",
    guard: Some(Guarded::Export),
    ..REJECT
};

pub const VERIFY: Prompt = Prompt {
    name: "request_verification",
    title: "Verify the audit log?",
    consequence: "The server checks every entry and signature. The result will show here.",
    button: "Verify",
    done: "Verification started",
    ..WITHDRAW
};

pub const SAVE_VIEW: Prompt = Prompt {
    name: "save_view",
    title: "Save this view",
    consequence: "Its search, filters and order go in the sidebar. It replaces a view of yours \
                  with the same name.",
    fields: &[
        Field::Input {
            name: "name",
            label: "Name",
            kind: "text",
        },
        Field::Select {
            name: "shared",
            label: "Visible to",
            choices: &[("false", "Only me"), ("true", "All staff")],
            reveals: None,
        },
    ],
    button: "Save",
    done: "View saved",
    ..WITHDRAW
};

pub const REMOVE_VIEW: Prompt = Prompt {
    name: "remove_view",
    title: "Remove this view?",
    consequence: "A shared view goes from everyone’s sidebar. No user is changed.",
    button: "Remove view",
    done: "View removed",
    ..WITHDRAW
};

pub const PREVIEW_BULK: Prompt = Prompt {
    name: "preview_bulk",
    title: "Bulk action",
    consequence: "You will see exactly who is affected before anything is changed.",
    fields: &[BULK_ACTION],
    button: "Preview",
    done: "",
    tone: Tone::Accent,
    changes: Topic::Bulk,
    ..UNBAN
};

pub const PREVIEW_LIST: Prompt = Prompt {
    fields: &[
        Field::Lines {
            name: "list",
            label: "Emails or user IDs",
        },
        Field::Input {
            name: "file",
            label: "Or a CSV or text file, up to 5 MB",
            kind: "file",
        },
        BULK_ACTION,
    ],
    ..PREVIEW_BULK
};

pub const START_BULK: Prompt = Prompt {
    name: "start_bulk",
    title: "Start this bulk action?",
    consequence: "It goes on in the background, and each user gets an entry in the audit log.",
    button: "Start",
    done: "Bulk action started",
    changes: Topic::Bulk,
    ..UNBAN
};

pub const START_BULK_BAN: Prompt = Prompt {
    name: "start_bulk#ban",
    guard: Some(Guarded::BulkBan),
    ..START_BULK
};

pub const CANCEL_BULK: Prompt = Prompt {
    name: "cancel_bulk",
    title: "Cancel this bulk action?",
    consequence: "What has been done stays done. The other users are left as they are.",
    fields: &[],
    button: "Cancel the rest",
    done: "Bulk action cancelled",
    tone: Tone::Accent,
    ..START_BULK
};
