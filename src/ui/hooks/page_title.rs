use leptos::prelude::*;

use super::shared;

/// The name that the open page has given itself. The layout provides it.
#[derive(Clone, Copy, Default)]
pub struct PageTitle {
    /// The title, with the number of the call that set it.
    current: RwSignal<Option<(u32, String)>>,
    calls: StoredValue<u32>,
}

impl PageTitle {
    pub fn get(self) -> Option<String> {
        self.current.get().map(|(_, title)| title)
    }
}

/// Names the page in the breadcrumb and the browser's tab while the calling component lives.
/// Any text is safe.
pub fn use_page_title(title: impl Into<Signal<String>>) {
    let title = title.into();
    let PageTitle { current, calls } = shared();
    let call = calls.get_value() + 1;
    calls.set_value(call);
    // Effects do not run on the server, whose HTML needs the title too.
    current.set(Some((call, title.get_untracked())));
    Effect::new(move || {
        current.set(Some((call, title.get())));
        // The next page may have named itself before this one is dropped.
        on_cleanup(move || {
            current.try_update(|current| current.take_if(|(setter, _)| *setter == call));
        });
    });
}
