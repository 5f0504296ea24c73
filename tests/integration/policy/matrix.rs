//! Every function that takes a user or an address, tried by every role on every kind of target.
//!
//! The answers are kept in `permissions.txt`. After a deliberate change, run this with
//! `UPDATE_EXPECT=1` and read the difference.

use std::fmt::Write;

use futures::future::join_all;

use super::*;

const TARGETS: [&str; 9] = [
    "customer",
    "banned",
    "locked",
    "colleague",
    "oneself",
    "staff",
    "banned-staff",
    "locked-staff",
    "pending-deletion",
];

/// A new user in this state. A colleague has a staff address, but no flag.
async fn target(site: &Site, kind: &str, actor: &str) -> String {
    if kind == "oneself" {
        return actor.to_owned();
    }
    let is_staff = kind.ends_with("staff");
    let domain = if is_staff || kind == "colleague" {
        "do.dev"
    } else {
        "example.com"
    };
    let id = site
        .add_user(json!({
            "email": format!("sample{}@{domain}", fastrand::u64(..)),
            "private_metadata": {"staffDashboardAccess": is_staff},
            "banned": kind.starts_with("banned"),
            "locked": kind.starts_with("locked"),
            "unsafe_metadata": {},
            "has_image": true,
            "image_url": PICTURE,
            "phone_numbers": [identifier(&format!("idn_{}", fastrand::u64(..)), surface::SPARE_NUMBER, false)],
        }))
        .await;
    if kind == "pending-deletion" {
        let operator = Operator::operator(&site.app);
        staffroom::users::schedule_deletion(&operator, &id, "A test", &id, 7)
            .await
            .unwrap();
    }
    id
}

#[tokio::test]
async fn every_action_by_role_and_by_the_targets_state() {
    let site = Site::with(surface::setup()).await;
    let mut functions = site.functions().await;
    functions.retain(|function| {
        function
            .arguments
            .iter()
            .any(|(name, _)| ["user_id", "email", "identifier"].contains(name))
    });
    functions.sort_by_key(|function| function.name);
    functions.dedup_by_key(|function| function.name);
    let no_limit = json!({"max_allowed_memberships": 0});
    site.clerk_api("PATCH", &format!("/organizations/{BAKERY}"), no_limit)
        .await;

    let line = |cells: &[&str]| {
        let cells: Vec<String> = cells.iter().map(|cell| format!("{cell:17}")).collect();
        cells.concat().trim_end().to_owned()
    };
    let mut table = line(&[&[""], &TARGETS[..]].concat()) + "\n";
    for Function {
        name, arguments, ..
    } in functions
    {
        writeln!(table, "{name}").unwrap();
        for role in ["viewer", "support", "admin"] {
            let actor = site.add_member(&format!("{role}.{name}"), role).await;
            let targets = join_all(TARGETS.map(|kind| Box::pin(target(&site, kind, &actor)))).await;
            let mut cells = vec![format!("  {role}")];
            for id in &targets {
                let takes_note = arguments.iter().any(|(name, _)| *name == "note_id");
                let note_id = if takes_note {
                    site.ada().add_note(id, "By another admin").await
                } else {
                    String::new()
                };
                if ["change_organization_role", "remove_organization_member"].contains(&name) {
                    let membership = json!({"user_id": id, "role": "org:member"});
                    site.clerk_api(
                        "POST",
                        &format!("/organizations/{BAKERY}/memberships"),
                        membership,
                    )
                    .await;
                }
                let user = site.at_clerk(id);
                let email = user["email_addresses"][0]["email_address"]
                    .as_str()
                    .unwrap();
                let aimed = |&(name, value): &(&'static str, &'static str)| match name {
                    "user_id" | "confirm" => (name, id.as_str()),
                    "email" | "identifier" => (name, email),
                    "note_id" => (name, note_id.as_str()),
                    _ => (name, value),
                };
                let arguments: Vec<_> = arguments.iter().map(aimed).collect();
                let verdict = site
                    .signed_in(&actor)
                    .call(name, &arguments)
                    .await
                    .verdict();
                cells.push(verdict.rsplit(' ').next().unwrap().replace("200", "yes"));
            }
            writeln!(
                table,
                "{}",
                line(&cells.iter().map(String::as_str).collect::<Vec<_>>())
            )
            .unwrap();
        }
    }
    expect_test::expect_file!["permissions.txt"].assert_eq(&table);
}
