//! `staffroom audit erase`.

use clap::Args;

use crate::activity::Erasure;
use crate::audit::KeyFiles;
use crate::db::Db;

#[derive(Args)]
pub struct Options {
    /// Their user id
    #[arg(long, value_name = "ID")]
    user: String,
    /// Something else that identifies them, such as a former address; can be repeated
    #[arg(long, value_name = "TEXT")]
    also: Vec<String>,
    /// Only say what would be erased
    #[arg(long)]
    dry_run: bool,
}

pub async fn run(db: &Db, files: &KeyFiles, options: Options) -> anyhow::Result<()> {
    let mut erasure = Erasure::prepare(db, options.user.trim(), &options.also).await?;
    if options.dry_run {
        println!(
            "This would erase the details of {} entries.",
            erasure.entries.len()
        );
    } else {
        erasure.carry_out(db, files).await?;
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
    if erasure.knows_only_the_id() {
        println!(
            "Their email and name are not known here, so searches for those are NOT covered. \
             Run this again with --also for each."
        );
    }
    Ok(())
}
