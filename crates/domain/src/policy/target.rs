//! What an action is aimed at, as the policy sees it.

use staffroom_model::{BulkRun, SavedView};
use staffroom_platform::clerk::User;
use staffroom_platform::db::{self, Db, Tx};
use staffroom_platform::jobs::Timers;
use staffroom_platform::jobs::sponsors::Sponsor;

use crate::auth::RoleAssignment;

#[derive(Clone, Copy)]
pub enum Target<'a> {
    None,
    /// A user whose state has not been read yet.
    UserId(&'a str),
    User(&'a UserState),
    /// A user whose username or external id would change.
    Identifiers(&'a User),
    RoleChange {
        state: &'a UserState,
        new: RoleAssignment,
    },
    /// A scheduled deletion that waits for an admin to confirm it.
    HeldDeletion {
        state: &'a UserState,
        sponsors: &'a [Sponsor],
    },
    BulkRun(&'a BulkRun),
    /// A request for approval: the ids of whoever asked, and of the user whom it is about.
    Request {
        requester: &'a str,
        about: Option<&'a str>,
        /// False where any admin will do, as for unguarded work that a restore paused.
        needs_second_person: bool,
    },
    View(&'a SavedView),
    Note {
        author_id: &'a str,
        /// The id of the user whom it is about.
        about: &'a str,
        is_struck: bool,
    },
    /// Someone who would get a role in an organisation.
    Member {
        is_staff: bool,
    },
    /// A change to the blocklist or the allowlist.
    Restriction {
        shuts_out_staff: bool,
    },
    InvitationBatch {
        owner_id: &'a str,
    },
}

impl<'a> Target<'a> {
    pub(super) fn state(self) -> Option<&'a UserState> {
        match self {
            Self::User(state)
            | Self::RoleChange { state, .. }
            | Self::HeldDeletion { state, .. } => Some(state),
            _ => None,
        }
    }

    pub(super) fn user_id(self) -> Option<&'a str> {
        match self {
            Self::UserId(id) => Some(id),
            _ => self.state().map(|state| state.user.id.as_str()),
        }
    }
}

/// Clerk's record of a user, with what is kept here about their ban and their access.
pub struct UserState {
    pub user: User,
    pub timers: Timers,
    pub assignment: RoleAssignment,
}

impl UserState {
    /// Reads the state inside a write's transaction.
    pub async fn within(tx: &mut Tx, user: User) -> db::Result<Self> {
        Ok(Self {
            timers: Timers::within(tx, &user.id).await?,
            assignment: RoleAssignment::within(tx, &user.id).await?,
            user,
        })
    }

    /// Reads the state for a page. Most users are neither banned nor staff, and cost no query.
    pub async fn of(db: &Db, user: User) -> db::Result<Self> {
        let mut state = Self {
            timers: Timers::default(),
            assignment: RoleAssignment::default(),
            user,
        };
        if state.user.banned {
            state.timers = Timers::of(db, &state.user.id).await?;
        }
        if state.user.flagged {
            state.assignment = RoleAssignment::of(db, &state.user.id).await?;
        }
        Ok(state)
    }
}
