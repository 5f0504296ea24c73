//! Prints the rules in force, so that the operator can spot one that is off by mistake.

use staffroom_platform::config::Config;

use super::Report;

pub fn print(report: &Report, config: &Config) {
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
}
