//! Random histories with faulty delivery must end with the mirror equal to Clerk.

use std::collections::BTreeMap;

use fastrand::Rng;
use staffroom::{mirror, sql};

use crate::support::*;

/// Compares with Clerk's raw records, not with our own reading of them.
pub async fn assert_converged(site: &Site) {
    let sorted = |mut emails: Vec<String>| {
        emails.sort();
        emails
    };
    let at_clerk = site.clerk.users().into_iter().map(|user| {
        let emails = sorted(column(
            user["email_addresses"].as_array().unwrap(),
            "/email_address",
        ));
        let flagged = user["private_metadata"]["staffDashboardAccess"] == true;
        let fields = [
            "first_name",
            "last_name",
            "banned",
            "public_metadata",
            "created_at",
            "last_active_at",
            "last_sign_in_at",
        ];
        (
            user["id"].as_str().unwrap().to_owned(),
            json!([fields.map(|field| &user[field]), emails, flagged]),
        )
    });
    let mirrored = mirror::profiles(&site.app.db, sql!("SELECT profile FROM users"))
        .await
        .unwrap();
    let mirrored = mirrored.into_iter().map(|user| {
        let emails = sorted(user.emails.into_iter().map(|email| email.value).collect());
        let fields = json!([
            user.first_name,
            user.last_name,
            user.banned,
            user.public_metadata,
            user.created_at,
            user.last_active_at,
            user.last_sign_in_at
        ]);
        (user.id, json!([fields, emails, user.flagged]))
    });
    let (at_clerk, mirrored): (BTreeMap<_, _>, BTreeMap<_, _>) =
        (at_clerk.collect(), mirrored.collect());
    assert_eq!(
        mirror::counts::total(&site.app.db).await.unwrap(),
        mirrored.len() as u64
    );
    for id in at_clerk.keys().chain(mirrored.keys()) {
        assert_eq!(mirrored.get(id), at_clerk.get(id), "{id}");
    }
}

async fn change_something(site: &Site, rng: &mut Rng, with_staff: bool) {
    let mut ids = column(&site.clerk.users(), "/id");
    ids.retain(|id| id != ADA);
    let id = rng.choice(ids).unwrap_or_default();
    let email = format!("shared{}@example.com", rng.u8(..3));
    let mut fields = match rng.u8(..9) {
        0 | 1 => return drop(site.clerk.create_user(json!({"email": email}))),
        2 => return site.clerk.delete_user(&id),
        3 if with_staff => {
            return drop(
                site.ada()
                    .act(if rng.bool() { "ban_user" } else { "unban_user" }, &id)
                    .await,
            );
        }
        3 | 4 => json!({"banned": rng.bool()}),
        5 => json!({"email": email}),
        6 => json!({"private_metadata": {"staffDashboardAccess": rng.bool()}}),
        7 => json!({"created_at": rng.i64(1..1_700_000_000_000)}),
        _ => {
            json!({"first_name": format!("Name {}", rng.u8(..3)), "public_metadata": {"n": rng.u8(..3)}})
        }
    };
    if rng.bool() {
        fields["updated_at"] = site.at_clerk(&id)["updated_at"].clone();
    }
    site.clerk.update_user(&id, fields);
}

/// Delivers late, repeated and out of order, while sweeps and polls run alongside.
async fn run_history(seed: u64, loses_webhooks: bool) -> Site {
    let rng = &mut Rng::with_seed(seed);
    let site = Site::with(Setup {
        users: 8,
        backfill: false,
        ..Setup::default()
    })
    .await;
    site.clerk.set_quirks(Quirks {
        writes_keep_updated_at: rng.bool(),
        webhook_timestamp_in_seconds: rng.bool(),
        ..Quirks::default()
    });
    site.clerk.hold_webhooks(true);
    let mut pending = Vec::new();
    let history = async {
        for _ in 0..50 {
            change_something(&site, rng, seed.is_multiple_of(2)).await;
            pending.extend(site.clerk.take_webhooks());
            while !pending.is_empty() && rng.u8(..5) < 2 {
                let webhook = pending.swap_remove(rng.usize(..pending.len()));
                if !loses_webhooks || rng.bool() {
                    assert_eq!(site.deliver(&webhook).await, 204);
                }
                pending.extend((rng.u8(..4) == 0).then_some(webhook));
            }
        }
    };
    tokio::join!(history, async {
        site.sweep().await;
        site.poll().await;
    });
    if loses_webhooks {
        site.sweep().await;
    }
    rng.shuffle(&mut pending);
    for webhook in pending {
        assert_eq!(site.deliver(&webhook).await, 204);
    }
    site
}

#[tokio::test]
async fn webhooks_alone_converge_in_any_order() {
    for seed in 0..8 {
        println!("seed {seed}");
        assert_converged(&run_history(seed, false).await).await;
    }
}

#[tokio::test]
async fn one_sweep_makes_up_for_lost_webhooks_and_late_ones_do_not_undo_it() {
    for seed in 100..108 {
        println!("seed {seed}");
        assert_converged(&run_history(seed, true).await).await;
    }
}
