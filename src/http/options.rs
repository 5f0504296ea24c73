//! Leptos's own settings.

use std::sync::LazyLock;

use leptos::prelude::LeptosOptions;

/// `Leptos.toml`, overlaid by what cargo-leptos puts in the environment.
pub fn leptos_options() -> Option<&'static LeptosOptions> {
    static OPTIONS: LazyLock<Option<LeptosOptions>> = LazyLock::new(|| {
        leptos_config::get_config_from_str(include_str!("../../Leptos.toml")).ok()
    });
    OPTIONS.as_ref()
}
