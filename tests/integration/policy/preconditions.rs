//! A write that says what its sender saw is refused once that has changed.

use super::*;

/// The message of the conflict that this call must meet.
async fn conflict(site: &Site, function: &str, arguments: &[(&str, &str)]) -> String {
    let reply = site
        .ada()
        .call(function, &[arguments, &[REASON]].concat())
        .await;
    assert_eq!(
        reply.verdict(),
        "409 CONFLICT",
        "{function}: {}",
        reply.body
    );
    reply.json()["message"].as_str().unwrap().to_owned()
}

#[tokio::test]
async fn a_ban_does_not_replace_one_that_its_sender_never_saw() {
    let site = Site::with_users(4).await;
    let dan = ("user_id", DAN);
    let ban_end = async || {
        site.ada().ok("get_user", &[dan]).await["ban_timer"]["ends"]["unix_ms"].to_string()
    };
    site.signed_in(BEN)
        .ok("ban_user", &[dan, ("until", "2099-03-03T12:00"), REASON])
        .await;
    let long = ban_end().await;
    let message = conflict(
        &site,
        "ban_user",
        &[dan, ("until", "24h"), ("if_banned", "false")],
    )
    .await;
    assert!(
        message.contains("banned meanwhile, until 3 Mar 2099"),
        "{message}"
    );
    conflict(
        &site,
        "unban_user",
        &[dan, ("if_banned", "true"), ("if_ban_ends", "none")],
    )
    .await;
    assert_eq!(ban_end().await, long);

    site.ada()
        .ok(
            "ban_user",
            &[dan, ("until", "24h"), ("if_ban_ends", &long), REASON],
        )
        .await;
    assert_ne!(ban_end().await, long);
    // A call that does not say what it saw is not compared.
    assert_eq!(site.ada().act("ban_user", DAN).await, "200");
}

#[tokio::test]
async fn every_kind_of_change_is_named_whether_the_write_is_direct_or_guarded() {
    for site in [Site::with_users(4).await, strict_site().await] {
        let (dan, ben, confirm) = (("user_id", DAN), ("user_id", BEN), ("confirm", DAN));
        site.announced(|clerk| clerk.update_user(DAN, json!({"email": "new@example.com"})))
            .await;
        site.set_role(BEN, "viewer").await;
        site.ada()
            .ok("preview_bulk", &[("action", "ban"), ("list", DAN)])
            .await;
        let cases: [(_, &[_], _); 9] = [
            (
                "delete_user",
                &[dan, confirm, ("if_email", "dan@example.com")],
                "email address has changed",
            ),
            (
                "schedule_deletion",
                &[dan, confirm, ("days", "7"), ("if_banned", "true")],
                "been unbanned",
            ),
            (
                "cancel_deletion",
                &[dan, ("if_deletion_at", "1")],
                "has been cancelled",
            ),
            (
                "grant_staff_access",
                &[ben, ("if_staff", "false")],
                "become staff",
            ),
            (
                "change_role",
                &[ben, ("role", "support"), ("if_role", "admin")],
                "role is now viewer",
            ),
            (
                "revoke_staff_access",
                &[ben, ("if_access_ends", "1")],
                "access with no end",
            ),
            (
                "revoke_staff_access",
                &[dan, ("if_role", "admin")],
                "has been revoked",
            ),
            (
                "start_bulk",
                &[("id", "1"), ("if_bulk_users", "2")],
                "is now 1",
            ),
            (
                "cancel_bulk",
                &[("id", "1"), ("if_bulk_state", "running")],
                "is now “preview”",
            ),
        ];
        for (function, arguments, change) in cases {
            let message = conflict(&site, function, arguments).await;
            assert!(message.contains(change), "{function}: {message}");
        }
        assert_eq!(site.count("requests").await, 0);
    }
}

#[tokio::test]
async fn a_precondition_counts_however_its_name_is_encoded() {
    let site = Site::with_users(4).await;
    let form = site.ada().form("/staff/api/ban_user", &[]);
    let body = format!("user_id={DAN}&reason=Spam&if%5Fbanned=true");
    assert_eq!(Reply::to(form.body(body)).await.verdict(), "409 CONFLICT");
}

#[tokio::test]
async fn a_misspelt_or_repeated_precondition_is_refused() {
    let site = Site::with_users(4).await;
    for second in ["if_baned", "if_banned"] {
        let arguments = [
            ("user_id", DAN),
            ("if_banned", "false"),
            (second, "false"),
            REASON,
        ];
        assert_eq!(
            site.ada().call("ban_user", &arguments).await.verdict(),
            "400 INVALID_INPUT"
        );
        assert_eq!(
            site.signed_in(CLEO)
                .call("ban_user", &arguments)
                .await
                .verdict(),
            "404"
        );
    }
}
