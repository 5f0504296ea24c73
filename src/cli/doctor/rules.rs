//! Prints the rules in force, so that the operator can spot one that is off by mistake.

use staffroom_domain::alerts;
use staffroom_platform::config::{Config, Oversight};

use super::Report;

pub fn print(report: &Report, config: &Config, oversight: &Oversight) {
    let guarded: Vec<&str> = config.guarded.iter().map(|action| action.name()).collect();
    let two_person = if guarded.is_empty() {
        "off; one admin can delete, grant, ban in bulk and export alone".to_owned()
    } else {
        let hours = config.approval_hours;
        format!("{}; a request stays open for {hours} h", guarded.join(", "))
    };
    report.ok("Two-person rule", &two_person);
    report.ok("Staff domains", &config.staff_domains.join(", "));
    report.ok("Default role", config.default_role.name());
    report.ok(
        "Limits",
        &format!(
            "{} writes a minute and {} users a day in bulk, for each person",
            config.writes_per_minute, config.bulk_per_day
        ),
    );
    for (rule, state) in oversight.described() {
        report.ok(rule, &state);
    }
}

pub async fn send_test_alert(report: &mut Report, config: &Config, oversight: &Oversight) {
    const SUBJECT: &str = "Test alert";
    let Some(endpoint) = &oversight.alert_endpoint else {
        return report.fail(SUBJECT, "set STAFFROOM_ALERT_URL first.");
    };
    match alerts::send_test(endpoint, &config.origin).await {
        Ok(()) => report.ok(SUBJECT, "the endpoint accepted it"),
        Err(error) => report.fail(SUBJECT, &format!("{error:#}. Check STAFFROOM_ALERT_URL.")),
    }
}
