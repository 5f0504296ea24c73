//! Asks the operator at the terminal or, with `--yes`, takes each default.

use std::io::{IsTerminal, stderr, stdin};

use anyhow::{Context, ensure};
use dialoguer::{Input, Password};

pub struct Questions {
    takes_defaults: bool,
}

impl Questions {
    pub fn new(takes_defaults: bool) -> anyhow::Result<Self> {
        ensure!(
            takes_defaults || stdin().is_terminal() && stderr().is_terminal(),
            "there is no terminal to ask at. Put CLERK_SECRET_KEY and CLERK_PUBLISHABLE_KEY in the \
             environment, and run `staffroom init --admin EMAIL --yes`"
        );
        Ok(Self { takes_defaults })
    }

    pub fn can_ask(&self) -> bool {
        !self.takes_defaults
    }

    pub fn text(&self, prompt: &str, default: Option<&str>) -> anyhow::Result<String> {
        let default = default.map(str::to_owned);
        if self.takes_defaults {
            return default.with_context(|| format!("“{prompt}” has no default"));
        }
        let mut input = Input::new().with_prompt(prompt);
        if let Some(default) = default {
            input = input.default(default);
        }
        Ok(input.interact()?)
    }

    pub fn secret(&self, prompt: &str) -> anyhow::Result<String> {
        Ok(Password::new().with_prompt(prompt).interact()?)
    }

    /// Reports a bad value. If it `was_asked` for, it can be asked for again; otherwise this fails.
    pub fn again(&self, was_asked: bool, error: anyhow::Error) -> anyhow::Result<()> {
        if !was_asked || self.takes_defaults {
            return Err(error);
        }
        let message = format!("{error:#}");
        eprintln!("error: {}.", message.trim_end_matches('.'));
        eprintln!("Try again, or stop with Ctrl-C.");
        Ok(())
    }
}
