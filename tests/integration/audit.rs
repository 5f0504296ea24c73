//! The chain, its viewer, and "no entry, no action".

use futures::future::join_all;
use staffroom::audit::{self, Verdict};
use staffroom::clock::{Zone, now_ms};

use crate::support::*;

#[tokio::test]
async fn when_the_entry_cannot_be_written_nothing_is_shown_or_done() {
    let site = Site::with(surface::setup()).await;
    let functions = site.functions().await;
    let ada = site.ada();
    site.database.set_audit_failing(&site.app.db, true).await;
    site.clerk.clear_calls();
    for Function {
        name, arguments, ..
    } in functions
    {
        assert_eq!(
            ada.call(name, &arguments).await.verdict(),
            "503 DATABASE_UNAVAILABLE",
            "{name}"
        );
    }
    for page in [surface::pages(), surface::downloads()].concat() {
        let reply = ada.get(&page).await;
        assert!(
            reply.status == 503
                && !reply.body.contains("@example.com")
                && !reply.body.contains("ben@do.dev"),
            "{page}"
        );
    }
    // Ben is checked on because he has requests open.
    let checks = [ADA, BEN].map(|id| format!("GET /v1/users/{id}"));
    assert!(
        site.clerk.calls().iter().all(|call| checks.contains(call)),
        "{:?}",
        site.clerk.calls()
    );
    for table in [
        "notes",
        "tags",
        "custom_data",
        "preferences",
        "open_intents",
    ] {
        assert_eq!(site.count(table).await, 0, "{table}");
    }
}

#[tokio::test]
async fn concurrent_entries_form_one_chain() {
    let site = Site::start().await;
    let ada = site.ada();
    let requests = (0..120).map(async |n| match n % 3 {
        0 => {
            ada.ok("add_note", &[("user_id", DAN), ("text", "Hi")])
                .await
        }
        _ => ada.ok("list_users", &[("q", "dan")]).await,
    });
    join_all(requests).await;
    assert!(matches!(
        audit::verify(&site.app.db).await.unwrap(),
        Verdict::Intact { entries: 120, .. }
    ));
}

#[tokio::test]
async fn tampering_is_caught_at_the_first_bad_entry() {
    let columns = [
        "action",
        "outcome",
        "code",
        "actor_id",
        "actor_email",
        "target_id",
        "ip",
        "user_agent",
        "request_id",
        "payload_hash",
        "prev_hash",
        "hash",
    ];
    let mut tamperings: Vec<(String, i64)> = columns
        .iter()
        .map(|column| {
            (
                format!("UPDATE audit_log SET {column} = 'x' WHERE seq = 2"),
                2,
            )
        })
        .collect();
    tamperings.extend(
        [
            ("UPDATE audit_log SET time = time + 1 WHERE seq = 2", 2),
            ("UPDATE audit_log SET intent_seq = NULL WHERE seq = 2", 2),
            ("UPDATE audit_log SET version = 0 WHERE seq = 2", 2),
            ("UPDATE audit_log SET seq = 9 WHERE seq = 2", 2),
            ("UPDATE audit_log SET seq = 0 WHERE seq = 3", 0),
            ("DELETE FROM audit_log WHERE seq = 1", 1),
            ("DELETE FROM audit_log WHERE seq = 4", 4),
            ("UPDATE audit_details SET reason = 'Other' WHERE seq = 3", 3),
            ("UPDATE audit_details SET details = '{}' WHERE seq = 3", 3),
            ("DELETE FROM audit_details WHERE seq = 3", 3),
        ]
        .map(|(statement, seq)| (statement.to_owned(), seq)),
    );
    let site = Site::start().await;
    let db = &site.app.db;
    site.ada().act("ban_user", DAN).await;
    site.ada().act("unban_user", DAN).await;
    site.database.drop_audit_triggers(db).await;
    for table in ["audit_log", "audit_details"] {
        run_sql(
            db,
            &format!("CREATE TABLE {table}_copy AS SELECT * FROM {table}"),
        )
        .await
        .unwrap();
    }
    for (statement, damaged) in tamperings {
        assert!(matches!(
            audit::verify(db).await.unwrap(),
            Verdict::Intact { entries: 4, .. }
        ));
        run_sql(db, &statement).await.unwrap();
        assert!(
            matches!(audit::verify(db).await.unwrap(), Verdict::Damaged { seq, .. } if seq == damaged),
            "{statement}"
        );
        for table in ["audit_log", "audit_details"] {
            run_sql(db, &format!("DELETE FROM {table}")).await.unwrap();
            run_sql(
                db,
                &format!("INSERT INTO {table} SELECT * FROM {table}_copy"),
            )
            .await
            .unwrap();
        }
    }
}

#[tokio::test]
async fn what_identifies_the_target_stays_out_of_the_chained_rows() {
    let site = Site::start().await;
    site.signed_in(DAN).get("/staff").await;
    site.ada().find(&[("q", "dan@example.com")]).await;
    site.ada()
        .call("get_user", &[("user_id", "dan@example.com")])
        .await;
    site.ada()
        .ok(
            "delete_user",
            &[
                ("user_id", DAN),
                ("reason", "dan@example.com asked"),
                ("confirm", DAN),
            ],
        )
        .await;
    let entries = site.entries().await;
    assert_eq!(entries.len(), 5);
    for mut entry in entries {
        assert!(entry.to_string().contains("dan@example.com"));
        (entry["reason"], entry["details"]) = (Value::Null, Value::Null);
        assert!(!entry.to_string().contains("dan@example.com"), "{entry}");
    }
}

#[tokio::test]
async fn a_flood_of_refusals_is_counted_not_listed() {
    let site = Site::start().await;
    let stranger = site.stranger();
    for _ in 0..10 {
        join_all((0..50).map(|_| stranger.get("/staff"))).await;
    }
    let entries = site.entries().await;
    let counted: u64 = entries
        .iter()
        .map(|entry| entry["details"]["count"].as_u64().unwrap_or(1))
        .sum();
    assert!(
        counted == 500 && entries.len() < 30,
        "{counted} in {}",
        entries.len()
    );
}

#[tokio::test]
async fn the_viewer_filters_and_shows_a_write_as_one_row() {
    let site = Site::start().await;
    let (ada, ben) = (site.ada(), site.signed_in(BEN));
    ada.act("ban_user", DAN).await;
    ben.act("ban_user", CLEO).await;
    ben.act("ban_user", ADA).await;
    let targets = async |filters: &[(&str, &str)]| {
        let log = ada
            .ok(
                "list_audit_log",
                &[filters, &[("action", "ban_user")]].concat(),
            )
            .await;
        column(log["rows"].as_array().unwrap(), "/target/id")
    };
    assert_eq!(targets(&[]).await, [ADA, CLEO, DAN]);
    assert_eq!(targets(&[("actor", "Ben@do.dev")]).await, [ADA, CLEO]);
    assert_eq!(targets(&[("actor", ADA)]).await, [DAN]);
    assert_eq!(targets(&[("target", "DAN@example.com")]).await, [DAN]);
    assert_eq!(targets(&[("outcome", "denied")]).await, [ADA]);
    assert!(targets(&[("outcome", "intent")]).await.is_empty());

    // These zones are 25 hours apart, so they never agree on the day.
    let today = |zone| Zone::named(zone).unwrap().day_of(now_ms()).to_string();
    ada.ok(
        "update_preferences",
        &[
            ("theme", "system"),
            ("time_zone", "Pacific/Kiritimati"),
            ("page_size", "25"),
        ],
    )
    .await;
    let (own_day, earlier_day) = (today("Pacific/Kiritimati"), today("Pacific/Pago_Pago"));
    assert_eq!(
        targets(&[("from", &own_day), ("to", &own_day)]).await.len(),
        3
    );
    assert!(targets(&[("to", &earlier_day)]).await.is_empty());
    assert_eq!(
        targets(&[("from", "0000-01-01"), ("to", "9999-12-31")])
            .await
            .len(),
        3
    );
    for bad in [("from", "yesterday"), ("action", "nope"), ("after", "x")] {
        assert_eq!(
            ada.call("list_audit_log", &[bad]).await.verdict(),
            "400 INVALID_INPUT"
        );
    }
}

#[tokio::test]
async fn paging_the_log_is_steady_while_it_grows() {
    let site = Site::start().await;
    let ada = site.ada();
    for _ in 0..60 {
        ada.ok("get_team", NO_ARGUMENTS).await;
    }
    let seqs = |page: &Value| {
        page["rows"]
            .as_array()
            .unwrap()
            .iter()
            .map(|row| row["seq"].as_i64().unwrap())
            .collect::<Vec<_>>()
    };
    let first = ada.ok("list_audit_log", NO_ARGUMENTS).await;
    let second = ada
        .ok(
            "list_audit_log",
            &[("after", first["next"].as_str().unwrap())],
        )
        .await;
    assert_eq!(
        [seqs(&first), seqs(&second)].concat(),
        (1..=60).rev().collect::<Vec<_>>()
    );
    let back = ada
        .ok(
            "list_audit_log",
            &[("before", second["previous"].as_str().unwrap())],
        )
        .await;
    assert_eq!(seqs(&back), seqs(&first));
}

#[tokio::test]
async fn a_refusal_during_an_outage_is_recorded_afterwards() {
    let site = Site::start().await;
    site.database.set_audit_failing(&site.app.db, true).await;
    site.stranger().get("/staff").await;
    assert!(site.entries().await.is_empty());
    site.database.set_audit_failing(&site.app.db, false).await;
    assert_eq!(column(&site.entries().await, "/code"), ["NO_AUTH"]);
}

#[tokio::test]
async fn every_dead_end_that_staff_meet_is_recorded() {
    let site = Site::start().await;
    let paths = ["/staff/nope", "/staff/pkg/nope", "/staff/api/ban_user"];
    for path in paths {
        assert_eq!(site.ada().get(path).await.status, 404);
    }
    assert_eq!(
        column(&site.entries_of("request_error").await, "/details/request"),
        paths
    );
}
