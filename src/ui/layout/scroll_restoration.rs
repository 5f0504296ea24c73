//! Has Back return to the same scroll position and row.
//!
//! The browser cannot do this itself, because a page is empty until its read is answered. Only
//! the position is kept, in the history entry: the rows are read, and recorded, again.

use std::time::Duration;

use leptos::leptos_dom::helpers::debounce;
use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use web_sys::Element;

use super::rows;
use crate::ui::browser;

/// Browsers limit how often a history entry may be rewritten.
const SCROLL_PAUSE: Duration = Duration::from_millis(150);
const LOADING: &str = "main .skeleton, main .results[aria-busy]";

#[derive(Clone, Serialize, Deserialize)]
struct Position {
    scroll_y: f64,
    row: Option<RowPosition>,
}

#[derive(Clone, Serialize, Deserialize)]
struct RowPosition {
    key: String,
    /// The distance from the top of the window, which holds even if rows were added above.
    top: f64,
    is_expanded: bool,
}

/// The position to return to once the page has loaded.
type Pending = StoredValue<Option<Position>>;

pub fn use_scroll_restoration() {
    let pending = Pending::new(None);
    browser::listen("popstate", move |_| {
        pending.set_value(saved());
        request_animation_frame(move || restore_once_loaded(pending));
    });
    // Someone who has moved on is not pulled back.
    for event in ["pointerdown", "keydown", "wheel"] {
        browser::listen(event, move |_| pending.set_value(None));
    }
    Effect::new(move || {
        let save_after_pause = StoredValue::new_local(debounce(SCROLL_PAUSE, move |()| {
            if pending.read_value().is_none() {
                save(document().active_element());
            }
        }));
        browser::listen("scroll", move |_| {
            save_after_pause.update_value(|save| save(()));
        });
        // After a full page load, the browser has restored the scroll position itself.
        if browser::focused().is_none()
            && let Some((row, _)) = saved().and_then(|position| find_row(&position))
        {
            focus_row(&row);
        }
    });
}

/// For an element around all links. On the window, the router would have left the page already.
pub fn save_on_link_click(click: leptos::ev::MouseEvent) {
    if let Some(link) = browser::target_in(&click, "a[href]") {
        save(Some(link));
    }
}

fn save(in_row: Option<Element>) -> Option<()> {
    let position = Position {
        scroll_y: window().scroll_y().ok()?,
        row: in_row.as_ref().and_then(row_position),
    };
    let state = serde_json::to_string(&position).ok()?.into();
    window().history().ok()?.replace_state(&state, "").ok()
}

fn saved() -> Option<Position> {
    let state = window().history().ok()?.state().ok()?;
    serde_json::from_str(&state.as_string()?).ok()
}

fn row_position(inside: &Element) -> Option<RowPosition> {
    let mut row = inside.closest("main tbody > tr").ok()??;
    if !row.matches(rows::ROW).ok()? {
        // An expanded row's details are the next row.
        row = row.previous_element_sibling()?;
    }
    Some(RowPosition {
        key: key_of(&row)?,
        top: top_of(&row),
        is_expanded: browser::find_in(&row, "details[open]").is_some(),
    })
}

/// What tells a row from the others: its `data-key`, or else where it leads.
fn key_of(row: &Element) -> Option<String> {
    let key = row.get_attribute("data-key");
    key.or_else(|| rows::opener(row)?.get_attribute("href"))
}

fn top_of(row: &Element) -> f64 {
    row.get_bounding_client_rect().top()
}

/// Of several rows that lead to one place, the nearest to where the saved one was.
fn find_row(position: &Position) -> Option<(Element, RowPosition)> {
    let wanted = position.row.clone()?;
    let expected_top = position.scroll_y + wanted.top - window().scroll_y().ok()?;
    let distance = |row: &Element| (top_of(row) - expected_top).abs();
    let row = rows::all()
        .into_iter()
        .filter(|row| key_of(row).as_ref() == Some(&wanted.key))
        .min_by(|one, other| distance(one).total_cmp(&distance(other)))?;
    Some((row, wanted))
}

fn restore_once_loaded(pending: Pending) {
    let Some(position) = pending.try_get_value().flatten() else {
        return;
    };
    if browser::find(LOADING).is_some() {
        return request_animation_frame(move || restore_once_loaded(pending));
    }
    pending.set_value(None);
    let Some((row, wanted)) = find_row(&position) else {
        return window().scroll_to_with_x_and_y(0.0, position.scroll_y);
    };
    if let Some(details) = browser::find_in(&row, "details") {
        _ = details.toggle_attribute_with_force("open", wanted.is_expanded);
    }
    window().scroll_by_with_x_and_y(0.0, top_of(&row) - wanted.top);
    focus_row(&row);
}

fn focus_row(row: &Element) {
    if let Some(opener) = rows::opener(row) {
        browser::focus_without_scrolling(&opener);
    }
}
