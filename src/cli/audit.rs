//! `staffroom audit`. These commands need only the database.

use std::io::{BufWriter, ErrorKind, Write};

use anyhow::bail;
use clap::Subcommand;

use crate::audit::{self, Actor, Entry, Log, Verdict};
use crate::config::Source;
use crate::db::Db;
use crate::model::{Action, Outcome};

#[derive(Subcommand)]
pub enum Command {
    /// Check the hash chain, and fail at the first damaged entry
    Verify,
    /// Print every entry as JSON Lines
    Export,
}

pub async fn run(source: &Source, command: Command) -> anyhow::Result<()> {
    let db = Db::open_existing(source.database_url()).await?;
    let log = Log::start(db.clone());
    match command {
        Command::Verify => verify(&db, &log).await,
        Command::Export => export(&db, &log).await,
    }
}

async fn verify(db: &Db, log: &Log) -> anyhow::Result<()> {
    let entry = Entry::new(Action::VerifyAuditLog).by(Actor::operator());
    match audit::verify(db).await? {
        Verdict::Intact { entries, head } => {
            log.record(entry.detail("entries", entries)).await?;
            println!("The audit log is intact: {entries} entries, ending in {head}.");
            Ok(())
        }
        Verdict::Damaged { seq, fault } => {
            // Damage can be of a kind that refuses new entries, and must be reported all the same.
            let _ = log
                .record(entry.outcome(Outcome::Failure).detail("damaged", seq))
                .await;
            bail!("the audit log is damaged at entry {seq}: {fault}")
        }
    }
}

async fn export(db: &Db, log: &Log) -> anyhow::Result<()> {
    log.record(Entry::new(Action::ExportAuditLog).by(Actor::operator()))
        .await?;
    let mut output = BufWriter::new(std::io::stdout());
    let mut after = i64::MIN;
    loop {
        let records = audit::records_after(db, after).await?;
        let Some(last) = records.last() else {
            return Ok(());
        };
        after = last.seq;
        let written = records
            .iter()
            .try_for_each(|record| writeln!(output, "{}", record.json_line()));
        match written.and_then(|()| output.flush()) {
            // The reader, such as `head`, has seen enough.
            Err(error) if error.kind() == ErrorKind::BrokenPipe => return Ok(()),
            result => result?,
        }
    }
}
