//! `staffroom sync`.

use std::sync::Arc;

use indicatif::ProgressBar;

use super::progress;
use crate::access::Caller;
use crate::app::App;
use crate::audit::Entry;
use crate::mirror::{self, Health};
use staffroom_model::Action;

pub async fn run(app: &Arc<App>) -> anyhow::Result<()> {
    let operator = Caller::operator(app);
    let syncing = operator.read(Entry::new(Action::SyncUsers), |reading| async move {
        let app = reading.record_first().await?;
        let mut tx = app.db.write().await?;
        mirror::request_sweep(&mut tx).await?;
        tx.commit().await?;
        let health = mirror::sweep(app).await?;
        mirror::poll(app, false).await?;
        Ok(health)
    });
    let look = async |bar: &ProgressBar| {
        if let Ok(Health {
            sweep: Some(sweep), ..
        }) = app.db.state().await
        {
            bar.set_length(sweep.total);
            bar.set_position(sweep.done);
        }
    };
    let health = progress::watching(progress::counting("Syncing", 0), syncing, look).await?;
    println!("Synced {} users.", mirror::counts::total(&app.db).await?);
    if health.unreadable > 0 {
        println!(
            "{} more could not be read; the warnings above name them.",
            health.unreadable
        );
    }
    Ok(())
}
