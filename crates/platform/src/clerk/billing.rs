//! Reads the subscription of a user or an organisation.

use serde_json::Value;
use staffroom_model::{Payment, SubscribedPlan, Subscription};

use super::api::user_path;
use super::field::{moment, text};
use super::organizations::organization_path;
use super::{CallPriority, Client, Error, Result};
use crate::clock::Zone;

const SUBSCRIPTION: &str = "/billing/subscription";

/// Who pays, by id.
#[derive(Clone, Copy)]
pub enum Payer<'a> {
    User(&'a str),
    Organization(&'a str),
}

impl Client {
    /// `None` for a payer who has never subscribed.
    pub async fn subscription(
        &self,
        payer: Payer<'_>,
        zone: &Zone,
    ) -> Result<Option<Subscription>> {
        let path = match payer {
            Payer::User(id) => user_path(id, SUBSCRIPTION),
            Payer::Organization(id) => organization_path(id, SUBSCRIPTION),
        };
        match self.get(CallPriority::Staff, &path?, &[]).await {
            Ok(body) => subscription(&body, zone)
                .map(Some)
                .ok_or_else(Error::unreadable),
            Err(error)
                if matches!(
                    error.code(),
                    Some("subscription_not_found" | "payer_not_found")
                ) =>
            {
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }
}

fn subscription(body: &Value, zone: &Zone) -> Option<Subscription> {
    let next = &body["next_payment"];
    let items = body["subscription_items"].as_array().into_iter().flatten();
    Some(Subscription {
        status: text(&body["status"])?,
        past_due_since: moment(&body["past_due_at"], zone),
        next_payment: moment(&next["date"], zone).map(|date| Payment {
            amount: money(&next["amount"]),
            date,
        }),
        plans: items.map(|item| plan(item, zone)).collect(),
    })
}

fn plan(item: &Value, zone: &Zone) -> SubscribedPlan {
    let is_annual = item["plan_period"] == "annual";
    SubscribedPlan {
        name: text(&item["plan"]["name"]).unwrap_or_else(|| "Unnamed plan".to_owned()),
        status: text(&item["status"]).unwrap_or_else(|| "unknown".to_owned()),
        fee: money(&item["plan"][if is_annual { "annual_fee" } else { "fee" }]),
        is_annual,
        is_free_trial: item["is_free_trial"] == true,
        period_start: moment(&item["period_start"], zone),
        period_end: moment(&item["period_end"], zone),
        cancelled: moment(&item["canceled_at"], zone),
    }
}

/// Names the currency too, as several share the dollar sign.
fn money(value: &Value) -> Option<String> {
    let part = |name: &str| text(&value[name]).unwrap_or_default();
    let amount = text(&value["amount_formatted"])?;
    let money = format!(
        "{}{amount} {}",
        part("currency_symbol"),
        part("currency").to_uppercase()
    );
    Some(money.trim_end().to_owned())
}
