//! Signing out, and the sessions that need a handshake or outlast a restart.

use staffroom::clock::now_ms;

use crate::support::process::Server;
use crate::support::*;

const FORM: &str = "/staff/sign-out?resume";

fn session_of(caller: &Caller) -> String {
    let claims = staffroom::clerk::tokens::unverified(caller.token.as_ref().unwrap()).unwrap();
    claims["sid"].as_str().unwrap().to_owned()
}

fn status_at_clerk(clerk: &FakeClerk, caller: &Caller) -> Value {
    let sessions = [clerk.sessions(ADA), clerk.sessions(BEN)].concat();
    let own = |session: &&Value| session["id"] == session_of(caller);
    sessions.iter().find(own).unwrap()["status"].clone()
}

async fn outcomes(site: &Site) -> Vec<String> {
    column(&site.entries_of("sign_out").await, "/outcome")
}

fn ada_with(site: &Site, claims: Value) -> Caller {
    site.bearing(site.clerk.token_with(ADA, claims, json!({})))
}

fn lapsed(site: &Site) -> Caller {
    let now = now_ms() / 1000;
    ada_with(
        site,
        json!({"exp": now - 30, "iat": now - 90, "nbf": now - 100}),
    )
}

async fn navigate(caller: &Caller, path: &str, site: &str) -> Reply {
    let request = caller
        .request("GET", path)
        .header("sec-fetch-dest", "document");
    Reply::to(request.header("sec-fetch-site", site)).await
}

#[tokio::test]
async fn signing_out_ends_that_session_alone_and_its_tokens_stay_out() {
    let site = Site::start().await;
    let replica = Server::start(&site.clerk, &site.database, &[]).await;
    let (ada, ben) = (site.ada(), site.signed_in(BEN));
    let later_token = ada_with(&site, json!({"jti": "another"}));
    let other_device = ada_with(&site, json!({"sid": "sess_laptop"}));
    let at_replica = Caller::new(&replica.url, ada.token.clone());
    assert!(at_replica.is_admitted().await);

    ada.ok("sign_out", &[("session_id", &session_of(&ben))])
        .await;

    assert_eq!(status_at_clerk(&site.clerk, &ada), "revoked");
    assert_eq!(status_at_clerk(&site.clerk, &ben), "active");
    assert_eq!(outcomes(&site).await, ["intent", "success"]);
    let nothing = site.stranger().get("/nowhere").await;
    for caller in [&ada, &later_token, &at_replica] {
        assert_eq!(caller.get("/staff").await, nothing);
        assert_eq!(caller.act("ban_user", DAN).await, "404");
    }
    for caller in [ben, other_device, site.ada()] {
        assert!(caller.is_admitted().await);
    }
}

#[tokio::test]
async fn a_sign_out_that_clerk_fails_is_a_failure_until_it_is_done() {
    let site = Site::start().await;
    let ada = site.ada();
    site.clerk
        .add_fault(Fault::on("/revoke", Effect::Status(500)));

    let reply = ada.call("sign_out", NO_ARGUMENTS).await;

    assert_eq!(reply.verdict(), "503 UNCONFIRMED");
    assert!(!ada.is_admitted().await);
    eventually("two more attempts", async || site.calls_to("/revoke") > 2).await;
    assert_eq!(outcomes(&site).await, ["intent", "failure"]);
    assert_eq!(status_at_clerk(&site.clerk, &ada), "active");

    site.clerk.clear_faults();
    assert_eq!(site.successes("sign_out", 1).await[0]["actor_id"], ADA);
    assert_eq!(outcomes(&site).await, ["intent", "failure", "success"]);
    assert_eq!(status_at_clerk(&site.clerk, &ada), "revoked");
}

#[tokio::test]
async fn a_sign_out_whose_reply_is_lost_is_checked() {
    let site = Site::start().await;
    site.clerk
        .add_fault(Fault::on("/revoke", Effect::LoseReply));
    site.ada().ok("sign_out", NO_ARGUMENTS).await;
    assert_eq!(outcomes(&site).await, ["intent", "success"]);
}

#[tokio::test]
async fn a_sign_out_cut_short_by_a_crash_is_finished() {
    let site = Site::start().await;
    let mut server = Server::start(&site.clerk, &site.database, &[]).await;
    let ada = server.signed_in(&site.clerk, ADA);
    site.clerk
        .add_fault(Fault::on("/revoke", Effect::Hang).times(1));
    tokio::select! {
        _ = ada.call("sign_out", NO_ARGUMENTS) => panic!("it should still be waiting"),
        () = eventually("the call", async || site.calls_to("/revoke") == 1) => {}
    }
    server.process.kill().await.unwrap();
    assert!(!site.bearing(ada.token.clone().unwrap()).is_admitted().await);

    site.sql("UPDATE sign_outs SET retry_at = 0").await;

    let success = &site.successes("sign_out", 1).await[0];
    assert_eq!(
        success["intent_seq"],
        site.entries_of("sign_out").await[0]["seq"]
    );
    assert_eq!(status_at_clerk(&site.clerk, &ada), "revoked");
}

#[tokio::test]
async fn the_form_signs_out_only_by_a_post_from_our_own_origin() {
    let site = Site::start().await;
    let ada = site.ada();
    assert!(ada.get("/staff").await.body.contains(FORM));
    assert!(
        ada.get("/staff/sign-out")
            .await
            .body
            .contains("<button>Sign out")
    );
    assert_eq!(
        site.last_entry().await["details"]["request"],
        "/staff/sign-out"
    );
    let foreign = ada
        .request("POST", FORM)
        .header("origin", "https://app.example.com");
    assert_eq!(Reply::to(foreign).await.status, 403);
    assert_eq!(Reply::to(ada.request("POST", FORM)).await.status, 403);
    assert!(ada.is_admitted().await);

    let reply = Reply::to(ada.form(FORM, &[])).await;

    assert_eq!((reply.status, reply.header("location")), (303, "/"));
    assert!(reply.header("set-cookie").starts_with("__session=;"));
    assert_eq!(status_at_clerk(&site.clerk, &ada), "revoked");
    assert_eq!(
        outcomes(&site).await,
        ["denied", "denied", "intent", "success"]
    );
}

#[tokio::test]
async fn a_form_that_is_sent_round_by_the_handshake_is_recorded_as_refused() {
    let site = Site::start().await;
    let form = site.stranger().form("/staff/api/ban_user?resume", &[]);
    assert_eq!(Reply::to(form).await.status, 303);
    assert_eq!(column(&site.entries().await, "/code"), ["NO_AUTH"]);
}

#[tokio::test]
async fn the_form_is_like_any_other_path_to_outsiders_even_without_the_gate() {
    let router = |app: &_| staffroom::http::with_edge(app, staffroom::http::routes(app));
    for setup in [
        Setup::default(),
        Setup {
            router,
            ..Setup::default()
        },
    ] {
        let site = Site::with(setup).await;
        for outsider in [site.stranger(), site.signed_in(DAN), lapsed(&site)] {
            for method in ["GET", "HEAD", "POST", "PUT"] {
                for query in ["", "?resume"] {
                    let ask = async |path: &str| {
                        let request = outsider.request(method, &format!("{path}{query}"));
                        let mut reply = Reply::to(request.header("origin", &site.url)).await;
                        if let Some(location) = reply.headers.remove("location") {
                            assert_eq!(location, format!("{}{path}", site.url));
                        }
                        reply
                    };
                    assert_eq!(ask("/staff/sign-out").await, ask("//no/such").await);
                }
            }
        }
        assert_eq!(Reply::to(lapsed(&site).form(FORM, &[])).await.status, 303);
        assert_eq!(site.calls_to("/revoke"), 0);
    }
}

#[tokio::test]
async fn another_ports_token_or_a_pending_one_gets_a_handshake_and_nothing_more() {
    let site = Site::start().await;
    for (claims, status) in [
        (json!({"azp": "http://127.0.0.1:1"}), 307),
        (json!({"sts": "pending"}), 307),
        (json!({"azp": "https://app.example.com"}), 404),
    ] {
        let caller = ada_with(&site, claims.clone());
        for path in ["/staff", "/nowhere"] {
            assert_eq!(
                navigate(&caller, path, "none").await.status,
                status,
                "{claims}"
            );
        }
        assert!(!caller.is_admitted().await, "{claims}");
        assert_eq!(caller.get("/staff/pkg/staff.js").await.status, 404);
    }
}

#[tokio::test]
async fn an_export_survives_the_handshake_only_if_it_began_on_our_own_site() {
    const EXPORT: &str = "/staff/users.csv?q=a+b&status=banned";
    let site = Site::with_setting("STAFFROOM_PUBLIC_URL", "https://admin.example.com").await;
    let mark = async |began_at: &str| {
        let reply = navigate(&lapsed(&site), EXPORT, began_at).await;
        assert_eq!(reply.status, 307);
        let cookies = reply.headers.get_all("set-cookie").into_iter();
        cookies
            .filter_map(|cookie| cookie.to_str().unwrap().split(';').next())
            .find(|cookie| cookie.starts_with("__Host-"))
            .map(str::to_owned)
    };
    let back_from_clerk = async |path: &str, cookie: &str| {
        let request = site.ada().request("GET", path).header("cookie", cookie);
        Reply::to(request.header("sec-fetch-site", "same-site")).await
    };
    assert_eq!(mark("cross-site").await, None);
    assert_eq!(mark("same-site").await, None);
    let own = mark("same-origin").await.unwrap();

    let file = back_from_clerk("/staff/users.csv?status=banned&q=a%20b", &own).await;
    assert_eq!(file.status, 200);
    assert!(file.header("set-cookie").contains("Max-Age=0"));
    assert_eq!(back_from_clerk("/staff/users.csv", &own).await.status, 403);
    let a_siblings = own.trim_start_matches("__Host-");
    assert_eq!(back_from_clerk(EXPORT, a_siblings).await.status, 403);
}

#[tokio::test]
async fn behind_a_proxy_path_either_issuer_counts_and_no_third() {
    const PROXY: &str = "http://127.0.0.1:1/__clerk";
    let site = Site::with_setting("CLERK_FRONTEND_API_URL", PROXY).await;
    let own_host = site.clerk.url().replace("http:", "https:");
    for (issuer, admitted) in [
        (PROXY, true),
        (&own_host, true),
        ("http://127.0.0.1:1", false),
        ("https://clerk.example.com", false),
    ] {
        let caller = ada_with(&site, json!({"iss": issuer}));
        assert_eq!(caller.is_admitted().await, admitted, "{issuer}");
    }
}

async fn saved_keys(site: &Site) -> Option<String> {
    let select = staffroom::sql!("SELECT value FROM state WHERE name = 'clerk_signing_keys'");
    site.app.db.texts(select).await.unwrap().pop()
}

#[tokio::test]
async fn after_a_restart_without_clerk_staff_get_the_explanation_and_others_nothing() {
    let site = Site::start().await;
    eventually("the keys are saved", async || {
        saved_keys(&site).await.is_some()
    })
    .await;
    let first = saved_keys(&site).await;
    let retired = site.clerk.token(ADA);
    site.clerk.rotate_key();
    assert!(site.ada().is_admitted().await);
    eventually("the new key is saved", async || {
        saved_keys(&site).await != first
    })
    .await;
    site.clerk.add_fault(Fault::on("/", Effect::Status(503)));

    let server = Server::start(&site.clerk, &site.database, &[]).await;

    let ada = server.signed_in(&site.clerk, ADA);
    let page = ada.get("/staff/users").await;
    assert!(
        page.status == 503 && page.body.contains("access cannot be checked"),
        "{page:?}"
    );
    let nothing = Caller::new(&server.url, None).get("/nowhere").await;
    let tokens = [DAN, CLEO].map(|id| site.clerk.token(id));
    for token in tokens
        .into_iter()
        .chain([site.clerk.forged_token(ADA), retired])
    {
        assert_eq!(
            Caller::new(&server.url, Some(token))
                .get("/staff/users")
                .await,
            nothing
        );
    }
    site.clerk.clear_faults();
    assert!(ada.is_admitted().await);
}

#[tokio::test]
async fn saved_keys_that_were_edited_are_ignored() {
    let site = Site::start().await;
    eventually("the keys are saved", async || {
        saved_keys(&site).await.is_some()
    })
    .await;
    site.sql("UPDATE state SET value = replace(value, 'RS256', 'RS257')")
        .await;
    site.clerk.add_fault(Fault::on("jwks", Effect::Status(503)));

    let server = Server::start(&site.clerk, &site.database, &[]).await;

    assert!(!server.signed_in(&site.clerk, ADA).is_admitted().await);
}
