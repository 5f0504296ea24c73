//! What the confirmation dialog says about each action.

use crate::ui::components::{Prompt, Tone};

pub const BAN: Prompt = Prompt {
    title: "Ban this user?",
    consequence: "They are signed out everywhere and cannot sign in until someone unbans them.",
    button: "Ban user",
    done: "User banned",
    tone: Tone::Warning,
};

pub const UNBAN: Prompt = Prompt {
    title: "Unban this user?",
    consequence: "They will be able to sign in again.",
    button: "Unban user",
    done: "User unbanned",
    tone: Tone::Warning,
};

pub const GRANT: Prompt = Prompt {
    title: "Grant staff access?",
    consequence: "They will be able to see and manage every user, and to grant access to others.",
    button: "Grant access",
    done: "Staff access granted",
    tone: Tone::Warning,
};

pub const ADD_MEMBER: Prompt = Prompt {
    title: "Add a staff member",
    consequence: "They need an account whose verified primary email is on a staff domain. \
                  They will be able to see and manage every user.",
    ..GRANT
};

pub const REVOKE: Prompt = Prompt {
    title: "Revoke staff access?",
    consequence: "They lose the dashboard at once, open tabs included. Their account remains.",
    button: "Revoke access",
    done: "Staff access revoked",
    tone: Tone::Warning,
};

pub const DELETE: Prompt = Prompt {
    title: "Delete this user?",
    consequence: "Their account at Clerk, with its notes and tags here, is removed for good. \
                  The audit log is kept.",
    button: "Delete user",
    done: "User deleted",
    tone: Tone::Danger,
};
