//! The command palette: the registered commands, the saved views, and a search for users and
//! organisations.

use leptos::ev::KeyboardEvent;
use leptos::leptos_dom::helpers::debounce;
use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::{ScrollIntoViewOptions, ScrollLogicalPosition};

use super::popup::{Popup, PopupHandle};
use super::shortcuts::{Keys, is_palette_key};
use crate::api;
use crate::ui::components::TYPING_PAUSE;
use crate::ui::hooks::{CommandTarget, Commands, Viewer, shared};
use crate::ui::paths;
use staffroom_model::text::is_user_id;
use staffroom_model::{AppError, AppResult, ListQuery, Organization, Person, UserList, UserQuery};

const USERS_SHOWN: usize = 6;
const ORGANIZATIONS_SHOWN: usize = 3;
/// A search for organisations is a call to Clerk, so it waits for a little more.
const SHORTEST_ORGANIZATION_SEARCH: usize = 3;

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
    let users = use_search(typed, find_users);
    let has_organizations = StoredValue::new(true);
    let organizations = use_search(typed, move |q| find_organizations(q, has_organizations));
    let items = Signal::derive(move || {
        let typed = typed.get();
        let mut items = standing_items(commands, viewer);
        items.retain(|item| item.matches(&typed));
        items.extend(users.get().unwrap_or_default());
        items.extend(organizations.get().unwrap_or_default());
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
        let failed = |what: &str, error: AppError| {
            format!("{what} could not be searched. {}", error.message)
        };
        let of_users = users.get().err().map(|error| failed("Users", error));
        of_users.or_else(|| {
            organizations
                .get()
                .err()
                .map(|error| failed("Organisations", error))
        })
    };
    view! {
        <input
            role="combobox"
            placeholder="Find a user or an organisation, go to a page, or act"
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
    let views = viewer.with(|layout| layout.views.clone()).into_iter();
    let views = views.map(|view| {
        let href = format!("{}?{}", paths::USERS, view.query);
        Item::link(view.name, VIEW.to_owned(), href)
    });
    let mut items: Vec<Item> = commands.chain(views).collect();
    items.sort_by_key(|item| LAST_GROUPS.iter().position(|group| *group == item.detail));
    items
}

/// What `find` finds for what is typed; nothing until it has answered for that very text.
fn use_search<F: Future<Output = AppResult<Vec<Item>>> + 'static>(
    typed: RwSignal<String>,
    find: impl Fn(String) -> F + 'static,
) -> Signal<AppResult<Vec<Item>>> {
    let answer = RwSignal::new(None);
    let mut search = debounce(TYPING_PAUSE, move |q: String| {
        if q.is_empty() {
            return;
        }
        let finding = find(q.clone());
        spawn_local(async move {
            let found = finding.await;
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

async fn find_users(q: String) -> AppResult<Vec<Item>> {
    api::list_users(UserQuery {
        q,
        ..UserQuery::default()
    })
    .await
    .map(user_items)
}

/// Clears `is_enabled` on learning that the instance has no organisations, and then asks no more.
async fn find_organizations(q: String, is_enabled: StoredValue<bool>) -> AppResult<Vec<Item>> {
    let is_too_short = q.is_ascii() && q.len() < SHORTEST_ORGANIZATION_SEARCH;
    if is_too_short || q.contains('@') || is_user_id(&q) || is_enabled.try_get_value() != Some(true)
    {
        return Ok(Vec::new());
    }
    let found = api::list_organizations(ListQuery {
        q,
        ..ListQuery::default()
    })
    .await?;
    is_enabled.try_set_value(found.available().is_some());
    let rows = found
        .available()
        .into_iter()
        .flat_map(|list| &list.page.rows);
    let item = |one: &Organization| {
        Item::link(
            one.name.clone(),
            "Organisation".to_owned(),
            paths::organization(&one.id),
        )
    };
    Ok(rows.take(ORGANIZATIONS_SHOWN).map(item).collect())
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
