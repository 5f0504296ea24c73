//! `staffroom audit verify`, on the database or on an export.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use clap::Args;

use crate::audit::{self, Actor, Checker, Checkpoint, KeyFiles, PublicKey, Record, Trust, Verdict};
use crate::cli::progress;
use crate::config::Source;
use crate::db::Db;

#[derive(Args)]
pub struct Options {
    /// Check this export, without the database
    #[arg(long, value_name = "FILE", requires = "public_key")]
    file: Option<PathBuf>,
    /// Trust this key in place of the key file; can be repeated
    #[arg(long, value_name = "HEX")]
    public_key: Vec<PublicKey>,
    /// A file with checkpoints kept elsewhere, such as the server's log
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
}

pub async fn run(source: &Source, files: &KeyFiles, options: Options) -> anyhow::Result<()> {
    let names_keys = !options.public_key.is_empty();
    let mut trust = match (&options.file, options.public_key) {
        (Some(_), keys) => Trust {
            keys,
            kept: Vec::new(),
        },
        (None, keys) if keys.is_empty() => files.trust()?,
        (None, keys) => Trust {
            keys,
            kept: files.kept_checkpoint()?.into_iter().collect(),
        },
    };
    if let Some(path) = &options.checkpoint {
        let kept = kept_in(path, &trust.keys)?;
        trust.kept.extend(kept);
    }
    let own = files.read_key().ok().flatten().map(|key| key.public());
    let is_own_key = !names_keys || own.is_some_and(|own| trust.keys.contains(&own));
    let has_key = !trust.keys.is_empty();
    let checker = match &options.file {
        Some(path) => {
            check_export(path, trust).with_context(|| format!("cannot read {}", path.display()))?
        }
        None => {
            let db = Db::open_existing(source.database_url()).await?;
            let checker = check_database(&db, trust).await?;
            // A mistyped key must not alarm all staff.
            if is_own_key {
                let reported = audit::report(&db, Actor::operator(), &checker.verdict()).await;
                // Damage can be of a kind that refuses new entries, and must be told all the same.
                if matches!(checker.verdict(), Verdict::Intact { .. }) {
                    reported?;
                }
            }
            checker
        }
    };
    let (entries, head) = match checker.verdict() {
        Verdict::Intact { entries, head } => (entries, head),
        Verdict::Damaged { seq, fault } => {
            bail!("the audit log is damaged at entry {seq}: {fault}")
        }
    };
    ensure!(
        checker.signed_through > 0 || !names_keys,
        "nothing in this log is signed, so anyone could have made it. \
         If it is new, run `staffroom audit checkpoint` first"
    );
    println!("The audit log is intact: {entries} entries, ending in {head}.");
    match (checker.signed_through, has_key) {
        (0, _) => println!("None is signed yet. `staffroom audit checkpoint` signs them."),
        (signed, true) => println!("Entries up to {signed} are signed."),
        (_, false) => println!(
            "Who signed it was NOT checked, as there is no key at {}. Give --public-key.",
            files.key.display()
        ),
    }
    Ok(())
}

pub async fn check_database(db: &Db, trust: Trust) -> anyhow::Result<Checker> {
    let bar = progress::counting("Verifying", audit::last_seq(db).await?.unsigned_abs());
    let mut checker = Checker::new(trust);
    audit::walk(db, &mut checker, |seq| bar.set_position(seq.unsigned_abs())).await?;
    Ok(checker)
}

fn check_export(path: &Path, trust: Trust) -> std::io::Result<Checker> {
    let file = File::open(path)?;
    let bar = progress::bytes("Verifying", Some(file.metadata()?.len()));
    let mut checker = Checker::new(trust);
    for line in BufReader::new(bar.wrap_read(file)).split(b'\n') {
        let line = line?;
        let text = str::from_utf8(&line).map(|text| text.trim_start_matches('\u{feff}').trim());
        match text.map(|text| (text.is_empty(), Record::from_json_line(text))) {
            Ok((true, _)) => {}
            Ok((_, Some(record))) => checker.check(&record),
            _ => checker.fail(
                checker.seq + 1,
                "its line is not an entry in JSON and UTF-8",
            ),
        }
    }
    Ok(checker)
}

/// Passes over other keys' checkpoints: a server's log can hold text that visitors sent.
fn kept_in(path: &Path, keys: &[PublicKey]) -> anyhow::Result<Vec<Checkpoint>> {
    let failure = || format!("cannot read {}", path.display());
    let mut kept = Vec::new();
    for line in BufReader::new(File::open(path).with_context(failure)?).split(b'\n') {
        kept.extend(Checkpoint::all_in(&String::from_utf8_lossy(
            &line.with_context(failure)?,
        )));
    }
    kept.retain(|checkpoint| {
        (keys.is_empty() || keys.contains(&checkpoint.key)) && checkpoint.is_authentic()
    });
    ensure!(
        !kept.is_empty(),
        "{} holds no checkpoint signed with this key",
        path.display()
    );
    Ok(kept)
}
