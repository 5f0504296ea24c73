//! What a user or an organisation pays for.

use serde::{Deserialize, Serialize};

use super::Moment;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Subscription {
    /// Clerk's word, such as `active` or `past_due`.
    pub status: String,
    pub past_due_since: Option<Moment>,
    pub next_payment: Option<Payment>,
    pub plans: Vec<SubscribedPlan>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Payment {
    /// With its currency, such as `$12.00 USD`.
    pub amount: Option<String>,
    pub date: Moment,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SubscribedPlan {
    pub name: String,
    pub status: String,
    /// The fee for one period, with its currency.
    pub fee: Option<String>,
    pub is_annual: bool,
    pub is_free_trial: bool,
    pub period_start: Option<Moment>,
    pub period_end: Option<Moment>,
    pub cancelled: Option<Moment>,
}
