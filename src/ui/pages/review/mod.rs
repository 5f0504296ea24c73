//! The access review: each staff member's use of their access, and whether they keep it.

mod dialogs;
mod history;
mod members;

use icondata_lu::LuTriangleAlert;
use leptos::prelude::*;

use crate::api;
use crate::ui::components::{
    DateFilter, DialogButton, FilterForm, Filters, PageHeading, Tone, banner,
};
use crate::ui::format;
use crate::ui::hooks::{LiveRead, Params};
use dialogs::FinishDialog;
use history::ReviewHistory;
use members::MemberTable;
use staffroom_model::{Review, ReviewQuery, Topic};

#[component]
pub fn ReviewPage() -> impl IntoView {
    let params = Params::of_this_page();
    let query = Memo::new(move |_| ReviewQuery::read(&|name| params.get(name)));
    let read = LiveRead::new(move || api::get_review(query.get()))
        .deciding_status()
        .following(&[Topic::Team], None);
    let blocked = Signal::derive(move || {
        read.with(|review| review.finish_blocked.clone())
            .unwrap_or(Some("There is no review to finish.".to_owned()))
    });
    let dialog = move || {
        read.with(Review::clone)
            .map(|review| view! { <FinishDialog review /> })
    };
    let filters = Filters::new(params, ReviewQuery::FIELDS);
    read.once_answered(move || {
        view! {
            <PageHeading title="Access review" lead="Keep or revoke each member. Another admin decides about you, and finishes the review.">
                <DialogButton label="Finish review" tone=Tone::Accent blocked changes=Topic::Team dialog in_palette=true />
            </PageHeading>
            <FilterForm filters label="Period">
                <DateFilter filters name="from" label="From" />
                <DateFilter filters name="to" label="To" />
            </FilterForm>
            {read.show(8, body)}
        }
        .into_any()
    })
}

fn body(review: Memo<Review>) -> AnyView {
    let warning = move || {
        let unused = review
            .read()
            .members
            .iter()
            .filter(|member| member.is_unused)
            .count();
        let text = format!(
            "{} did not use their access in this period. Revoke what is not needed.",
            format::counted(unused as u64, "member")
        );
        (unused > 0).then(|| {
            banner(
                Tone::Warning,
                LuTriangleAlert,
                text.into_any(),
                ().into_any(),
            )
        })
    };
    let footnote = move || {
        format!(
            "The chart counts users from {}. All bars share one scale.",
            period(&review.read())
        )
    };
    view! {
        <div class="stack">
            {warning}
            <div>
                <div class="panel"><MemberTable review /></div>
                <p class="hint footnote">{footnote}</p>
            </div>
            <ReviewHistory review />
        </div>
    }
    .into_any()
}

fn period(review: &Review) -> String {
    format!(
        "{} to {}",
        format::date(&review.first_day),
        format::date(&review.last_day)
    )
}
