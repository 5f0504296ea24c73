//! `staffroom backup`.

use std::path::Path;

use anyhow::{Context, ensure};

use super::progress;
use crate::audit::{Actor, Entry, KeyFiles, Log};
use crate::config::Source;
use crate::db::Db;
use crate::private_file;
use staffroom_model::Action;

pub async fn run(source: &Source, file: &Path) -> anyhow::Result<()> {
    let name = file.display();
    ensure!(!file.exists(), "{name} exists already. Give a new name");
    let db = Db::open_existing(source.database_url()).await?;
    let draft = private_file::draft(file).with_context(|| format!("cannot write {name}"))?;
    let entry = Entry::new(Action::BackUpDatabase).by(Actor::operator());
    Log::start(db.clone())
        .record(entry.typed("file", &name.to_string()))
        .await?;
    let bar = progress::bytes("Backing up", db.backup_size().await?);
    let written = async |bar: &indicatif::ProgressBar| {
        bar.set_position(draft.as_file().metadata().map_or(0, |file| file.len()));
    };
    progress::watching(
        bar,
        db.back_up(source.database_url(), draft.path()),
        written,
    )
    .await?;
    draft.as_file().sync_all()?;
    draft
        .persist_noclobber(file)
        .with_context(|| format!("cannot write {name}"))?;
    println!("Backed up to {name}.");
    let key = KeyFiles::at(&source.signing_key_file()).key;
    if key.exists() {
        println!(
            "The signing key is not in it. Keep a copy of {} somewhere else.",
            key.display()
        );
    }
    Ok(())
}
