//! `staffroom migrate-to`: moves a SQLite installation into PostgreSQL.

use anyhow::{bail, ensure};

use crate::audit::{self, Actor, Entry, Log, Verdict};
use crate::config::Source;
use crate::db::{Db, copy_tables};
use crate::model::Action;

pub async fn run(settings: &Source, target_url: &str) -> anyhow::Result<()> {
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
    intact_head(&source, "SQLite").await?;
    Log::start(source.clone())
        .record(Entry::new(Action::MigrateDatabase).by(Actor::operator()))
        .await?;

    let (mut from, mut to) = (source.write().await?, target.write().await?);
    copy_tables(&mut from, &mut to, |table, rows| {
        println!("{rows:>10} {table}")
    })
    .await?;
    to.commit().await?;
    let head = intact_head(&target, "PostgreSQL").await?;
    ensure!(
        head == intact_head(&source, "SQLite").await?,
        "the two audit logs differ. Keep using SQLite"
    );
    println!("Moved, with the audit log intact and ending in {head}.");
    println!(
        "Point DATABASE_URL at PostgreSQL. Whatever is done in SQLite from now on stays there."
    );
    Ok(())
}

async fn intact_head(db: &Db, name: &str) -> anyhow::Result<String> {
    match audit::verify(db).await? {
        Verdict::Intact { head, .. } => Ok(head),
        Verdict::Damaged { seq, fault } => {
            bail!("the audit log in {name} is damaged at entry {seq}: {fault}")
        }
    }
}
