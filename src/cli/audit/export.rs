//! `staffroom audit export`.

use std::io::{BufWriter, ErrorKind, Write};
use std::time::Duration;

use anyhow::ensure;
use clap::Args;
use staffroom_model::Action;
use staffroom_platform::audit::{self, Actor, Entry, Log};
use staffroom_platform::db::Db;

const FOLLOW_PAUSE: Duration = Duration::from_millis(250);

#[derive(Args)]
pub struct Options {
    /// Start after this entry, such as the last one that the reader has
    #[arg(long, value_name = "SEQ", value_parser = clap::value_parser!(i64).range(0..))]
    after: Option<i64>,
    /// Keep printing entries as they are made
    #[arg(long)]
    follow: bool,
}

/// Prints the log as JSON Lines. Entries commit in the order of their numbers, as there is one
/// writer at a time, so `--follow` cannot miss one.
pub async fn run(db: &Db, Options { after, follow }: Options) -> anyhow::Result<()> {
    let last = audit::last_seq(db).await?;
    ensure!(
        after.is_none_or(|after| after <= last),
        "the log ends at entry {last}, before --after. It has been cut off or restored, or is another log"
    );
    let mut entry = Entry::new(Action::ExportAuditLog).by(Actor::operator());
    entry
        .details
        .extend(after.map(|after| ("after_seq".to_owned(), after.into())));
    entry
        .details
        .extend(follow.then(|| ("follow".to_owned(), true.into())));
    Log::start(db.clone()).record(entry).await?;
    let mut output = BufWriter::new(std::io::stdout());
    let mut after = after.unwrap_or(i64::MIN);
    loop {
        let records = match audit::records_after(db, after).await {
            Err(error) if follow => {
                tracing::warn!(%error, "waiting for the database");
                tokio::time::sleep(FOLLOW_PAUSE * 8).await;
                continue;
            }
            records => records?,
        };
        match records.last() {
            Some(last) => after = last.seq,
            None if follow => tokio::time::sleep(FOLLOW_PAUSE).await,
            None => return Ok(()),
        }
        // Whole lines at a time, so that a kill is unlikely to leave half of one.
        let mut lines = records.iter().map(|record| record.json_line() + "\n");
        match lines
            .try_for_each(|line| output.write_all(line.as_bytes()))
            .and_then(|()| output.flush())
        {
            // The reader, such as `head`, has seen enough.
            Err(error) if error.kind() == ErrorKind::BrokenPipe => return Ok(()),
            result => result?,
        }
    }
}
