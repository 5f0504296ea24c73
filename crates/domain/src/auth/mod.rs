//! Decides who is staff, and in which role.
//!
//! The rule looks at Clerk's current record of a person (a verified address at a staff domain, the
//! staff flag, no ban and no lock) and at their role assignment, which is kept here. `access` runs
//! it for each request, and for each job that acts on someone's behalf.

mod check;
mod lookup;
mod request_info;
mod role_assignment;
mod rule;
mod signed_out;
mod staff_record;

pub(crate) use check::{Admission, CheckError, check};
pub use lookup::{AccessKind, keep_warm};
pub use request_info::RequestInfo;
pub use role_assignment::RoleAssignment;
pub use rule::{Refusal, check_eligibility, check_rule_and_expiry, check_staff_rule};
pub(crate) use signed_out::is_signed_out;
