//! The security checklist, one test a line. `docs/security.md` lists them.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use axum::Extension;
use axum::extract::Request;
use axum::middleware::{from_fn_with_state, map_request};
use axum::routing::get;
use fake_clerk::PRIVATE_MARKER;
use leptos::prelude::{ElementChild, provide_context};
use leptos::view;
use staffroom::access::Visit;
use staffroom::app::App;
use staffroom::clock::now_ms;
use staffroom::http;
use staffroom::model::Shell;

use crate::support::process::Server;
use crate::support::*;

async fn assert_refused(site: &Site, caller: &Caller, code: &str) {
    assert_eq!(
        caller.get("/staff/users").await,
        caller.get("/nowhere").await
    );
    let entry = site.last_entry().await;
    assert_eq!(
        (&entry["action"], &entry["code"]),
        (&json!("access_denied"), &json!(code))
    );
}

async fn without_gate() -> Site {
    let router = |app: &_| http::with_edge(app, http::routes(app));
    Site::with(Setup {
        router,
        ..Setup::default()
    })
    .await
}

#[tokio::test]
async fn unauthenticated_user_is_blocked() {
    let site = Site::start().await;
    assert_refused(&site, &site.stranger(), "NO_AUTH").await;
}

#[tokio::test]
async fn user_of_another_domain_is_blocked() {
    let site = Site::start().await;
    let id = site.add_user(flagged("eve@example.com")).await;
    assert_refused(&site, &site.signed_in(&id), "INVALID_DOMAIN").await;
}

#[tokio::test]
async fn staff_domain_without_the_flag_is_blocked() {
    let site = Site::start().await;
    assert_refused(&site, &site.signed_in(CLEO), "NO_STAFF_ACCESS").await;
}

#[tokio::test]
async fn only_authorized_users_get_in() {
    let site = Site::with_users(8).await;
    let mut admitted = Vec::new();
    for id in column(&site.clerk.users(), "/id") {
        if site.signed_in(&id).get("/staff").await.status == 200 {
            admitted.push(id);
        }
    }
    admitted.sort();
    assert_eq!(admitted, [ADA, BEN]);
}

#[tokio::test]
async fn gate_blocks_before_any_route_runs() {
    static REACHED: AtomicUsize = AtomicUsize::new(0);
    let router = |app: &std::sync::Arc<_>| {
        let count = map_request(async |request: axum::extract::Request| {
            REACHED.fetch_add(1, Ordering::SeqCst);
            request
        });
        let gate = from_fn_with_state(std::sync::Arc::clone(app), http::gate::layer);
        http::with_edge(app, http::routes(app).layer(count).layer(gate))
    };
    let site = Site::with(Setup {
        router,
        ..Setup::default()
    })
    .await;
    site.signed_in(CLEO).get("/staff").await;
    assert_eq!(REACHED.load(Ordering::SeqCst), 0);
    site.ada().get("/staff").await;
    assert_eq!(REACHED.load(Ordering::SeqCst), 1);
}

#[tokio::test]
async fn layout_checks_on_the_server() {
    // Neither the gate nor the page's handler checks here, and Ada's frame is ready for anyone.
    static SHELL: OnceLock<Shell> = OnceLock::new();
    let router = |app: &Arc<App>| {
        let shared = app.clone();
        let render = move |Extension(visit): Extension<Arc<Visit>>, request: Request| {
            let context = (shared.clone(), visit);
            let provide = move || {
                provide_context(context.clone());
                provide_context(SHELL.get().unwrap().clone());
            };
            let document =
                || view! { <html><head></head><body><staffroom::ui::App /></body></html> };
            leptos_axum::render_app_async_with_context(provide, document)(request)
        };
        let unguarded = axum::Router::new().route("/staff/users", get(render));
        http::with_edge(app, unguarded.merge(http::routes(app)))
    };
    let site = Site::with(Setup {
        router,
        ..Setup::default()
    })
    .await;
    let shell = site.ada().ok("get_shell", NO_ARGUMENTS).await;
    SHELL.set(serde_json::from_value(shell).unwrap()).unwrap();
    for (visitor, is_staff) in [(ADA, true), (CLEO, false)] {
        let page = site.signed_in(visitor).get("/staff/users").await;
        assert_eq!(page.status == 200, is_staff);
        for part in ["<nav", "ada@do.dev", "dan@example.com"] {
            assert_eq!(page.body.contains(part), is_staff, "{part}");
        }
    }

    let site = without_gate().await;
    assert_refused(&site, &site.signed_in(CLEO), "NO_STAFF_ACCESS").await;
    assert_eq!(site.ada().get("/staff/users").await.status, 200);
}

#[tokio::test]
async fn server_functions_reject_the_unauthorized() {
    let site = without_gate().await;
    assert_eq!(site.signed_in(CLEO).act("ban_user", DAN).await, "404");
    assert_eq!(site.at_clerk(DAN)["banned"], false);
    assert_eq!(site.ada().act("ban_user", DAN).await, "200");
}

#[tokio::test]
async fn losing_access_mid_session_blocks_the_next_request() {
    let site = Site::start().await;
    let ben = site.signed_in(BEN);
    assert!(ben.is_admitted().await);
    assert_eq!(site.ada().act("revoke_staff_access", BEN).await, "200");
    assert_refused(&site, &ben, "REVOKED").await;
}

#[tokio::test]
async fn email_domain_change_denies_at_once() {
    let site = Site::start().await;
    let ben = site.signed_in(BEN);
    assert!(ben.is_admitted().await);
    site.announced(|clerk| clerk.update_user(BEN, json!({"email": "ben@example.com"})))
        .await;
    assert_refused(&site, &ben, "INVALID_DOMAIN").await;
}

#[tokio::test]
async fn changing_ones_own_access_is_rejected() {
    let site = Site::start().await;
    let before = site.at_clerk(ADA);
    for name in [
        "grant_staff_access",
        "revoke_staff_access",
        "ban_user",
        "unban_user",
        "delete_user",
    ] {
        assert_eq!(site.ada().act(name, ADA).await, "403 SELF_ACTION", "{name}");
    }
    let by_email = site
        .ada()
        .call(
            "add_staff_member",
            &[("email", "ADA@do.dev"), ("reason", "Me")],
        )
        .await;
    assert_eq!(by_email.verdict(), "403 SELF_ACTION");
    assert_eq!(site.at_clerk(ADA), before);
}

#[tokio::test]
async fn expired_token_forces_reauthentication() {
    let site = Site::start().await;
    let lapsed = site.bearing(site.clerk.token_with(
        ADA,
        json!({"exp": now_ms() / 1000 - 6}),
        json!({}),
    ));
    assert_eq!(lapsed.act("ban_user", DAN).await, "404");
    let page = Reply::to(
        lapsed
            .request("GET", "/staff")
            .header("sec-fetch-dest", "document"),
    )
    .await;
    assert_eq!(page.status, 307);
    assert!(
        page.header("location")
            .starts_with(&format!("{}/v1/client/handshake?", site.clerk.url()))
    );
}

#[tokio::test]
async fn invalid_user_id_gives_a_proper_error() {
    let site = Site::start().await;
    for id in [
        "user_unknown",
        "count",
        "../jwks",
        "user_a/ban",
        "user_a?x",
        "",
        "\0",
        "dan@example.com",
    ] {
        assert_eq!(
            site.ada().act("ban_user", id).await,
            "404 NOT_FOUND",
            "{id}"
        );
        for read in ["get_user", "list_memberships"] {
            assert_eq!(
                site.ada().call(read, &[("user_id", id)]).await.verdict(),
                "404 NOT_FOUND",
                "{read} {id}"
            );
        }
    }
    for id in ["user_unknown", "%3Cb%3E", "%00", "%ff"] {
        let page = site.ada().get(&format!("/staff/users/{id}")).await;
        assert!(
            page.status == 404 && page.body.contains("/staff/users"),
            "{id}: {}",
            page.status
        );
    }
    assert!(
        site.entries()
            .await
            .iter()
            .all(|entry| entry["target_id"].is_null() || entry["target_id"] == "user_unknown")
    );
}

#[tokio::test]
async fn all_staff_actions_are_logged() {
    let site = Site::with(surface::setup()).await;
    for Function {
        name, arguments, ..
    } in site.functions().await
    {
        site.ada().ok(name, &arguments).await;
    }
    let logged = column(&site.entries().await, "/action");
    let own_changes = staffroom_model::Action::CHANGES
        .iter()
        .map(|action| action.name());
    for action in own_changes
        .filter(|name| !name.starts_with("outside") && *name != "cancel_timer")
        .chain(["view_user", "list_users"])
    {
        assert!(logged.iter().any(|logged| logged == action), "{action}");
    }
}

#[tokio::test]
async fn failed_access_attempts_are_logged() {
    let site = Site::start().await;
    site.signed_in(DAN).get("/elsewhere").await;
    site.signed_in(DAN).get("/staff/team").await;
    let [entry] = &site.entries().await[..] else {
        panic!("one entry, for the staff path")
    };
    assert_eq!(
        [
            &entry["actor_id"],
            &entry["outcome"],
            &entry["ip"],
            &entry["details"]["request"]
        ],
        [DAN, "denied", "127.0.0.1", "GET /staff/team"]
    );
}

#[tokio::test]
async fn logs_are_immutable() {
    let site = Site::start().await;
    site.ada().act("ban_user", DAN).await;
    let before = site.entries().await;
    for table in ["audit_log", "audit_details"] {
        let wipe = if site.database.is_postgres() {
            format!("TRUNCATE {table}")
        } else {
            format!("INSERT OR REPLACE INTO {table} SELECT * FROM {table}")
        };
        for statement in [
            format!("UPDATE {table} SET seq = seq + 100"),
            format!("DELETE FROM {table}"),
            wipe,
        ] {
            let error = run_sql(&site.app.db, &statement).await.unwrap_err();
            assert!(
                error.to_string().contains("append-only"),
                "{statement}: {error}"
            );
        }
    }
    assert_eq!(site.entries().await, before);
}

#[tokio::test]
async fn entries_have_context_for_an_investigation() {
    let site = Site::start().await;
    let started = jiff::Timestamp::from_millisecond(now_ms()).unwrap();
    let reply = site
        .ada()
        .call("ban_user", &[("user_id", DAN), ("reason", "Spam")])
        .await;
    let [intent, outcome] = &site.entries().await[..] else {
        panic!("two entries")
    };
    let fields = [
        "action",
        "outcome",
        "actor_id",
        "actor_email",
        "target_id",
        "reason",
        "ip",
        "user_agent",
        "request_id",
    ];
    assert_eq!(
        fields.map(|field| &outcome[field]),
        [
            "ban_user",
            "success",
            ADA,
            "ada@do.dev",
            DAN,
            "Spam",
            "127.0.0.1",
            "Tests/1.0",
            reply.header("x-request-id")
        ]
    );
    assert_eq!(
        outcome["details"],
        json!({"before": {"banned": false}, "after": {"banned": true}})
    );
    assert_eq!(
        (&intent["outcome"], &intent["seq"]),
        (&json!("intent"), &outcome["intent_seq"])
    );
    assert!(
        outcome["time"]
            .as_str()
            .unwrap()
            .parse::<jiff::Timestamp>()
            .unwrap()
            >= started
    );
}

/// Runs the real binary with every log level on.
#[tokio::test]
async fn private_metadata_is_never_exposed() {
    let (clerk, database) = (stand_in(30).await, Database::create().await);
    assert!(
        clerk
            .user(DAN)
            .unwrap()
            .to_string()
            .contains(PRIVATE_MARKER)
    );
    let server = Server::start(
        &clerk,
        &database,
        &[("RUST_LOG", "trace"), surface::SETTINGS[0]],
    )
    .await;
    server.logs("sweep finished").await;
    clerk.send_webhooks_to(Some(format!("{}/webhooks/clerk", server.url)));
    clerk.create_user(json!({"email": "new@example.com"}));
    clerk.create_user(json!({"banned": PRIVATE_MARKER}));
    let ada = server.signed_in(&clerk, ADA);
    let functions = surface::prepare(&clerk, &ada, &server.signed_in(&clerk, BEN)).await;
    let mut seen = String::new();
    for page in surface::pages() {
        seen += &format!("{:?}", ada.get(&page).await);
    }
    for Function {
        name, arguments, ..
    } in functions
    {
        seen += &ada.ok(name, &arguments).await.to_string();
    }
    // The last function signed her out.
    let again = server.signed_in(&clerk, ADA);
    seen += &again.get("/staff/audit-logs").await.body;
    eventually("the webhook lands", async || {
        again.find(&[("q", "new@example.com")]).await.len() == 1
    })
    .await;
    let stored = database
        .contents(&staffroom::db::Db::open(&database.url).await.unwrap())
        .await;
    let log = server.log();
    assert!(
        seen.contains("dan@example.com")
            && stored.contains("ada@do.dev")
            && log.contains("request{id=")
    );
    for (place, text) in [
        ("a response", &seen),
        ("the log", &log),
        ("the database", &stored),
    ] {
        for secret in [
            PRIVATE_MARKER,
            fake_clerk::TICKET_MARKER,
            &clerk.secret_key(),
            &clerk.webhook_secret(),
            ada.token.as_ref().unwrap(),
        ] {
            assert!(!text.contains(secret), "{secret} is in {place}");
        }
    }
}

#[tokio::test]
async fn errors_hold_no_sensitive_data() {
    let site = Site::start().await;
    let mut errors = Vec::new();
    for effect in [Effect::Status(401), Effect::Status(422), Effect::Html(502)] {
        site.clerk.add_fault(Fault::on(DAN, effect));
        errors.push(
            site.ada()
                .call("ban_user", &[("user_id", DAN), ("reason", "Spam")])
                .await,
        );
        site.clerk.clear_faults();
    }
    site.database.set_audit_failing(&site.app.db, true).await;
    errors.push(site.ada().call("get_user", &[("user_id", DAN)]).await);
    for error in errors {
        assert!(error.status >= 400);
        for detail in [
            DAN,
            "example.com",
            "sk_live",
            "127.0.0.1",
            "doctype",
            "audit_log",
            "broken",
        ] {
            assert!(
                !error.body.contains(detail),
                "{detail} is in {}",
                error.body
            );
        }
    }
}

#[tokio::test]
async fn dashboard_is_hidden_from_normal_users() {
    let site = Site::start().await;
    for caller in [site.stranger(), site.signed_in(DAN)] {
        for path in [
            "/",
            "/sign-in",
            "/healthz",
            "/readyz",
            "/webhooks/clerk",
            "/staff",
            "/staff/pkg/staffroom.wasm",
        ] {
            let everything = format!("{:?}", caller.get(path).await).to_lowercase();
            for hint in ["staff", "<script", "wasm", "leptos"] {
                assert!(!everything.contains(hint), "{path} mentions {hint}");
            }
        }
    }
}
