//! `staffroom sync`.

use std::sync::Arc;

use indicatif::ProgressBar;
use staffroom_domain::access::AuditContext;
use staffroom_domain::app::AppState;
use staffroom_domain::mirror::{self, Health};
use staffroom_model::Action;
use staffroom_platform::audit::Entry;

use super::progress;

pub async fn run(app: &Arc<AppState>) -> anyhow::Result<()> {
    let operator = AuditContext::operator(app);
    let syncing = operator.read(Entry::new(Action::SyncUsers), |read| async move {
        let app = read.record_first().await?;
        let mut tx = app.db.write().await?;
        mirror::request_sweep(&mut tx).await?;
        tx.commit().await?;
        let health = mirror::sweep(app).await?;
        mirror::poll(app, false).await?;
        Ok(health)
    });
    let update = async |bar: &ProgressBar| {
        if let Ok(Health {
            sweep: Some(sweep), ..
        }) = app.db.state().await
        {
            bar.set_length(sweep.total);
            bar.set_position(sweep.done);
        }
    };
    let health = progress::watching(progress::counting("Syncing", 0), syncing, update).await?;
    println!("Synced {} users.", mirror::counts::total(&app.db).await?);
    if health.unreadable > 0 {
        println!(
            "{} more could not be read; the warnings above name them.",
            health.unreadable
        );
    }
    Ok(())
}
