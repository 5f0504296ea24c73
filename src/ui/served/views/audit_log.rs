use icondata_lu::{LuSearchX, LuShield, LuShieldAlert, LuShieldCheck};
use leptos::prelude::*;

use super::audit_log_table::{
    AuditLogTable, action_label, actor_label, outcome_badge, particulars, target_link,
};
use crate::ui::components::{Button, EmptyState, Pager, Tone, banner, code, cursors, time, typed};
use crate::ui::format;
use crate::ui::hooks::Params;
use staffroom_model::{Action, AuditRow, Integrity, Page, Role, Verification};

pub fn entries(page: Page<AuditRow>, params: Params, zone: &str) -> AnyView {
    let (cursors, zone) = (cursors(&page), format!("Times and dates are in {zone}"));
    let entries = match page.rows.is_empty() {
        true => {
            let text = "Actor and target take a whole email address or user ID.";
            view! { <EmptyState icon=LuSearchX title="No entries match" text /> }.into_any()
        }
        false => view! { <AuditLogTable entries=page.rows /> }.into_any(),
    };
    view! {
        {entries}
        <Pager params cursors=Memo::new(move |_| cursors.clone())>{zone}</Pager>
    }
    .into_any()
}

pub fn entry(entry: AuditRow) -> AnyView {
    let target = target_link(&entry).map(|target| view! { {target} " · " });
    let hash = code(&entry.hash);
    view! {
        <div class="page-heading">
            <div>
                <h1>{action_label(&entry)}</h1>
                <p class="muted">{target} "by " {typed(actor_label(&entry))}</p>
            </div>
            {outcome_badge(entry.outcome)}
        </div>
        <div>
            <section class="panel" aria-label="Entry">{particulars(entry.clone())}</section>
            <p class="hint footnote">"Its hash in the chain is " {hash}</p>
        </div>
    }
    .into_any()
}

pub fn integrity(integrity: Integrity, role: Role) -> AnyView {
    let (tone, icon, verdict) = match integrity.verification {
        None => (Tone::Neutral, LuShield, "Not verified yet.".into_any()),
        Some(Verification {
            time: at,
            damage: Some((seq, fault)),
            ..
        }) => {
            let text = view! {
                <strong>"Verification failed "{time(at)}". "</strong>
                {format!("The first bad entry is {seq}: {fault}.")}
            };
            (Tone::Danger, LuShieldAlert, text.into_any())
        }
        Some(Verification {
            time: at, entries, ..
        }) => {
            let found = format!(
                ": intact through entry {}.",
                format::count(entries.unsigned_abs())
            );
            (
                Tone::Good,
                LuShieldCheck,
                view! { "Verified "{time(at)}{found} }.into_any(),
            )
        }
    };
    let (tone, signed) = match (integrity.signing_trouble, integrity.last_checkpoint) {
        (Some(trouble), _) => (
            Tone::Danger,
            typed(format!("It cannot be signed: {trouble}.")),
        ),
        (None, Some(at)) => (tone, view! { "Last signed "{time(at)}"." }.into_any()),
        (None, None) => (tone, "No checkpoint has been signed yet.".into_any()),
    };
    let (label, blocked) = match integrity.is_verifying {
        true => (
            "Verifying…",
            Some("A verification is under way.".to_owned()),
        ),
        false => ("Verify now", Action::RequestVerification.refused_to(role)),
    };
    let button = view! { <Button label blocked /> }.into_any();
    let notice = banner(
        tone,
        icon,
        view! { {verdict} " " {signed} }.into_any(),
        button,
    );
    view! { <section aria-label="Verification">{notice}</section> }.into_any()
}
