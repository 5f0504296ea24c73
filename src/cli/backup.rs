//! `staffroom backup`.

use std::path::Path;

use anyhow::{Context, ensure};
use staffroom_model::Action;
use staffroom_platform::audit::{Actor, Entry, KeyFiles, Log};
use staffroom_platform::config::SettingSource;
use staffroom_platform::db::Db;
use staffroom_platform::private_file;

use super::progress;

pub async fn run(source: &SettingSource, file: &Path) -> anyhow::Result<()> {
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
