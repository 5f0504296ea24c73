//! The parts that pages are made of.

mod audit_entry;
mod banners;
mod button;
mod confirmation_dialog;
mod dialog;
mod dialog_outlet;
mod fields;
mod filters;
mod icon;
mod json_editor;
mod keyed;
mod keyed_table;
mod list_actions;
mod live_list;
mod menu;
mod pager;
mod panel;
mod person;
mod placeholders;
mod reason;
mod reverification;
mod saved_views;
mod session_banner;
mod staff_header;
mod staff_sidebar;
mod stat_card;
mod tabs;
mod text;
mod toasts;
mod user_card;
mod user_table;

pub use audit_entry::*;
pub use banners::*;
pub use button::*;
pub use confirmation_dialog::*;
pub use dialog::*;
pub use dialog_outlet::*;
pub use fields::*;
pub use filters::*;
pub use icon::*;
pub use json_editor::*;
pub use keyed::*;
pub use keyed_table::*;
pub use list_actions::*;
pub use live_list::*;
pub use menu::*;
pub use pager::*;
pub use panel::*;
pub use person::*;
pub use placeholders::*;
pub use reason::*;
pub use session_banner::*;
pub use staff_header::*;
pub use staff_sidebar::*;
pub use stat_card::*;
pub use tabs::*;
pub use text::*;
pub use toasts::*;
pub use user_card::*;
pub use user_table::*;

/// The colour of a button or badge. Amber marks admin actions, and red only deletion.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tone {
    #[default]
    Neutral,
    Accent,
    Good,
    Warning,
    Danger,
}

impl Tone {
    pub fn name(self) -> &'static str {
        match self {
            Self::Neutral => "neutral",
            Self::Accent => "accent",
            Self::Good => "good",
            Self::Warning => "warning",
            Self::Danger => "danger",
        }
    }
}
