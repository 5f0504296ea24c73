//! `staffroom audit`. These commands need no Clerk keys.

mod erase;
mod export;
mod seen;
mod verify;

use anyhow::Context;
use clap::Subcommand;
use staffroom_model::input;
use staffroom_platform::audit::{self, Actor, KeyFiles, Signing};
use staffroom_platform::config::SettingSource;
use staffroom_platform::db::Db;

pub use verify::check_database;

#[derive(Subcommand)]
pub enum Command {
    /// Check the chain and its signatures, and fail at the first bad entry
    Verify(verify::Options),
    /// Print entries as JSON Lines
    Export(export::Options),
    /// Print who was shown a user, when and where, newest first
    Seen {
        /// Their user id
        user_id: String,
    },
    /// Sign the log as it stands, and print the checkpoint
    Checkpoint {
        /// Go on under a new key, when the old one is lost or has leaked
        #[arg(long)]
        new_key: bool,
    },
    /// Record that the log is damaged, so that it can be signed and erased from again
    ///
    /// First keep a backup as evidence, and find out what happened. Nothing is mended or hidden:
    /// `verify` reports the break for ever, and tells any later damage apart from it.
    RecordBreak {
        /// What is known of the damage. It can never be erased, so name no user
        #[arg(long)]
        reason: String,
        /// Go on under a new key too, when the old one is lost or has leaked
        #[arg(long)]
        new_key: bool,
    },
    /// Print the public key, with which an export can be verified anywhere
    PublicKey,
    /// Erase what the log says about one person, searches for them included. It cannot be undone
    Erase(erase::Options),
}

pub async fn run(source: &SettingSource, command: Command) -> anyhow::Result<()> {
    let files = KeyFiles::at(&source.signing_key_file());
    let open = || Db::open_existing(source.database_url());
    match command {
        Command::Verify(options) => verify::run(source, &files, options).await?,
        Command::Export(options) => export::run(&open().await?, options).await?,
        Command::Seen { user_id } => seen::run(&open().await?, user_id.trim()).await?,
        Command::Checkpoint { new_key } => {
            let db = open().await?;
            let actor = Actor::operator();
            let signing = if new_key {
                Signing::begin_with_new_key(&db, &files, &actor).await?
            } else {
                Signing::begin(&db, &files, &actor).await?
            };
            let checkpoint = signing.finish(actor).await?;
            println!(
                "{}",
                checkpoint.context("the audit log is empty, so there is nothing to sign")?
            );
        }
        Command::RecordBreak { reason, new_key } => {
            input::reason(&reason)?;
            let (seq, flaws) =
                audit::record_break(&open().await?, &files, &reason, new_key).await?;
            flaws.iter().for_each(|flaw| println!("{flaw}"));
            println!(
                "Entry {seq} records the break, and is signed. The log carries on from there."
            );
        }
        Command::PublicKey => match files.read_key()? {
            Some(key) => println!("{}", key.public()),
            None => println!(
                "{}",
                audit::signing_key(&open().await?, &files).await?.public()
            ),
        },
        Command::Erase(options) => erase::run(&open().await?, &files, options).await?,
    }
    Ok(())
}
