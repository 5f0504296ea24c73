//! `staffroom doctor`: prints the set-up checks and the rules in force.

mod people;
mod rules;

use anyhow::ensure;
use staffroom_domain::app::AppState;
use staffroom_domain::checks::{self, Report};
use staffroom_model::{Check, CheckResult};
use staffroom_platform::config::{Config, Oversight, SettingSource};

use super::audit::check_database;

pub async fn run(
    source: &SettingSource,
    email: Option<&str>,
    test_alert: bool,
) -> anyhow::Result<()> {
    if let Some(email) = email {
        return people::explain(&AppState::open(Config::read(source)?).await?, email.trim()).await;
    }
    let mut report = Report::telling(print);
    checks::slips(&mut report, &source.slips());
    match Config::read(source).and_then(|config| Ok((config, Oversight::read(source)?))) {
        Ok((config, oversight)) => {
            if test_alert {
                rules::send_test_alert(&mut report, &config, &oversight).await;
            }
            rules::list(&mut report, &config, &oversight);
            checks::of_installation(&mut report, config, &oversight, check_database).await?;
        }
        Err(error) => report.fail(
            "Settings",
            &format!("{error:#}."),
            "docs/configuration.md lists every setting.",
        ),
    }
    let failures = report.failures();
    ensure!(failures == 0, "{failures} of the checks failed");
    println!("Staffroom is ready to serve.");
    Ok(())
}

pub fn print(check: &Check) {
    let result = match check.result {
        CheckResult::Passed => "ok",
        CheckResult::Warning => "warn",
        CheckResult::Failed => "FAIL",
    };
    let remedy = check.remedy.as_deref().unwrap_or_default();
    let line = format!("{result:<6}{}: {} {remedy}", check.subject, check.finding);
    println!("{}", line.trim_end());
}
