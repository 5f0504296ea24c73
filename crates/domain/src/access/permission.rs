//! The policy checks of an [`AuditContext`], and the last check of access before a write.

use futures::future::BoxFuture;
use staffroom_model::{Action, AppError, AppResult, ErrorCode, Role, SensitiveStep, refuse_if};
use staffroom_platform::audit::Entry;
use staffroom_platform::changes::AccessEpoch;
use staffroom_platform::clerk::tokens::Claims;
use staffroom_platform::db::{self, Tx};
use staffroom_platform::jobs::sponsors::QueuedWork;
use staffroom_platform::sql;

use super::AuditContext;
use crate::auth::RoleAssignment;
use crate::policy::{self, Decision, Principal, Target};

impl AuditContext {
    /// Asks the policy whether this actor may do `action` to `target`. Records nothing.
    pub fn decide(&self, action: Action, target: Target) -> AppResult<Decision> {
        let config = self.config();
        let principal = &self.principal;
        policy::decide(config, principal, action, target, &self.preconditions)
    }

    /// [`Self::decide`] for an action that is being taken, which may also need a fresh factor.
    fn decide_now(&self, action: Action, target: Target) -> AppResult<Decision> {
        let decision = self.decide(action, target)?;
        let step = policy::sensitive_step(self.config(), action, target);
        step.map_or(Ok(()), |step| self.require_fresh_factor(step))?;
        Ok(decision)
    }

    /// Refuses if the operator demands a fresh factor for this step, and the request's token shows
    /// none. Queued work has no request: it was checked when it was asked for.
    pub(crate) fn require_fresh_factor(&self, step: SensitiveStep) -> AppResult<()> {
        let is_stale = self
            .info
            .as_ref()
            .is_some_and(|info| !info.session.as_ref().is_ok_and(Claims::has_fresh_factor));
        if is_stale && self.oversight().reverified_steps.contains(&step) {
            return Err(AppError::reverification());
        }
        Ok(())
    }

    /// Refuses unless the action may be done now, which includes having any approval that it needs.
    pub(crate) fn permit(&self, action: Action, target: Target) -> AppResult<()> {
        let waits = self.decide_now(action, target)? == Decision::AfterApproval;
        refuse_if(
            waits && self.approvers.is_empty(),
            ErrorCode::ApprovalRequired,
            "That needs a second admin's approval.",
        )
    }

    /// Whether the action must wait for a second admin. `false` if the policy refuses it outright,
    /// so that the operation runs and records the refusal.
    pub(crate) fn needs_approval(&self, action: Action, target: Target) -> bool {
        self.decide(action, target) == Ok(Decision::AfterApproval)
    }

    /// Why the policy would refuse the action, to show on a disabled control.
    pub fn why_not(&self, action: Action, target: Target) -> Option<String> {
        self.decide(action, target).err().map(|error| error.message)
    }

    /// Checks what the entry alone can decide: the actor's role, and whether they target
    /// themselves. Records a refusal.
    pub(crate) fn authorize<'a>(&'a self, entry: &'a Entry) -> BoxFuture<'a, AppResult<()>> {
        Box::pin(async move {
            let target = entry
                .target_id
                .as_deref()
                .map_or(Target::None, Target::UserId);
            match self.decide_now(entry.action, target) {
                Ok(_) => Ok(()),
                Err(error) => Err(self.failed(entry.clone(), error).await),
            }
        })
    }

    /// Refuses, inside the write's transaction, if the actor or a sponsor of their work has lost
    /// access or the role since being admitted.
    pub(super) fn check_again<'a>(
        &'a self,
        tx: &'a mut Tx,
        action: Action,
    ) -> BoxFuture<'a, AppResult<()>> {
        Box::pin(async move {
            if let Some(work) = &self.work {
                let sponsors = work.sponsors_within(tx).await?;
                let is_sponsor = |id: &String| sponsors.iter().any(|one| one.user_id == *id);
                refuse_if(
                    sponsors.iter().any(|one| one.lapsed) || !self.approvers.iter().all(is_sponsor),
                    ErrorCode::Conflict,
                    "This was called off, or someone who stood behind it lost their access.",
                )?;
            }
            let Principal::Staff {
                id,
                role: admitted_as,
            } = &self.principal
            else {
                return Ok(());
            };
            if tx.state::<AccessEpoch>().await? == self.epoch {
                return Ok(());
            }
            let assignment = RoleAssignment::within(tx, id).await?;
            let staff_domains = self.config().staff_domains.iter().map(String::as_str);
            let lost_access = sql!(
                "SELECT id FROM deleted_users WHERE id = ? UNION ALL
             SELECT id FROM users WHERE id = ? AND NOT (flagged = 1 AND banned = 0 AND",
                id,
                id
            )
            .then(sql!("COALESCE(verified_domain, '')").among(staff_domains))
            .then(sql!(")"));
            if assignment.has_ended() || tx.finds(lost_access).await? {
                return Err(AppError::not_staff());
            }
            let role = assignment.role(self.config());
            role.covers(action.required_role())?;
            // Some targets take a higher role than their action does, and the policy saw the old role.
            // Queued work is covered by its sponsors' roles instead.
            refuse_if(
                role < *admitted_as && self.work.is_none(),
                ErrorCode::Conflict,
                "Nothing was done, because your role has just changed. Try again.",
            )
        })
    }

    /// Makes the actor and their approvers the only sponsors of `work`.
    pub(crate) async fn sponsor(
        &self,
        tx: &mut Tx,
        work: &QueuedWork,
        role: Role,
    ) -> db::Result<()> {
        tx.execute(work.remove_sponsors()).await?;
        let approvers = self
            .approvers
            .iter()
            .map(|id| (id.as_str(), Action::ApproveRequest.required_role()));
        let own = self.staff_id().map(|id| (id, role));
        let sponsors: Vec<_> = own.into_iter().chain(approvers).collect();
        for (id, role) in sponsors {
            tx.execute(work.add_sponsor(id, Some(role))).await?;
        }
        Ok(())
    }
}
