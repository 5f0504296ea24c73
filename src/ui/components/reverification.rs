//! The step in a dialog that asks for a sign-in factor, when the server has demanded a fresh one.

use leptos::prelude::*;

use super::TextField;
use crate::ui::factors::{self, Factor};
use crate::ui::hooks::Submission;
use staffroom_model::{AppError, AppResult};

/// The factors on offer, the chosen one first. There are none while nothing is being asked.
#[derive(Clone, Copy, Default)]
pub(super) struct Reverification {
    factors: RwSignal<Vec<Factor>>,
    answer: RwSignal<String>,
}

impl Reverification {
    pub fn is_asking(self) -> bool {
        self.factors.try_with(|factors| !factors.is_empty()) == Some(true)
    }

    pub async fn start(self) -> AppResult<()> {
        self.offer(factors::start().await?).await
    }

    /// Sends what was typed, if anything is being asked. Clerk may then ask for a further factor.
    pub async fn answer(self) -> AppResult<()> {
        let chosen = self
            .factors
            .try_with_untracked(|factors| factors.first().cloned());
        let Some(factor) = chosen.flatten() else {
            return Ok(());
        };
        let answer = self.answer.get_untracked();
        if answer.trim().is_empty() {
            return Err(AppError::invalid("Type the code or password first."));
        }
        self.offer(factor.attempt(&answer).await?).await
    }

    async fn offer(self, factors: Vec<Factor>) -> AppResult<()> {
        let chosen = factors.first().cloned();
        self.answer.try_set(String::new());
        self.factors.try_set(factors);
        match chosen {
            Some(factor) => factor.prepare().await,
            None => Ok(()),
        }
    }
}

#[component]
pub(super) fn ReverificationStep(state: Reverification, write: Submission) -> impl IntoView {
    move || {
        let factors = state.factors.get();
        let chosen = factors.first()?.clone();
        // Choosing a factor sends its code, so choosing the same one sends a new code.
        let choice = |place: usize, label: &'static str| {
            let choose = move |_| {
                let mut factors = state.factors.get_untracked();
                factors.rotate_left(place);
                write.run(state.offer(factors));
            };
            view! { <button type="button" class="button" on:click=choose>{label}</button> }
        };
        let resend = chosen.is_sent().then_some((0, "Send a new code"));
        let others = factors.iter().map(|other| other.label).enumerate().skip(1);
        let buttons: Vec<_> = resend
            .into_iter()
            .chain(others)
            .map(|(place, label)| choice(place, label))
            .collect();
        let others = (!buttons.is_empty()).then(
            || view! { <div class="actions"><span class="muted">"Or:"</span> {buttons}</div> },
        );
        let kind = if chosen.is_password() {
            "password"
        } else {
            "text"
        };
        Some(
            view! {
                <p class="banner" data-tone="accent" role="status">
                    "First confirm that it is you. What you typed is kept."
                </p>
                <TextField label=chosen.label value=state.answer kind autofocus=true is_code=true />
                {others}
            }
            .into_any(),
        )
    }
}
