//! Adding an entry to either list, and removing one.

use async_trait::async_trait;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use staffroom_model::{
    Action, AppError, AppResult, ErrorCode, RESTRICTIONS_SUBJECT, Restriction, RestrictionList,
    Topic, input, refuse_if,
};
use staffroom_platform::audit::Entry;
use staffroom_platform::changes::publish;
use staffroom_platform::clerk::{self, User};
use staffroom_platform::clock::Zone;
use staffroom_platform::config::Config;
use staffroom_platform::db::{self, Tx};
use staffroom_platform::pasted::Pattern;

use crate::access::{AuditContext, Call, Checked, ClerkWrite, Staff};
use crate::policy::{StaffAddresses, Target};

pub async fn add(
    staff: &Staff,
    list: RestrictionList,
    identifier: &str,
    reason: &str,
) -> AppResult<()> {
    let context = staff.context();
    let entry = Entry::new(Action::AddRestriction)
        .detail("list", list.name())
        .typed("identifier", identifier.trim())
        .reason(reason);
    let pattern = input::reason(reason).and(Pattern::read(identifier));
    let write = pattern
        .clone()
        .map(|pattern| RestrictionWrite::AddRestriction {
            list,
            identifier: pattern.to_string(),
        });
    let allows = |now: &ListState| {
        let addresses = StaffAddresses::new(staff.config(), &now.flag_holders);
        may_add(context, list, &pattern?, &now.entries, &addresses)
    };
    context
        .write_checked(entry, list.label(), write, allows)
        .await
}

pub(super) fn may_add(
    context: &AuditContext,
    list: RestrictionList,
    pattern: &Pattern,
    entries: &[Restriction],
    addresses: &StaffAddresses,
) -> AppResult<()> {
    let shuts_out_staff = list == RestrictionList::Block && addresses.are_touched_by(pattern);
    context.permit(
        Action::AddRestriction,
        Target::Restriction { shuts_out_staff },
    )?;
    let is_listed = with_identifier(entries, &pattern.to_string()).is_some();
    refuse_if(
        is_listed,
        ErrorCode::NoChange,
        "That is already on the list.",
    )
}

pub async fn remove(staff: &Staff, list: RestrictionList, id: &str, reason: &str) -> AppResult<()> {
    let context = staff.context();
    let entry = Entry::new(Action::RemoveRestriction)
        .detail("list", list.name())
        .typed("restriction", id)
        .reason(reason);
    let write = input::reason(reason)
        .and(input::record_id(id))
        .map(|id| RestrictionWrite::RemoveRestriction { list, id });
    let allows = |now: &ListState| {
        let (removed, others): (Vec<_>, Vec<_>) =
            now.entries.iter().partition(|entry| entry.id == id);
        let pattern = |entry: &&Restriction| Pattern::read(&entry.identifier).ok();
        let others: Vec<Pattern> = others.iter().filter_map(pattern).collect();
        // On older applications the allowlist governs signing in too.
        let addresses = StaffAddresses::new(staff.config(), &now.flag_holders);
        let mut patterns = removed.iter().filter_map(pattern);
        let shuts_out_staff = list == RestrictionList::Allow
            && patterns.any(|own| addresses.depend_on(&own, &others));
        context.permit(
            Action::RemoveRestriction,
            Target::Restriction { shuts_out_staff },
        )?;
        refuse_if(removed.is_empty(), ErrorCode::NotFound, NO_SUCH_ENTRY)
    };
    context
        .write_checked(entry, list.label(), write, allows)
        .await
}

const NO_SUCH_ENTRY: &str = "That list has no such entry. It may have been removed.";

fn with_identifier<'a>(entries: &'a [Restriction], identifier: &str) -> Option<&'a Restriction> {
    entries
        .iter()
        .find(|entry| entry.identifier.eq_ignore_ascii_case(identifier))
}

/// Its target is the whole list, as Clerk cannot be asked for one entry.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum RestrictionWrite {
    AddRestriction {
        list: RestrictionList,
        identifier: String,
    },
    RemoveRestriction {
        list: RestrictionList,
        id: String,
    },
}

/// A list's entries, and the staff whom it must not shut out.
#[derive(Clone)]
pub(crate) struct ListState {
    entries: Vec<Restriction>,
    flag_holders: Vec<User>,
}

impl RestrictionWrite {
    fn entry_in<'a>(&self, ListState { entries, .. }: &'a ListState) -> Option<&'a Restriction> {
        match self {
            Self::AddRestriction { identifier, .. } => with_identifier(entries, identifier),
            Self::RemoveRestriction { id, .. } => entries.iter().find(|entry| entry.id == *id),
        }
    }
}

#[async_trait]
impl ClerkWrite for RestrictionWrite {
    type Record = ListState;
    type FollowUp = Checked;

    async fn fetch(&self, call: Call<'_>) -> clerk::Result<Option<Self::Record>> {
        let (Self::AddRestriction { list, .. } | Self::RemoveRestriction { list, .. }) = self;
        let zone = Zone::UTC;
        let listing = call.client.restrictions(call.priority, *list, &zone);
        let (entries, flag_holders) = futures::try_join!(listing, call.flag_holders())?;
        Ok(Some(ListState {
            entries,
            flag_holders,
        }))
    }

    async fn send(
        &self,
        call: Call<'_>,
        current: &Self::Record,
    ) -> clerk::Result<Option<Self::Record>> {
        let mut after = current.clone();
        let entries = &mut after.entries;
        match self {
            Self::AddRestriction { list, identifier } => {
                entries.push(
                    call.client
                        .add_restriction(call.priority, *list, identifier)
                        .await?,
                );
            }
            Self::RemoveRestriction { list, id } => {
                call.client
                    .remove_restriction(call.priority, *list, id)
                    .await?;
                entries.retain(|entry| entry.id != *id);
            }
        }
        Ok(Some(after))
    }

    fn is_shown_by(&self, record: Option<&Self::Record>) -> bool {
        let is_added = matches!(self, Self::AddRestriction { .. });
        record.is_some_and(|state| self.entry_in(state).is_some() == is_added)
    }

    fn before(&self, state: &Self::Record) -> Value {
        match self.entry_in(state) {
            Some(entry) => json!({"listed": true, "identifier": entry.identifier}),
            None => json!({"listed": false}),
        }
    }

    fn after(&self) -> Value {
        match self {
            Self::AddRestriction { identifier, .. } => {
                json!({"listed": true, "identifier": identifier})
            }
            Self::RemoveRestriction { .. } => json!({"listed": false}),
        }
    }

    fn missing(&self) -> AppError {
        AppError::new(ErrorCode::NotFound, NO_SUCH_ENTRY)
    }

    fn created_id(&self, state: &Self::Record) -> Option<String> {
        self.entry_in(state).map(|entry| entry.id.clone())
    }

    async fn complete(
        &self,
        tx: &mut Tx,
        _: &Config,
        _: Option<&Self::Record>,
        _: Checked,
    ) -> db::Result<()> {
        publish(tx, Topic::Actions, &[RESTRICTIONS_SUBJECT]).await
    }
}
