//! The rows of the page's tables, as the keyboard, the mouse and Back find them.
//!
//! A row is opened by its first link or `<summary>`, so a new table needs no code here.

use leptos::prelude::*;
use web_sys::{Element, HtmlElement};

use crate::ui::browser;

pub const ROW: &str = "main tbody > tr:not(.entry-details)";
/// The tables in which a click anywhere on a row opens it.
const CLICKABLE_TABLE: &str = ".user-table, .audit-table, .bulk-table";

pub fn opener(row: &Element) -> Option<HtmlElement> {
    browser::find_in(row, "a[href], summary")
}

/// The rows that can be opened.
pub fn all() -> Vec<Element> {
    let mut rows = browser::find_all(ROW);
    rows.retain(|row| opener(row).is_some());
    rows
}

pub fn focus_next(from: &Element) -> Option<()> {
    let rows = all();
    let is_in_view = |row: &&Element| row.get_bounding_client_rect().top() > 0.0;
    let next = match rows.iter().position(|row| row.contains(Some(from))) {
        Some(current) => rows.get(current + 1),
        None => rows.iter().find(is_in_view),
    };
    opener(next?)?.focus().ok()
}

pub fn focus_previous(from: &Element) -> Option<()> {
    let rows = all();
    let current = rows.iter().position(|row| row.contains(Some(from)))?;
    opener(rows.get(current.checked_sub(1)?)?)?.focus().ok()
}

pub fn toggle_selected(from: &Element) -> Option<()> {
    browser::find_in(&from.closest(ROW).ok()??, "[type=checkbox]")?.click();
    Some(())
}

/// Lets a click on the rest of a row stand for one on its opener, or on its checkbox.
pub fn use_row_clicks() {
    browser::listen("click", |click| _ = forward_click(&click));
}

fn forward_click(click: &web_sys::Event) -> Option<()> {
    let row = browser::target_in(click, ROW)?;
    row.closest(CLICKABLE_TABLE).ok()??;
    let is_selecting_text = !window().get_selection().ok()??.is_collapsed();
    if is_selecting_text || browser::happened_in(click, "a, summary, input, button") {
        return None;
    }
    let checkbox =
        browser::target_in(click, ".tick").and_then(|cell| browser::find_in(&cell, "input"));
    let control = checkbox.or_else(|| opener(&row))?;
    // Deferred, because a listener written in Rust cannot be entered while it runs.
    queue_microtask(move || control.click());
    Some(())
}
