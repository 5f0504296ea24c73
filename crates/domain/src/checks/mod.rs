//! Checks the set-up, and says how to mend what is wrong.
//!
//! `staffroom doctor` and the settings page run the same checks. The page has a running server to
//! rely on, so it takes the log's last verification and the mirror's list of staff. `doctor`
//! verifies the whole log, and also searches Clerk for staff.

mod access;
mod environment;
mod report;
mod storage;

use staffroom_model::{Action, AppResult, Check};
use staffroom_platform::audit::{Entry, KeyFiles, LogVerifier, TrustAnchors};
use staffroom_platform::clerk::Client;
use staffroom_platform::config::{Config, Oversight};
use staffroom_platform::db::Db;

use crate::access::{AuditContext, Staff};
use crate::app::AppState;
use crate::mirror::Health;

pub use access::refusal_remedy;
pub use environment::{clerk, public_url, slips};
pub use report::Report;

/// Runs the checks for the settings page.
pub async fn list(staff: &Staff) -> AppResult<Vec<Check>> {
    staff
        .read(Entry::new(Action::ListChecks), |read| async move {
            let app = read.before_calling_clerk().await?;
            Box::pin(of_running_server(app)).await
        })
        .await
}

async fn of_running_server(app: &AppState) -> AppResult<Vec<Check>> {
    let mut report = Report::default();
    slips(&mut report, &app.oversight().slips);
    let clerk_works = environment::check(&mut report, &app.config, &app.clerk).await;
    if let Some(db) = storage::database(&mut report, Ok(app.db.clone()), &app.clerk).await {
        storage::signing_key(&mut report, &app.config, &db).await;
        storage::last_verification(&mut report, &db).await?;
        storage::freshness(&mut report, &app.config, &db).await?;
        if clerk_works {
            let is_filled = db.state::<Health>().await?.filled;
            let unmirrored = if is_filled {
                &[][..]
            } else {
                &app.config.staff_domains
            };
            let holders = access::flag_holders_at_clerk(app, unmirrored).await;
            access::check(&mut report, &app.config, app.oversight(), holders);
        }
    }
    Ok(report.into_checks())
}

/// Runs the checks that follow [`slips`], without a server. `verify` goes through the whole log.
pub async fn of_installation(
    report: &mut Report,
    config: Config,
    oversight: &Oversight,
    verify: impl AsyncFnOnce(&Db, TrustAnchors) -> anyhow::Result<LogVerifier>,
) -> anyhow::Result<()> {
    let clerk = Client::new(config.clerk.clone(), config.sync_share_percent)?;
    let clerk_works = environment::check(report, &config, &clerk).await;
    let opened = Db::open(&config.database_url).await;
    let Some(db) = storage::database(report, opened, &clerk).await else {
        return Ok(());
    };
    storage::signing_key(report, &config, &db).await;
    let files = KeyFiles::at(&config.signing_key_file);
    storage::verification(report, async { verify(&db, files.trust()?).await }.await);
    storage::freshness(report, &config, &db).await?;
    if clerk_works {
        let app = AppState::open(config).await?;
        let operator = AuditContext::operator(&app);
        let holders = operator.read(Entry::new(Action::CheckAccess), |read| async move {
            let app = read.record_first().await?;
            access::flag_holders_at_clerk(app, &app.config.staff_domains).await
        });
        access::check(report, &app.config, oversight, holders.await);
    }
    Ok(())
}
