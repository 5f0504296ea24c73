//! `staffroom migrate-to`: moves a SQLite installation into PostgreSQL.

use anyhow::{bail, ensure};
use staffroom_model::Action;
use staffroom_platform::audit::{Actor, Break, Entry, KeyFiles, Log, TrustAnchors, Verdict};
use staffroom_platform::config::SettingSource;
use staffroom_platform::db::{Copying, Db, copy_tables};

use super::audit::check_database;
use super::progress;

pub async fn run(settings: &SettingSource, target_url: &str) -> anyhow::Result<()> {
    ensure!(
        target_url.starts_with("postgres"),
        "give the URL of a PostgreSQL database, such as postgres://user@host/name"
    );
    ensure!(
        settings.database_url().starts_with("sqlite"),
        "DATABASE_URL must name the SQLite database to move"
    );
    let source = Db::open_existing(settings.database_url()).await?;
    let target = Db::open(target_url).await?;
    ensure!(
        target.is_blank().await?,
        "that PostgreSQL database is in use. Give an empty one"
    );
    let files = KeyFiles::at(&settings.signing_key_file());
    let trust = files.trust()?;
    intact_head(&source, "SQLite", &trust).await?;
    Log::start(source.clone())
        .record(Entry::new(Action::MigrateDatabase).by(Actor::operator()))
        .await?;

    let mut from = source.write().await?;
    let mut to = target.write().await?;
    let bar = progress::counting("Copying rows", 0);
    let report = |step| match step {
        Copying::Total(rows) => bar.set_length(rows),
        Copying::Rows(rows) => bar.inc(rows),
        Copying::Table(table, rows) => bar.suspend(|| println!("{rows:>10} {table}")),
    };
    copy_tables(&mut from, &mut to, report).await?;
    drop(bar);
    to.commit().await?;
    let head = intact_head(&target, "PostgreSQL", &trust).await?;
    ensure!(
        head == intact_head(&source, "SQLite", &trust).await?,
        "the two audit logs differ. Keep using SQLite"
    );
    match Break::latest(&target).await? {
        None => println!("Moved, with the audit log intact and ending in {head}."),
        Some(_) => println!("Moved, with the audit log's recorded break, and ending in {head}."),
    }
    println!(
        "Point DATABASE_URL at PostgreSQL. Whatever is done in SQLite from now on stays there."
    );
    if files.key.exists() {
        let key = std::path::absolute(&files.key)?;
        println!(
            "To go on signing with the same key: STAFFROOM_SIGNING_KEY_FILE={}",
            key.display()
        );
    }
    Ok(())
}

async fn intact_head(db: &Db, name: &str, trust: &TrustAnchors) -> anyhow::Result<String> {
    match check_database(db, trust.clone()).await?.outstanding() {
        Verdict::Intact { head, .. } => Ok(head),
        Verdict::Damaged { seq, fault } => {
            bail!("the audit log in {name} is damaged at entry {seq}: {fault}")
        }
    }
}
