//! The staff rule: what Clerk's record of a user must show for them to be admitted.

use staffroom_platform::clerk::User;

use super::RoleAssignment;

/// Why a user fails the access check. It goes to the audit log, never to the user.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Refusal {
    pub code: &'static str,
    pub why: &'static str,
}

impl Refusal {
    pub const fn no_auth(why: &'static str) -> Self {
        Self {
            code: "NO_AUTH",
            why,
        }
    }

    const fn invalid_domain(why: &'static str) -> Self {
        Self {
            code: "INVALID_DOMAIN",
            why,
        }
    }

    pub const fn no_staff_access(why: &'static str) -> Self {
        Self {
            code: "NO_STAFF_ACCESS",
            why,
        }
    }

    pub const fn revoked(why: &'static str) -> Self {
        Self {
            code: "REVOKED",
            why,
        }
    }

    pub const ENDED: Self = Self::revoked("Their access has ended.");

    pub const NO_SECOND_FACTOR: Self = Self {
        code: "NO_SECOND_FACTOR",
        why: "Their session has no second factor.",
    };
    pub const NO_FLAG: Self = Self::no_staff_access("They have not been granted staff access.");
}

/// Passes a user who is eligible and has the staff flag.
pub fn check_staff_rule(user: &User, staff_domains: &[String]) -> Result<(), Refusal> {
    check_eligibility(user, staff_domains)?;
    if user.flagged {
        Ok(())
    } else {
        Err(Refusal::NO_FLAG)
    }
}

pub fn check_rule_and_expiry(
    user: &User,
    assignment: RoleAssignment,
    staff_domains: &[String],
) -> Result<(), Refusal> {
    check_staff_rule(user, staff_domains)?;
    if assignment.has_ended() {
        Err(Refusal::ENDED)
    } else {
        Ok(())
    }
}

/// Checks all of the staff rule except the flag, which tells whether a grant would let the user in.
pub fn check_eligibility(user: &User, staff_domains: &[String]) -> Result<(), Refusal> {
    Err(if user.primary_email().is_none() {
        Refusal::invalid_domain("They have no primary email.")
    } else if user.is_unverified() {
        Refusal::invalid_domain("Their primary email is not verified.")
    } else if !user
        .verified_domain()
        .is_some_and(|domain| staff_domains.contains(&domain))
    {
        Refusal::invalid_domain("Their primary email is not at a staff domain.")
    } else if user.banned {
        Refusal::revoked("They are banned.")
    } else if user.locked {
        Refusal::revoked("Their account is locked.")
    } else if user.state_unknown {
        Refusal::no_staff_access("Clerk did not say whether they are banned or locked.")
    } else {
        return Ok(());
    })
}
