use super::*;
use crate::support::process::output;

#[tokio::test]
async fn a_setting_that_cannot_be_used_stops_the_server_and_is_named() {
    let site = Site::start().await;
    for (name, value, named) in [
        ("STAFFROOM_MASK", "support,intern", "“intern”"),
        ("STAFFROOM_REVEAL_MINUTES", "0", "1 to 1440"),
        ("STAFFROOM_REQUIRE_MFA", "maybe", "true or false"),
        ("STAFFROOM_REVERIFY", "ban", "bulk_ban"),
        ("STAFFROOM_ALERT_FORMAT", "xml", "json or slack"),
        (
            "STAFFROOM_ALERT_URL",
            "http://alerts.invalid/secret-path",
            "https",
        ),
        (
            "STAFFROOM_ALERT_URL",
            "http://127.0.0.1:9/secret-path",
            "STAFFROOM_ALERT_SECRET",
        ),
        (
            "STAFFROOM_TICKET_URL",
            "https://help.invalid/tickets",
            "{id}",
        ),
        (
            "STAFFROOM_TICKET_URL",
            "https://a{id}.invalid/",
            "after its host",
        ),
        ("STAFFROOM_TICKET_URL", "javascript:{id}", "https://"),
        ("STAFFROOM_KEEP_DETAILS_DAYS", "0", "1 to 36500"),
    ] {
        let ran = output(site.command(&["serve"]).env(name, value)).await;
        assert!(
            !ran.success && ran.text.contains(named),
            "{name}: {}",
            ran.text
        );
        assert!(!ran.text.contains("secret-path"));
    }
}

#[tokio::test]
async fn a_ticket_number_becomes_a_link_only_with_the_setting_and_the_rest_stays_text() {
    let url = (
        "STAFFROOM_TICKET_URL",
        "https://help.invalid/t/{ticket}?a=1",
    );
    for (settings, links) in [(&[url][..], true), (&[], false)] {
        let site = site_with(settings).await;
        let reason = ("reason", "<b>Spam</b>, see SUP-12 and #7\"onclick=x");
        site.ada().ok("ban_user", &[("user_id", DAN), reason]).await;
        let tab = format!("/staff/users/{DAN}?tab=timeline");
        for page in [tab.as_str(), "/staff/audit-logs"] {
            let html = site.ada().get(page).await.body;
            for id in ["SUP-12", "7"] {
                let href = format!("href=\"https://help.invalid/t/{id}?a=1\"");
                assert_eq!(html.contains(&href), links, "{page}");
            }
            assert!(!html.contains("<b>Spam"));
        }
    }
}
