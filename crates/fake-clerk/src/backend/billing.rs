//! Subscriptions. A user's follows `plan` in their public metadata, and Dan and the bakery pay.

use axum::Json;
use axum::extract::{Path, State};
use serde_json::{Value, json};

use super::organizations::find;
use crate::clock::DAY_MS;
use crate::error::{ApiError, Reply, refuse_if};
use crate::{FakeClerk, people, samples};

/// Each paid plan's slug, name and monthly fee in cents.
const PLANS: [(&str, &str, u64); 3] = [
    ("pro", "Pro", 1_200),
    ("team", "Team", 4_900),
    ("enterprise", "Enterprise", 49_900),
];

pub async fn of_user(State(clerk): State<FakeClerk>, Path(id): Path<String>) -> Reply {
    let user = clerk.user(&id).ok_or_else(ApiError::not_found)?;
    let metadata = &user["public_metadata"];
    let plan = if id == people::DAN {
        Some("pro")
    } else {
        metadata["plan"].as_str()
    };
    subscription(
        &clerk,
        &id,
        plan,
        id != people::DAN && metadata["onboarded"] == false,
    )
}

pub async fn of_organization(State(clerk): State<FakeClerk>, Path(id): Path<String>) -> Reply {
    drop(find(&clerk, &id)?);
    subscription(
        &clerk,
        &id,
        (id == samples::BAKERY).then_some("team"),
        false,
    )
}

fn subscription(clerk: &FakeClerk, payer: &str, plan: Option<&str>, is_past_due: bool) -> Reply {
    refuse_if(clerk.quirks().billing_disabled, 403, "billing_not_enabled")?;
    let plan = PLANS.iter().find(|(slug, ..)| Some(*slug) == plan);
    let (slug, name, cents) = plan.ok_or_else(|| ApiError::coded(404, "subscription_not_found"))?;
    let start = clerk.0.population.now - 12 * DAY_MS;
    let end = start + 30 * DAY_MS;
    let status = if is_past_due { "past_due" } else { "active" };
    let past_due_at = is_past_due.then_some(start);
    Ok(Json(json!({
        "object": "commerce_subscription",
        "id": format!("csub_{payer}"),
        "payer_id": format!("cpayer_{payer}"),
        "status": status,
        "active_at": start,
        "past_due_at": past_due_at,
        "next_payment": {"date": end, "amount": money(*cents)},
        "subscription_items": [{
            "object": "commerce_subscription_item",
            "id": format!("csubi_{payer}"),
            "status": status,
            "plan_id": format!("cplan_{slug}"),
            "plan": {
                "object": "commerce_plan",
                "id": format!("cplan_{slug}"),
                "name": name,
                "slug": slug,
                "fee": money(*cents),
                "annual_fee": money(cents * 10),
                "features": [],
            },
            "plan_period": "month",
            "period_start": start,
            "period_end": end,
            "is_free_trial": false,
            "canceled_at": null,
            "past_due_at": past_due_at,
            "ended_at": null,
            "payment_method": {"last4": "4242"},
        }],
        "created_at": start,
        "updated_at": start,
    })))
}

fn money(cents: u64) -> Value {
    json!({
        "amount": cents,
        "amount_formatted": format!("{}.{:02}", cents / 100, cents % 100),
        "currency": "USD",
        "currency_symbol": "$",
    })
}
