//! What an action is aimed at, as the policy sees it.

use crate::access::Term;
use crate::clerk::User;
use crate::db::{self, Db, Tx};
use crate::jobs::Timers;
use crate::jobs::sponsors::Sponsor;
use staffroom_model::{BulkRun, SavedView};

#[derive(Clone, Copy)]
pub enum Target<'a> {
    None,
    /// A user whose state has not been read yet.
    UserId(&'a str),
    User(&'a UserState),
    RoleChange {
        state: &'a UserState,
        new: Term,
    },
    HeldDeletion {
        state: &'a UserState,
        sponsors: &'a [Sponsor],
    },
    BulkRun(&'a BulkRun),
    /// The ids of whoever asked, and of the user whom it is about.
    Request {
        requester: &'a str,
        about: Option<&'a str>,
        /// False where any admin will do, as for unguarded work that a restore paused.
        needs_second_person: bool,
    },
    View(&'a SavedView),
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
    pub term: Term,
}

impl UserState {
    /// For a write.
    pub async fn within(tx: &mut Tx, user: User) -> db::Result<Self> {
        Ok(Self {
            timers: Timers::within(tx, &user.id).await?,
            term: Term::within(tx, &user.id).await?,
            user,
        })
    }

    /// For a page. Most users are neither banned nor staff, and cost no query.
    pub async fn of(db: &Db, user: User) -> db::Result<Self> {
        let mut state = Self {
            timers: Timers::default(),
            term: Term::default(),
            user,
        };
        if state.user.banned {
            state.timers = Timers::of(db, &state.user.id).await?;
        }
        if state.user.flagged {
            state.term = Term::of(db, &state.user.id).await?;
        }
        Ok(state)
    }
}
