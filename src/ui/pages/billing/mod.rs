//! The billing tab of a user or an organisation, straight from Clerk.

use icondata_lu::LuReceipt;
use leptos::prelude::*;

use crate::api;
use crate::ui::components::{
    EmptyState, Fact, Panel, Tone, badge, fact, fact_list, fact_rows, if_available, muted, typed,
};
use crate::ui::format;
use crate::ui::hooks::{ClerkRead, Params};
use staffroom_model::{Availability, Moment, SubscribedPlan, Subscription};

#[component]
pub fn BillingTab(payer_id: String, params: Params) -> impl IntoView {
    let read = ClerkRead::new(params, move || api::get_subscription(payer_id.clone()));
    let body = |answer: Signal<Availability<Option<Subscription>>>| {
        (move || if_available(answer.get(), subscription)).into_any()
    };
    view! {
        <Panel title="Subscription" hint="Straight from Clerk, and read-only. Receipts and refunds are at your payment provider.">
            {read.show(4, body)}
        </Panel>
    }
}

fn subscription(subscription: Option<Subscription>) -> AnyView {
    let Some(subscription) = subscription else {
        let text = "Clerk Billing has never charged them.";
        return view! { <EmptyState icon=LuReceipt title="No subscription" text /> }.into_any();
    };
    let since = subscription
        .past_due_since
        .map(|since| muted(format!(" since {}", day(&since))));
    let next_payment = subscription.next_payment.map_or_else(
        || muted("None is due"),
        |payment| match payment.amount {
            Some(amount) => typed(format!("{amount} on {}", day(&payment.date))),
            None => typed(day(&payment.date)),
        },
    );
    let overall = vec![
        fact(
            "Status",
            view! { {status(&subscription.status)} {since} }.into_any(),
        ),
        fact("Next payment", next_payment),
    ];
    let groups = [overall]
        .into_iter()
        .chain(subscription.plans.into_iter().map(plan));
    groups
        .map(|facts| fact_list(fact_rows(facts)))
        .collect_view()
        .into_any()
}

fn plan(plan: SubscribedPlan) -> Vec<Fact> {
    let trial = plan
        .is_free_trial
        .then(|| badge(Tone::Accent, "Free trial"));
    let name =
        view! { <span class="badges">{typed(plan.name)} {status(&plan.status)} {trial}</span> };
    let length = if plan.is_annual { "a year" } else { "a month" };
    let period = plan.period_start.map(|start| match plan.period_end {
        Some(end) => format!("{} to {}", day(&start), day(&end)),
        None => format!("Since {}", day(&start)),
    });
    let known = [
        ("Fee", plan.fee.map(|fee| format!("{fee} {length}"))),
        ("Period", period),
        ("Cancelled", plan.cancelled.as_ref().map(day)),
    ];
    let known = known
        .into_iter()
        .filter_map(|(label, text)| Some(fact(label, typed(text?))));
    [fact("Plan", name.into_any())]
        .into_iter()
        .chain(known)
        .collect()
}

fn status(status: &str) -> AnyView {
    let tone = match status {
        "active" => Tone::Good,
        "past_due" | "incomplete" => Tone::Warning,
        _ => Tone::Neutral,
    };
    badge(tone, format::humanized(status))
}

fn day(moment: &Moment) -> String {
    format::date(&moment.exact)
}
