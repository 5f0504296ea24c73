//! What the demo tells a visitor: what each sample person may do, and five tickets to try.

use fake_clerk::{Guide, Task, VERIFICATION_CODE, people};

use super::cast::{ADA, BEN, CLEO, ELI, FAY, GUS, Member};

const PEOPLE: [(&str, &str); 7] = [
    (
        ADA.id,
        "Admin: may do everything, and has a request to decide",
    ),
    (
        BEN.id,
        "Admin: may do everything but approve his own request",
    ),
    (
        ELI.id,
        "Support: may note, ban, unlock and invite. Sees masked addresses",
    ),
    (FAY.id, "Support: the same as Eli"),
    (GUS.id, "Viewer: may only look. Sees masked addresses"),
    (
        CLEO.id,
        "Colleague: gets a 404 until Ada approves her access",
    ),
    (people::DAN, "Customer: gets the same 404 as any outsider"),
];

/// A job from `docs/tickets.md`, under the same title.
pub struct Ticket {
    pub title: &'static str,
    pub steps: &'static str,
    pub worker: Member,
    /// The page on which the job starts.
    path: &'static str,
}

pub const TICKETS: [Ticket; 5] = [
    Ticket {
        title: "I am locked out",
        steps: "Open hana@example.com, look at her recent attempts, and press Unlock.",
        worker: ELI,
        path: "/staff/users?q=hana%40example.com",
    },
    Ticket {
        title: "My invitation never came",
        steps: "Under Invitations, find never.opened@example.org and press Send again.",
        worker: FAY,
        path: "/staff/invitations?q=never.opened%40example.org&status=expired",
    },
    Ticket {
        title: "A wave of spam sign-ups",
        steps: "Open win.a.prize@spam.example, then Related. Press Ban in bulk, Preview and Start.",
        worker: ELI,
        path: "/staff/users?q=win.a.prize%40spam.example",
    },
    Ticket {
        title: "Who has looked at my account?",
        steps: "Open dan@example.com, then his Seen by tab. Your own look is there too.",
        worker: GUS,
        path: "/staff/users?q=dan%40example.com",
    },
    Ticket {
        title: "A new colleague needs access",
        steps: "Under Approvals, approve Ben's request for Cleo. Then find it in the Audit log.",
        worker: ADA,
        path: "/staff/approvals",
    },
];

pub fn for_sign_in_page(origin: &str) -> Guide {
    let task = |ticket: &Ticket| Task {
        title: ticket.title.to_owned(),
        steps: ticket.steps.to_owned(),
        user_id: ticket.worker.id.to_owned(),
        url: format!("{origin}{}", ticket.path),
    };
    Guide {
        people: PEOPLE
            .map(|(id, about)| (id.to_owned(), about.to_owned()))
            .into(),
        tasks: TICKETS.iter().map(task).collect(),
        hint: format!(
            "Each button signs you in as that person. If asked for a code, give {VERIFICATION_CODE}."
        ),
    }
}
