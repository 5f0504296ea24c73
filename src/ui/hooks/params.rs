use leptos::prelude::*;
use leptos_router::hooks::{use_location, use_params_map};

use crate::ui::paths;

/// The page's query string, which holds all list state.
#[derive(Clone, Copy)]
pub struct Params {
    path: StoredValue<String>,
    pairs: Memo<Vec<(String, String)>>,
}

impl Params {
    pub fn of_this_page() -> Self {
        let location = use_location();
        let path = StoredValue::new(location.pathname.get_untracked());
        let pairs = Memo::new(move |previous: Option<&Vec<_>>| {
            let search = location.search.get();
            let is_leaving = location.pathname.get() != path.get_value();
            match previous {
                // The address changes before the page goes; following it would cost a read.
                Some(previous) if is_leaving => previous.clone(),
                // The router's own map decodes twice, which garbles a search for "%41".
                _ => decoded(&search),
            }
        });
        Self { path, pairs }
    }

    /// For a view that is drawn once, away from the router.
    #[cfg(feature = "ssr")]
    pub fn fixed(path: String, query: &str) -> Self {
        let pairs = decoded(query);
        Self {
            path: StoredValue::new(path),
            pairs: Memo::new(move |_| pairs.clone()),
        }
    }

    pub fn path(self) -> String {
        self.path.get_value()
    }

    /// Blank when absent.
    pub fn get(self, name: &str) -> String {
        self.pairs.with(|pairs| {
            let pair = pairs.iter().find(|(key, _)| key == name);
            pair.map(|(_, value)| value.clone()).unwrap_or_default()
        })
    }

    pub fn any_of(self, names: &[&str]) -> bool {
        names.iter().any(|name| !self.get(name).is_empty())
    }

    /// This address with one parameter changed. Cursors are dropped: they belong to the old list.
    pub fn link_with(self, name: &str, value: &str) -> String {
        self.pairs.with(|pairs| {
            let kept: Vec<_> = pairs
                .iter()
                .map(|(key, value)| (key.as_str(), value.as_str()))
                .filter(|(key, _)| ![name, "after", "before"].contains(key))
                .chain([(name, value)])
                .collect();
            paths::with_query(&self.path(), &kept)
        })
    }
}

fn decoded(query: &str) -> Vec<(String, String)> {
    let pairs = form_urlencoded::parse(query.trim_start_matches('?').as_bytes());
    pairs.into_owned().collect()
}

/// A part of the path. On the way to another page it disappears before this page does.
pub fn path_part(name: &'static str) -> Memo<String> {
    let route = use_params_map();
    Memo::new(move |previous: Option<&String>| {
        route
            .read()
            .get(name)
            .or(previous.cloned())
            .unwrap_or_default()
    })
}
