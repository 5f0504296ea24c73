use super::*;
use crate::support::process::Server;

/// The actions of the entries that showed a user, oldest first.
async fn showings(site: &Site, user_id: &str, more: &[(&str, &str)]) -> Vec<String> {
    let query = [&[("seen", user_id), ("actor", BEN)], more].concat();
    let log = site.ada().ok("get_audit_log", &query).await;
    column(items(&log["entries"]["rows"]), "/action")
        .into_iter()
        .rev()
        .collect()
}

#[tokio::test]
async fn every_answer_that_holds_a_users_address_is_in_an_entry_that_names_them() {
    let site = Site::with(surface::setup()).await;
    let functions = site.functions().await;
    let mut emails = Vec::new();
    for user in site.clerk.users() {
        let email = user["email_addresses"][0]["email_address"]
            .as_str()
            .unwrap_or("@do.dev");
        if !email.ends_with("@do.dev") {
            emails.push((user["id"].clone(), email.to_owned()));
        }
    }
    let mut showings = 0;
    let mut check = async |what: &str, reply: Reply| {
        let mut entries = site.entries().await;
        entries.retain(|entry| entry["request_id"] == reply.header("x-request-id"));
        for (id, _) in emails
            .iter()
            .filter(|(_, email)| reply.body.contains(email))
        {
            let names = |entry: &Value| {
                entry["target_id"] == *id
                    || entry["details"]["shown"]
                        .as_array()
                        .is_some_and(|ids| ids.contains(id))
            };
            assert!(entries.iter().any(names), "{what} showed {id}");
            showings += 1;
        }
    };
    for page in surface::pages() {
        check(&page, site.ada().get(&page).await).await;
    }
    for Function {
        name, arguments, ..
    } in functions
    {
        check(name, site.ada().call(name, &arguments).await).await;
    }
    assert!(showings > 50, "{showings}");
}

#[tokio::test]
async fn lists_searches_previews_exports_and_the_log_itself_all_count() {
    let site = Site::start().await;
    let ben = site.signed_in(BEN);
    ben.ok("list_users", &[("q", "ada@do.dev")]).await;
    ben.ok("list_users", &[("q", "dan@example.com")]).await;
    assert_eq!(site.last_entry().await["details"]["shown"], json!([DAN]));
    assert_eq!(site.entries_of("list_users").await.len(), 2);
    ben.ok("get_user_profile", &[("user_id", DAN)]).await;
    ben.ok("preview_bulk", &[("action", "ban"), ("list", DAN)])
        .await;
    ben.ok("get_bulk", &[("id", "1")]).await;
    assert_eq!(ben.get("/staff/users.csv").await.status, 200);
    ben.ok("export_user", &[("user_id", DAN)]).await;
    ben.ok("list_audit_log", &[("target", DAN)]).await;
    // These show nothing of him.
    ben.ok("add_tag", &[("user_id", DAN), ("tag", "vip")]).await;
    ben.ok("list_seen", &[("user_id", DAN)]).await;
    assert_eq!(
        ben.call("list_notes", &[("user_id", DAN), ("after", "?")])
            .await
            .status,
        400
    );

    let all = [
        "list_users",
        "view_user",
        "view_bulk",
        "list_exported_rows",
        "export_user",
        "view_audit_log",
    ];
    for is_indexed in [false, true] {
        assert_eq!(site.count("audit_seen").await > 0, is_indexed);
        assert_eq!(showings(&site, DAN, &[]).await, all);
        assert_eq!(
            showings(&site, "Dan <DAN@example.com>", &[("reads", "refused")]).await,
            all
        );
        assert_eq!(
            showings(&site, DAN, &[("action", "view_bulk")]).await,
            ["view_bulk"]
        );
        assert_eq!(
            showings(&site, DAN, &[("q", "export_users")]).await,
            ["list_exported_rows"]
        );
        for _ in 0..50 {
            site.ada().ok("get_settings", NO_ARGUMENTS).await;
        }
        eventually("the index is filled", async || {
            site.count("audit_seen").await > 0
        })
        .await;
    }

    let printed = site.run(&["audit", "seen", DAN]).await;
    let bens = printed
        .stdout
        .lines()
        .filter(|line| line.contains("\tben@do.dev\t"));
    assert_eq!(bens.count(), all.len(), "{}", printed.text);
    assert!(!printed.text.contains("only page views"));
    assert_eq!(
        site.entries_of("list_seen").await.pop().unwrap()["actor_id"],
        "operator"
    );
    assert!(!site.run(&["audit", "seen", "dan"]).await.success);
    assert!(site.run(&["audit", "verify"]).await.success);
}

#[tokio::test]
async fn paging_meets_each_showing_once() {
    let site = Site::start().await;
    let ben = site.signed_in(BEN);
    for _ in 0..35 {
        ben.ok("list_users", NO_ARGUMENTS).await;
        ben.ok("get_user", &[("user_id", DAN)]).await;
    }
    let first = ben.ok("list_seen", &[("user_id", DAN)]).await["page"].take();
    let after = ("after", first["next"].as_str().unwrap());
    let second = ben.ok("list_seen", &[("user_id", DAN), after]).await["page"].take();
    let rows = [items(&first["rows"]), items(&second["rows"])].concat();
    assert_eq!(
        column(&rows, "/place"),
        ["Viewed user", "Listed users"].repeat(35)
    );
}

#[tokio::test]
async fn a_list_is_withheld_if_its_entry_cannot_be_written() {
    let site = Site::start().await;
    site.database.set_audit_failing(&site.app.db, true).await;
    let reply = site.ada().call("list_users", NO_ARGUMENTS).await;
    assert!(
        reply.status == 503 && !reply.body.contains(DAN),
        "{reply:?}"
    );
}

#[tokio::test]
async fn erasing_one_person_keeps_the_record_of_who_else_was_shown() {
    let site = Site::start().await;
    let ben = site.signed_in(BEN);
    ben.ok("list_users", &[("q", "dan@example.com cleo@do.dev")])
        .await;
    ben.ok("list_users", NO_ARGUMENTS).await;
    assert!(
        site.run(&["audit", "erase", "--user", DAN, "--no-rewrite"])
            .await
            .success
    );
    let erased: Vec<bool> = site
        .entries_of("list_users")
        .await
        .iter()
        .map(|entry| entry["details"].is_null())
        .collect();
    assert_eq!(erased, [true, false]);
    assert_eq!(showings(&site, CLEO, &[]).await, ["list_users"; 2]);
}

#[tokio::test]
async fn after_an_upgrade_the_answer_says_what_is_not_known_and_old_entries_raise_no_alerts() {
    let (clerk, database) = (stand_in(12).await, Database::create().await);
    let file = if database.is_postgres() {
        "schema-3.pgdump"
    } else {
        "schema-3.sqlite"
    };
    let fixtures = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
    database.restore(&fixtures.join(file)).await;
    let db = staffroom::db::Db::open(&database.url).await.unwrap();
    run_sql(&db, "DELETE FROM state WHERE name = 'clerk_instance'")
        .await
        .unwrap();
    let printed = process::output(&mut process::command(
        &clerk,
        &database,
        &["audit", "seen", DAN],
    ))
    .await;
    assert!(
        printed.success && printed.text.contains("only page views are known"),
        "{}",
        printed.text
    );

    let server = Server::start(&clerk, &database, &[]).await;
    let ada = server.signed_in(&clerk, ADA);
    for page in [
        format!("/staff/audit-logs?seen={DAN}"),
        format!("/staff/users/{DAN}?tab=seen"),
    ] {
        assert!(
            ada.get(&page)
                .await
                .body
                .contains("only page views are known"),
            "{page}"
        );
    }
    ada.ok("export_user", &[("user_id", DAN)]).await;
    let alerts = async || ada.ok("list_alerts", NO_ARGUMENTS).await["rows"].take();
    eventually("the export raises one", async || {
        alerts().await[0]["kind"] == "data.exported"
    })
    .await;
    assert!(!column(items(&alerts().await), "/kind").contains(&"access.granted".to_owned()));
}
