//! The policy as sequences: what happens when the actor, the target or the approver changes in between.

mod held;
mod matrix;
mod model;
mod preconditions;
mod record;
mod requests;
mod rising;

use staffroom::access::Caller as Operator;
use staffroom::app::App;
use staffroom::clock::Zone;
use staffroom::{http, team};

use crate::support::*;

const REASON: (&str, &str) = ("reason", "A test");

/// Everything is guarded, and a flag set at Clerk makes a viewer. Ada and Ben are admins.
async fn strict_site() -> Site {
    let site = Site::with(Setup {
        users: 4,
        settings: vec![
            ("STAFFROOM_TWO_PERSON", "delete,grant,bulk_ban,export"),
            ("STAFFROOM_DEFAULT_ROLE", "viewer"),
        ],
        ..Setup::default()
    })
    .await;
    site.sql(&format!(
        "INSERT INTO staff_terms VALUES ('{ADA}', 'admin', NULL), ('{BEN}', 'admin', NULL)"
    ))
    .await;
    site
}

/// `None` for someone who is not admitted.
async fn role_of(site: &Site, id: &str) -> Option<String> {
    let reply = site.signed_in(id).call("get_shell", NO_ARGUMENTS).await;
    assert!([200, 404].contains(&reply.status), "{}", reply.body);
    (reply.status == 200).then(|| reply.json()["role"].as_str().unwrap().to_owned())
}

async fn set_flag_at_clerk(site: &Site, id: &str, flagged: bool) {
    let fields = json!({"private_metadata": {"staffDashboardAccess": flagged}});
    site.announced(|clerk| clerk.update_user(id, fields)).await;
}

fn is_flagged(site: &Site, id: &str) -> bool {
    site.at_clerk(id)["private_metadata"]["staffDashboardAccess"] == true
}

/// As the operator, whom the two-person rule does not bind.
async fn grant(site: &Site, id: &str, role: &str, until: &str) -> bool {
    let term = team::read_term(role, until, &Zone::UTC);
    team::grant_term(&Operator::operator(&site.app), id, "A test", term)
        .await
        .is_ok()
}

async fn change_role(site: &Site, id: &str, role: &str) -> bool {
    let term = team::NewTerm::read(role, "", &Zone::UTC);
    team::change_term(&Operator::operator(&site.app), id, "A test", term, true)
        .await
        .is_ok()
}

async fn revoke(site: &Site, id: &str) -> bool {
    team::revoke(&Operator::operator(&site.app), id, "A test")
        .await
        .is_ok()
}

/// Moves the end of their access, if it has one, into the past.
async fn end_access(site: &Site, id: &str) {
    site.sql(&format!(
        "UPDATE staff_terms SET expires_at = 1 WHERE user_id = '{id}' AND expires_at IS NOT NULL"
    ))
    .await;
    site.sql(&format!(
        "UPDATE jobs SET run_at = 1 WHERE kind = 'end_access' AND subject = '{id}'"
    ))
    .await;
}

async fn state_of_request(site: &Site, id: i64) -> String {
    let select = staffroom::sql!("SELECT state FROM requests WHERE id = ?", id);
    site.app.db.one(select).await.unwrap().text().unwrap()
}

async fn request_becomes(site: &Site, id: i64, state: &str) {
    eventually(state, async || state_of_request(site, id).await == state).await;
}

/// Approves, rejects or withdraws, and returns the verdict.
async fn decide(site: &Site, by: &str, function: &str, id: i64) -> String {
    let id = id.to_string();
    site.signed_in(by)
        .call(function, &[("id", &id), REASON])
        .await
        .verdict()
}

/// Replaces the server by a new one on the site's database.
async fn restart(site: &mut Site, runs_jobs: bool) {
    site.app.shutdown.cancel();
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    site.url = format!("http://{}", listener.local_addr().unwrap());
    let mut config = site.app.config.clone();
    config.origin = site.url.clone();
    config.database_url = site.database.url.clone();
    site.app = App::open(config).await.unwrap();
    http::start_background_work(&site.app);
    site.app.spawn(staffroom::access::keep_settling);
    if runs_jobs {
        site.app.spawn(staffroom::runner::keep_running);
    }
    tokio::spawn(http::serve(
        site.app.clone(),
        http::router(&site.app),
        listener,
    ));
}
