//! `staffroom audit erase`.

use anyhow::{Context, ensure};
use clap::Args;
use staffroom_domain::audit_log::Erasure;
use staffroom_domain::mirror::{self, holders};
use staffroom_platform::audit::KeyFiles;
use staffroom_platform::db::Db;
use staffroom_platform::pasted::EmailOrId;

#[derive(Args)]
pub struct Options {
    /// Their user id
    #[arg(long, value_name = "ID", required_unless_present = "email")]
    user: Option<String>,
    /// Their address, if they have no user id, as someone who was only invited
    #[arg(long, value_name = "ADDRESS", conflicts_with = "user")]
    email: Option<String>,
    /// Something else that identifies them, such as a former address; can be repeated
    #[arg(long, value_name = "TEXT")]
    also: Vec<String>,
    /// Only say what would be erased
    #[arg(long)]
    dry_run: bool,
    /// Leave out the rewrite of the database's files, which holds staff up. The next erasure
    /// without this makes up for it
    #[arg(long)]
    no_rewrite: bool,
}

async fn prepare(db: &Db, options: &Options) -> anyhow::Result<Erasure> {
    if let Some(email) = &options.email {
        let erasure = Erasure::prepare_for_address(db, email, &options.also).await?;
        let holders = holders::of_address(db, &EmailOrId::email(email)?).await?;
        for id in holders.into_iter().flat_map(|(_, ids)| ids) {
            println!(
                "{id} has that address. To erase the entries about that user too, give --user."
            );
        }
        return Ok(erasure);
    }
    let id = options.user.as_deref().unwrap_or_default().trim();
    let erasure = Erasure::prepare(db, id, &options.also).await?;
    if !erasure.knows_the_user(db).await? {
        ensure!(
            !options.also.is_empty() && !erasure.entries.is_empty(),
            "nobody here has ever had the id {id}, so nothing was erased. Check its spelling. \
             For someone deleted before they were mirrored, give their email and name with --also"
        );
        println!("Nobody here has ever had the id {id}. Check its spelling.");
    }
    Ok(erasure)
}

pub async fn run(db: &Db, files: &KeyFiles, options: Options) -> anyhow::Result<()> {
    let mut erasure = prepare(db, &options).await?;
    if options.dry_run {
        erasure.rehearse(db).await?;
        println!(
            "This would erase the details of {} entries.",
            erasure.entries.len()
        );
    } else {
        erasure.commit(db, files).await?;
        println!(
            "Erased the details of {} entries. Earlier exports and backups still hold them.",
            erasure.entries.len()
        );
    }
    if !erasure.about_others.is_empty() {
        println!(
            "These of them are about other users: {:?}",
            erasure.about_others
        );
    }
    let redactions = &erasure.redactions;
    if !redactions.changed.is_empty() {
        println!(
            "It also takes them out of the notes, tags or custom data of: {:?}",
            redactions.changed
        );
    }
    if !redactions.named_only.is_empty() {
        println!(
            "Notes on these users have only their name, and stay: {:?}. If those mean this person, \
             run this again with --also and the name.",
            redactions.named_only
        );
    }
    if erasure.knows_only_the_id() {
        println!(
            "Their email and name are not known here, so searches for those are NOT covered. \
             Run this again with --also for each."
        );
    }
    if let Some(id) = &options.user
        && mirror::find(db, id.trim()).await?.is_some()
    {
        println!(
            "They are still a user, so their profile and notes stay. Delete them to remove those."
        );
    }
    if options.dry_run {
        return Ok(());
    }
    if options.no_rewrite {
        println!("The database's files still hold them, until an erasure without --no-rewrite.");
        return Ok(());
    }
    println!("Rewriting the database's files. Staff have to wait until that ends.");
    db.scrub().await.context(
        "they are erased from the log, but the database's files may still hold them. \
         Run this command again",
    )?;
    println!("Done.");
    Ok(())
}
