//! The command palette: the registered commands, the saved views and a search for users.

use std::time::Duration;

use leptos::ev::KeyboardEvent;
use leptos::leptos_dom::helpers::debounce;
use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::{ScrollIntoViewOptions, ScrollLogicalPosition};

use super::popup::{Popup, PopupHandle};
use super::shortcuts::{Keys, is_palette_key};
use crate::api;
use crate::ui::hooks::{CommandTarget, Commands, Viewer, shared};
use crate::ui::paths;
use staffroom_model::{AppResult, Person, UserList, UserQuery};

/// Each search is an audit entry, so wait for a pause in the typing.
const TYPING_PAUSE: Duration = Duration::from_millis(160);
const USERS_SHOWN: usize = 6;

pub const GO_TO: &str = "Go to";
pub const HELP: &str = "Help";
const VIEW: &str = "View";
/// The groups that every page has. They follow the page's own.
const LAST_GROUPS: [&str; 3] = [GO_TO, VIEW, HELP];

#[derive(Clone)]
struct Item {
    label: String,
    detail: String,
    keys: Option<String>,
    target: CommandTarget,
}

impl Item {
    fn link(label: String, detail: String, href: String) -> Self {
        Self {
            label,
            detail,
            keys: None,
            target: CommandTarget::Link(href),
        }
    }

    /// Whether each typed word starts a word of the label.
    fn matches(&self, typed: &str) -> bool {
        let label = self.label.to_lowercase();
        let starts_a_word = |start| label.split(' ').any(|word| word.starts_with(start));
        typed.to_lowercase().split_whitespace().all(starts_a_word)
    }
}

#[component]
pub fn CommandPalette(handle: PopupHandle, run: Callback<CommandTarget>) -> impl IntoView {
    view! {
        <Popup handle label="Command palette" class="palette">
            <PaletteContent handle run />
        </Popup>
    }
}

#[component]
fn PaletteContent(handle: PopupHandle, run: Callback<CommandTarget>) -> impl IntoView {
    let commands: Commands = shared();
    let viewer: Viewer = shared();
    let typed = RwSignal::new(String::new());
    let users = use_user_search(typed);
    let items = Signal::derive(move || {
        let typed = typed.get();
        let mut items = standing_items(commands, viewer);
        items.retain(|item| item.matches(&typed));
        items.extend(users.get().unwrap_or_default());
        if !typed.is_empty() {
            let href = paths::with_query(paths::USERS, &[("q", &typed)]);
            let label = format!("Search users for “{typed}”");
            items.push(Item::link(label, String::new(), href));
        }
        items
    });

    let selected = RwSignal::new(0);
    let run_item = move |index: usize| {
        if let Some(item) = items.get_untracked().into_iter().nth(index) {
            handle.close();
            run.run(item.target);
        }
    };
    let on_input = move |event| {
        typed.set(event_target_value(&event).trim().to_owned());
        selected.set(0);
    };
    let on_keydown = move |event: KeyboardEvent| {
        let count = items.get_untracked().len().max(1);
        let current = selected.get_untracked();
        match event.key().as_str() {
            _ if event.is_composing() => return,
            "ArrowDown" => select(selected, (current + 1) % count),
            "ArrowUp" => select(selected, (current + count - 1) % count),
            "Enter" => run_item(current),
            _ if is_palette_key(&event) => handle.close(),
            _ => return,
        }
        event.prevent_default();
        event.stop_propagation();
    };
    let option = move |(index, item): (usize, Item)| {
        view! {
            <li
                id=option_id(index)
                role="option"
                aria-selected=move || (selected.get() == index).to_string()
                on:mousemove=move |_| selected.set(index)
                on:click=move |_| run_item(index)
            >
                <bdi>{item.label}</bdi>
                <bdi class="hint">{item.detail}</bdi>
                {item.keys.map(|keys| view! { <span aria-hidden="true"><Keys keys /></span> })}
            </li>
        }
    };
    let failure = move || {
        let error = users.get().err()?;
        Some(format!("Users could not be searched. {}", error.message))
    };
    view! {
        <input
            role="combobox"
            placeholder="Find a user, go to a page, or act"
            autocomplete="off"
            spellcheck="false"
            aria-label="Command"
            aria-controls="commands"
            aria-expanded="true"
            aria-activedescendant=move || option_id(selected.get())
            on:input=on_input
            on:keydown=on_keydown
        />
        <ul id="commands" role="listbox" aria-label="Commands">
            {move || items.get().into_iter().enumerate().map(option).collect_view()}
        </ul>
        <p class="hint" role="status">{failure}</p>
    }
}

fn option_id(index: usize) -> String {
    format!("command-{index}")
}

fn select(selected: RwSignal<usize>, index: usize) {
    selected.set(index);
    if let Some(option) = document().get_element_by_id(&option_id(index)) {
        let options = ScrollIntoViewOptions::new();
        options.set_block(ScrollLogicalPosition::Nearest);
        option.scroll_into_view_with_scroll_into_view_options(&options);
    }
}

/// What is offered before anything is typed.
fn standing_items(commands: Commands, viewer: Viewer) -> Vec<Item> {
    let commands = commands.available().into_iter().map(|command| Item {
        label: command.label.get(),
        detail: command.group.to_owned(),
        keys: command.keys.clone(),
        target: command.target.clone(),
    });
    let views = viewer.with(|shell| shell.views.clone()).into_iter();
    let views = views.map(|view| {
        let href = format!("{}?{}", paths::USERS, view.query);
        Item::link(view.name, VIEW.to_owned(), href)
    });
    let mut items: Vec<Item> = commands.chain(views).collect();
    items.sort_by_key(|item| LAST_GROUPS.iter().position(|group| *group == item.detail));
    items
}

/// The users who match what is typed; none until the server has answered for that very text.
fn use_user_search(typed: RwSignal<String>) -> Signal<AppResult<Vec<Item>>> {
    let answer = RwSignal::new(None);
    let mut search = debounce(TYPING_PAUSE, move |q: String| {
        if q.is_empty() {
            return;
        }
        spawn_local(async move {
            let query = UserQuery {
                q: q.clone(),
                ..UserQuery::default()
            };
            let found = api::list_users(query).await.map(user_items);
            if typed.try_get_untracked().as_ref() == Some(&q) {
                answer.set(Some((q, found)));
            }
        });
    });
    Effect::new(move || search(typed.get()));
    Signal::derive(move || match answer.get() {
        Some((q, found)) if q == *typed.read() => found,
        _ => Ok(Vec::new()),
    })
}

fn user_items(list: UserList) -> Vec<Item> {
    let note = (!list.near.is_empty()).then_some("Near match");
    let item = |person: Person| {
        let email = person.name.as_ref().and(person.email.as_deref());
        let detail = Vec::from_iter(note.into_iter().chain(email)).join(" · ");
        Item::link(person.label().to_owned(), detail, paths::user(&person.id))
    };
    let matches = list.page.rows.into_iter().map(|row| row.person);
    let people = matches.chain(list.near).take(USERS_SHOWN);
    people.map(item).collect()
}
