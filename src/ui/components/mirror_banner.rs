use icondata_lu::{LuRefreshCw, LuTriangleAlert};
use leptos::prelude::*;

use super::{Icon, link, reactive, time};
use crate::model::{MirrorStatus, SweepProgress};
use crate::ui::erase::Erase;
use crate::ui::{format, paths};

/// Says so when lists and figures cannot be trusted to be whole or current.
#[component]
pub fn MirrorBanner(mirror: Memo<MirrorStatus>) -> impl IntoView {
    reactive(move || match mirror.get() {
        mirror if mirror.stale => {
            let since = mirror.last_contact.map(|last| {
                view! {
                    " Last contact: "
                    {time(last)}
                    "."
                }
            });
            view! {
                <div class="banner" data-tone="warning" role="status">
                    <Icon icon=LuTriangleAlert />
                    <p>
                        "Syncing with Clerk is failing, so lists and figures may be out of date."
                        {since}
                    </p>
                    {link(paths::SETTINGS.to_owned(), "Details")}
                </div>
            }
            .erased()
        }
        mirror if !mirror.filled => view! {
            <div class="banner" data-tone="accent" role="status">
                <Icon icon=LuRefreshCw />
                <p>"Importing users from Clerk. Lists and figures are partial until that ends."</p>
                {mirror.sweep.map(sweep_progress)}
            </div>
        }
        .erased(),
        _ => ().erased(),
    })
}

pub fn sweep_progress(SweepProgress { done, total }: SweepProgress) -> AnyView {
    let total = total.max(done);
    view! {
        <span class="progress">
            <progress aria-label="Users read from Clerk" value=done max=total.max(1)></progress>
            {format!("{} of {}", format::count(done), format::count(total))}
        </span>
    }
    .erased()
}
