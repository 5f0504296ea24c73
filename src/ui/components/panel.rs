//! The headings, boxes and lists that structure a page.

use leptos::prelude::*;

use super::nothing;

/// Its children are the page's actions.
#[component]
pub fn PageHeading(
    title: &'static str,
    lead: &'static str,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    view! {
        <div class="page-heading">
            <div>
                <h1>{title}</h1>
                <p class="muted">{lead}</p>
            </div>
            {children.map(|actions| view! { <div class="actions">{actions()}</div> })}
        </div>
    }
    .into_any()
}

#[component]
pub fn Panel(
    title: &'static str,
    #[prop(optional)] hint: Option<&'static str>,
    #[prop(optional)] action: Option<AnyView>,
    children: Children,
) -> impl IntoView {
    view! {
        <section class="panel" aria-label=title>
            <div class="panel-heading">
                <div>
                    <h2>{title}</h2>
                    {hint.map(|hint| view! { <p class="hint">{hint}</p> })}
                </div>
                {action}
            </div>
            {children()}
        </section>
    }
    .into_any()
}

pub type Fact = (String, AnyView);

pub fn fact(label: &str, value: AnyView) -> Fact {
    (label.to_owned(), value)
}

pub fn facts(facts: impl Fn() -> Vec<Fact> + Send + Sync + 'static) -> AnyView {
    fact_list((move || fact_rows(facts())).into_any())
}

pub fn fact_list(rows: AnyView) -> AnyView {
    view! { <dl class="facts">{rows}</dl> }.into_any()
}

pub fn fact_rows(facts: Vec<Fact>) -> AnyView {
    let row = |(label, value): Fact| {
        view! {
            <div>
                <dt>{label}</dt>
                <dd>{value}</dd>
            </div>
        }
    };
    facts.into_iter().map(row).collect_view().into_any()
}

pub fn list_or(items: Vec<AnyView>, when_empty: &'static str) -> AnyView {
    if items.is_empty() {
        return nothing(when_empty);
    }
    view! { <ul class="list">{items}</ul> }.into_any()
}

/// One line of a [`list_or`]: what it is about, and something short at the far end.
pub fn list_item(subject: AnyView, aside: AnyView) -> AnyView {
    view! {
        <li>
            <div class="subject">{subject}</div>
            <div class="aside">{aside}</div>
        </li>
    }
    .into_any()
}

/// A table whose `body` is one or more `<tbody>` elements.
pub fn table(
    label: &'static str,
    class: &'static str,
    headings: AnyView,
    body: AnyView,
) -> AnyView {
    view! {
        <table class=class aria-label=label>
            <thead>
                <tr>{headings}</tr>
            </thead>
            {body}
        </table>
    }
    .into_any()
}

pub fn headings(labels: &[&'static str]) -> AnyView {
    let heading = |label: &&'static str| view! { <th scope="col">{*label}</th> };
    labels.iter().map(heading).collect_view().into_any()
}

pub fn cells(contents: Vec<AnyView>) -> AnyView {
    let cell = |content| view! { <td>{content}</td> };
    contents.into_iter().map(cell).collect_view().into_any()
}

/// A line of text with a quieter one beneath.
pub fn two_lines(first: AnyView, second: Option<AnyView>) -> AnyView {
    view! {
        <span class="two-lines">
            <span>{first}</span>
            {second.map(|second| view! { <span class="hint">{second}</span> })}
        </span>
    }
    .into_any()
}
