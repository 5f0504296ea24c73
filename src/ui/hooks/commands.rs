//! What the palette and the keyboard can do. Components register commands while they are shown.

use std::sync::Arc;

use leptos::prelude::*;

use super::shared;

#[derive(Clone)]
pub struct Command {
    pub label: Signal<String>,
    pub target: CommandTarget,
    /// Shown beside the label.
    pub group: &'static str,
    /// One key, or two with a space between them.
    pub keys: Option<String>,
    why_not: Signal<Option<String>>,
}

#[derive(Clone)]
pub enum CommandTarget {
    Handler(Arc<dyn Fn() + Send + Sync>),
    Link(String),
}

impl Command {
    pub fn new(label: impl Into<Signal<String>>, run: impl Fn() + Send + Sync + 'static) -> Self {
        Self::with_target(label.into(), CommandTarget::Handler(Arc::new(run)))
    }

    pub fn link(label: impl Into<Signal<String>>, href: impl Into<String>) -> Self {
        Self::with_target(label.into(), CommandTarget::Link(href.into()))
    }

    fn with_target(label: Signal<String>, target: CommandTarget) -> Self {
        Self {
            label,
            target,
            group: "This page",
            keys: None,
            why_not: Signal::default(),
        }
    }

    pub fn group(mut self, group: &'static str) -> Self {
        self.group = group;
        self
    }

    /// Withholds the command while there is a reason against it.
    pub fn blocked(mut self, why_not: impl Into<Signal<Option<String>>>) -> Self {
        self.why_not = why_not.into();
        self
    }

    pub fn shortcut(mut self, keys: impl Into<String>) -> Self {
        self.keys = Some(keys.into());
        self
    }
}

/// Every registered command, oldest first. The layout provides it.
#[derive(Clone, Copy, Default)]
pub struct Commands(RwSignal<Vec<Arc<Command>>>);

impl Commands {
    /// The commands that are not blocked.
    pub fn available(self) -> Vec<Arc<Command>> {
        let mut commands = self.0.get();
        commands.retain(|command| command.why_not.read().is_none());
        commands
    }
}

/// Offers a command in the palette, and under its shortcut, while the calling component lives.
pub fn use_command(command: Command) {
    let Commands(registered) = shared();
    let command = Arc::new(command);
    Effect::new(move || {
        let command = command.clone();
        registered.update(|all| all.push(command.clone()));
        on_cleanup(move || {
            registered.try_update(|all| all.retain(|other| !Arc::ptr_eq(other, &command)));
        });
    });
}
