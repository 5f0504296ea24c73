//! Lists the rules in force, so that the operator can spot one that is off by mistake.

use staffroom_domain::alerts;
use staffroom_domain::checks::Report;
use staffroom_platform::config::{Config, Oversight};

pub fn list(report: &mut Report, config: &Config, oversight: &Oversight) {
    let guarded: Vec<&str> = config.guarded.iter().map(|action| action.name()).collect();
    let two_person = if guarded.is_empty() {
        "off; one admin can delete, grant, ban in bulk and export alone".to_owned()
    } else {
        let hours = config.approval_hours;
        format!("{}; a request stays open for {hours} h", guarded.join(", "))
    };
    report.pass("Two-person rule", &two_person);
    report.pass("Staff domains", &config.staff_domains.join(", "));
    report.pass("Default role", config.default_role.name());
    report.pass(
        "Limits",
        &format!(
            "{} writes a minute and {} users a day in bulk, for each person",
            config.writes_per_minute, config.bulk_per_day
        ),
    );
    for (rule, state) in oversight.described() {
        report.pass(rule, &state);
    }
}

pub async fn send_test_alert(report: &mut Report, config: &Config, oversight: &Oversight) {
    const SUBJECT: &str = "Test alert";
    let Some(endpoint) = &oversight.alert_endpoint else {
        return report.fail(
            SUBJECT,
            "it has nowhere to go.",
            "Set STAFFROOM_ALERT_URL first.",
        );
    };
    match alerts::send_test(endpoint, &config.origin).await {
        Ok(()) => report.pass(SUBJECT, "the endpoint accepted it"),
        Err(error) => report.fail(
            SUBJECT,
            &format!("{error:#}."),
            "Check STAFFROOM_ALERT_URL.",
        ),
    }
}
