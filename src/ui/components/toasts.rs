use std::time::Duration;

use icondata_lu::{LuCircleAlert, LuCircleCheck, LuX};
use leptos::prelude::*;

use super::{Icon, IconButton, Tone, keyed};
use crate::ui::hooks::shared;

const MOST_SHOWN: usize = 4;

#[derive(Clone, PartialEq)]
struct Toast {
    id: u32,
    tone: Tone,
    message: String,
}

#[derive(Clone, Copy, Default)]
pub struct Toasts {
    shown: RwSignal<Vec<Toast>>,
    last_id: StoredValue<u32>,
}

impl Toasts {
    pub fn success(self, message: &str) {
        self.show(Tone::Good, message, Duration::from_secs(5));
    }

    pub fn failure(self, message: &str) {
        self.show(Tone::Warning, message, Duration::from_secs(12));
    }

    fn show(self, tone: Tone, message: &str, lifetime: Duration) {
        let id = self.last_id.get_value() + 1;
        self.last_id.set_value(id);
        self.shown.update(|shown| {
            if shown.len() == MOST_SHOWN {
                shown.remove(0);
            }
            let message = message.to_owned();
            shown.push(Toast { id, tone, message });
        });
        set_timeout(move || self.dismiss(id), lifetime);
    }

    fn dismiss(self, id: u32) {
        self.shown
            .try_update(|shown| shown.retain(|toast| toast.id != id));
    }
}

#[component]
pub fn ToastList() -> impl IntoView {
    let toasts: Toasts = shared();
    let toast = move |Toast { id, tone, message }| {
        let icon = if tone == Tone::Good {
            LuCircleCheck
        } else {
            LuCircleAlert
        };
        view! {
            <div class="toast" data-tone=tone.name()>
                <Icon icon />
                <p>{message}</p>
                <IconButton label="Dismiss" icon=LuX on_press=move |()| toasts.dismiss(id) />
            </div>
        }
        .into_any()
    };
    view! {
        <section class="toasts" aria-label="Notifications" aria-live="polite">
            {keyed(move || toasts.shown.get(), |toast| toast.id.to_string(), toast)}
        </section>
    }
    .into_any()
}
