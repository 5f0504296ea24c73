//! One line of the table in `routes`, and how an address finds its line.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::tachys::view::iterators::StaticVec;
use leptos_router::any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute};
use leptos_router::{
    NestedRoute, ParamSegment, PossibleRouteMatch, SsrMode, StaticSegment, WildcardSegment,
};

use super::paths;
use staffroom_model::Layout;

type Pattern = Arc<dyn PossibleRouteMatch + Send + Sync>;

pub struct PageRoute {
    /// `:name` stands for one segment, and `*name` for all that follow.
    pub path: &'static str,
    /// Shown until the page names itself with `use_page_title`.
    pub title: &'static str,
    /// Where the sidebar, the breadcrumb and the palette link to.
    pub href: &'static str,
    pub menu_item: Option<MenuItem>,
    count: Option<fn(&Layout) -> Option<u64>>,
    /// Matches what follows `/staff`, which the layout's route takes.
    pattern: Pattern,
    view: Arc<dyn Fn() -> AnyView + Send + Sync>,
}

#[derive(Clone, Copy)]
pub struct MenuItem {
    pub icon: icondata_core::Icon,
    /// The key that opens the page after "g".
    pub key: char,
}

impl PageRoute {
    pub fn new<V: IntoView + 'static>(
        path: &'static str,
        title: &'static str,
        view: fn() -> V,
    ) -> Self {
        Self {
            path,
            title,
            href: path,
            menu_item: None,
            count: None,
            pattern: pattern_of(path),
            view: Arc::new(move || view().into_any()),
        }
    }

    /// Lists the page in the sidebar and the palette.
    pub fn in_menu(mut self, icon: icondata_core::Icon, key: char) -> Self {
        self.menu_item = Some(MenuItem { icon, key });
        self
    }

    /// Has the menus lead to this address, which is the page's path with a query.
    pub fn opening_at(mut self, href: &'static str) -> Self {
        self.href = href;
        self
    }

    /// Shows how many things wait on the page. A count of `None` takes it out of the menus.
    pub fn counting(mut self, count: fn(&Layout) -> Option<u64>) -> Self {
        self.count = Some(count);
        self
    }

    pub fn waiting(&self, layout: &Layout) -> Option<u64> {
        self.count.and_then(|count| count(layout))
    }

    pub fn is_offered(&self, layout: &Layout) -> bool {
        self.count.is_none() || self.waiting(layout).is_some()
    }

    /// The page that this one is part of, such as the user list for a user.
    pub fn parent<'a>(&self, pages: &'a [Self]) -> Option<&'a Self> {
        let is_above = |page: &&Self| {
            let rest = self.path.strip_prefix(page.path);
            page.path != paths::OVERVIEW && rest.is_some_and(|rest| rest.starts_with('/'))
        };
        pages.iter().find(is_above)
    }
}

fn pattern_of(path: &'static str) -> Pattern {
    let segments = path.split('/').skip(2);
    segments.fold(Arc::new(()), |before: Pattern, segment| -> Pattern {
        match segment.split_at_checked(1) {
            Some((":", name)) => Arc::new((before, ParamSegment(name))),
            Some(("*", name)) => Arc::new((before, WildcardSegment(name))),
            _ => Arc::new((before, StaticSegment(segment))),
        }
    })
}

/// The page that the router shows at this path.
pub fn page_at<'a>(pages: &'a [PageRoute], pathname: &str) -> Option<&'a PageRoute> {
    let rest = pathname.strip_prefix(paths::OVERVIEW)?;
    pages.iter().find(|page| {
        let matched = page.pattern.test(rest);
        matched.is_some_and(|matched| matches!(matched.remaining(), "" | "/"))
    })
}

/// The pages as child routes of the layout.
#[component(transparent)]
pub fn PageRoutes(pages: &'static [PageRoute]) -> AnyNestedRoute {
    let route = |page: &'static PageRoute| {
        NestedRoute::new(page.pattern.clone(), move || (page.view)()).ssr_mode(SsrMode::Async)
    };
    StaticVec::from(pages.iter().map(route).collect::<Vec<_>>()).into_any_nested_route()
}
