//! Draws the sign-in page: the people to pick from, and any things to try.

use axum::response::Html;
use html_escape::encode_safe;
use serde_json::Value;

use crate::sample::FIXED_PEOPLE;
use crate::users::primary_email;
use crate::{FakeClerk, Guide, Task};

const TEMPLATE: &str = include_str!("../../assets/sign-in.html");

impl FakeClerk {
    /// Has the sign-in page show this, in place of the four fixed people.
    pub fn set_guide(&self, guide: Guide) {
        self.0.browsers.lock().guide = Some(guide);
    }
}

pub fn render(clerk: &FakeClerk, notice: &str) -> Html<String> {
    let guide = clerk.0.browsers.lock().guide.clone();
    let people: String = match &guide {
        Some(guide) => (guide.people.iter())
            .filter_map(|(id, about)| person(clerk, id, Some(about)))
            .collect(),
        None => (FIXED_PEOPLE.iter())
            .filter_map(|fixed| person(clerk, fixed.id, None))
            .collect(),
    };
    let tasks = guide.map(|guide| tasks(clerk, &guide)).unwrap_or_default();
    Html(
        TEMPLATE
            .replace("<!-- notice -->", notice)
            .replace("<!-- tasks -->", &tasks)
            .replace("<!-- people -->", &people),
    )
}

fn person(clerk: &FakeClerk, id: &str, about: Option<&str>) -> Option<String> {
    let user = clerk.user(id)?;
    let names = ["first_name", "last_name"].map(|field| user[field].as_str().unwrap_or_default());
    let initials: String = names
        .iter()
        .filter_map(|name| name.chars().next())
        .collect();
    let email = primary_email(&user).unwrap_or("no email");
    let about = match (obstacle(&user), about) {
        (None, Some(about)) => about.to_owned(),
        (obstacle, _) => format!("{email} · {}", obstacle.unwrap_or(standing(&user, email))),
    };
    Some(format!(
        r#"<button name="user_id" value="{id}" aria-labelledby="{id}-name" aria-describedby="{id}-about">
  <span class="avatar" aria-hidden="true">{initials}</span>
  <span><strong id="{id}-name">{name}</strong><small id="{id}-about">{about}</small></span>
</button>"#,
        id = encode_safe(id),
        initials = encode_safe(&initials),
        name = encode_safe(&names.join(" ")),
        about = encode_safe(&about),
    ))
}

fn obstacle(user: &Value) -> Option<&'static str> {
    if user["banned"] == true {
        return Some("Banned: cannot sign in");
    }
    (user["locked"] == true).then_some("Locked: cannot sign in")
}

fn standing(user: &Value, email: &str) -> &'static str {
    let has_flag = user["private_metadata"]["staffDashboardAccess"] == true;
    match (email.ends_with("@do.dev"), has_flag) {
        (true, true) => "Staff: gets in",
        (true, false) => "Colleague without access: sees a 404",
        (false, _) => "Customer: sees a 404",
    }
}

fn tasks(clerk: &FakeClerk, guide: &Guide) -> String {
    let items = guide.tasks.iter().filter_map(|one| task(clerk, one));
    format!(
        r#"<section><h2>Or try a ticket</h2><p>{}</p><ol>{}</ol></section>"#,
        encode_safe(&guide.hint),
        String::from_iter(items)
    )
}

fn task(clerk: &FakeClerk, task: &Task) -> Option<String> {
    let user = clerk.user(&task.user_id)?;
    let query = form_urlencoded::Serializer::new(String::new())
        .append_pair("redirect_url", &task.url)
        .finish();
    Some(format!(
        r#"<li><span><strong>{title}</strong><small>{steps}</small></span>
  <form method="post" action="?{query}"><button name="user_id" value="{id}">Try as {name}</button></form>
</li>"#,
        title = encode_safe(&task.title),
        steps = encode_safe(&task.steps),
        id = encode_safe(&task.user_id),
        name = encode_safe(user["first_name"].as_str().unwrap_or_default()),
    ))
}
