use leptos::prelude::*;

use super::{Tone, badge, two_lines, typed};
use crate::ui::{format, paths};
use staffroom_model::{Person, UserRow};

/// The picture covers the initials, which show when there is none or it fails to load.
pub fn avatar(person: &Person) -> AnyView {
    let hue = person
        .id
        .bytes()
        .fold(0, |hue, byte| (hue * 31 + u32::from(byte)) % 360);
    let picture = person.image_url.clone().map(|url| {
        view! { <img src=url alt="" loading="lazy" referrerpolicy="no-referrer" /> }
    });
    view! {
        <span
            class="avatar"
            style=format!("--hue:{hue}")
            data-initials=format::initials(person.label())
            aria-hidden="true"
        >
            {picture}
        </span>
    }
    .into_any()
}

/// Avatar and name, linked to the user's or the organisation's page.
pub fn person_link(person: &Person, second_line: Option<AnyView>) -> AnyView {
    let name =
        view! { <a href=paths::user_or_organization(&person.id)>{typed(person.label())}</a> };
    beside_avatar(person, two_lines(name.into_any(), second_line))
}

/// A [`person_link`] with the email beneath. It is drawn again only if the person changes, so
/// it keeps the focus while the rest of its row is refreshed.
#[component]
pub fn PersonLink(person: impl Fn() -> Option<Person> + Send + Sync + 'static) -> impl IntoView {
    let person = Memo::new(move |_| person());
    move || {
        let person = person.get()?;
        Some(person_link(&person, email_line(&person)))
    }
}

pub fn person_summary(person: &Person) -> AnyView {
    beside_avatar(person, two_lines(typed(person.label()), email_line(person)))
}

/// The email, unless it already serves as the name.
pub fn email_line(person: &Person) -> Option<AnyView> {
    person.name.as_ref().and(person.email.as_ref()).map(typed)
}

fn beside_avatar(person: &Person, text: AnyView) -> AnyView {
    view! { <span class="person">{avatar(person)} {text}</span> }.into_any()
}

pub fn status_badges(user: &UserRow) -> AnyView {
    let badges = [
        (!user.banned && !user.locked, Tone::Good, "Active"),
        (user.banned, Tone::Warning, "Banned"),
        (user.locked, Tone::Warning, "Locked"),
        (user.staff, Tone::Accent, "Staff"),
        (user.unverified, Tone::Neutral, "Unverified"),
    ];
    let badges = badges
        .into_iter()
        .filter(|(applies, ..)| *applies)
        .map(|(_, tone, label)| badge(tone, label));
    view! { <span class="badges">{badges.collect_view()}</span> }.into_any()
}

pub fn tag_link(tag: &str) -> AnyView {
    let href = paths::with_query(paths::USERS, &[("tag", tag)]);
    view! {
        <a class="tag" href=href>
            {typed(tag)}
        </a>
    }
    .into_any()
}
