//! `staffroom audit verify`, on the database or on an export.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use clap::Args;
use staffroom_platform::audit::{
    self, Actor, Checkpoint, KeyFiles, LogVerifier, PublicKey, Record, TrustAnchors, Verdict,
};
use staffroom_platform::config::SettingSource;
use staffroom_platform::db::{Db, advice_for};

use crate::cli::progress;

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

pub async fn run(source: &SettingSource, files: &KeyFiles, options: Options) -> anyhow::Result<()> {
    let names_keys = !options.public_key.is_empty();
    let mut trust = match (&options.file, options.public_key) {
        (Some(_), keys) => TrustAnchors {
            keys,
            kept: Vec::new(),
        },
        (None, keys) if keys.is_empty() => files.trust()?,
        (None, keys) => TrustAnchors {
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
    let verifier = match &options.file {
        Some(path) => {
            check_export(path, trust).with_context(|| format!("cannot read {}", path.display()))?
        }
        None => {
            let unchecked = "the audit log was not checked";
            let db = Db::open_existing(source.database_url())
                .await
                .context(unchecked)?;
            let verifier = check_database(&db, trust).await.context(unchecked)?;
            // A mistyped key must not alarm all staff.
            if is_own_key {
                record_result(&db, &verifier).await;
            }
            verifier
        }
    };
    print_breaks(&verifier);
    let checker = &verifier.whole;
    let (entries, head) = match checker.verdict() {
        Verdict::Intact { entries, head } => (entries, head),
        Verdict::Damaged { seq, fault } => {
            // After the verdict, as scripts take the first entry named for the first bad one.
            let flaws = verifier
                .flaws()
                .into_iter()
                .map(|flaw| format!("\n  {flaw}"));
            bail!(
                "the audit log is damaged at entry {seq}: {fault}{}",
                String::from_iter(flaws)
            )
        }
    };
    ensure!(
        checker.signed_through > 0 || !names_keys,
        "nothing in this log is signed, so anyone could have made it. \
         If it is new, run `staffroom audit checkpoint` first"
    );
    println!("The audit log is intact: {entries} entries, ending in {head}.");
    if let Some(path) = &options.checkpoint {
        println!(
            "It fits every checkpoint by this key in {}.",
            path.display()
        );
    }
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

/// Records the result of the check. A failure to do so, as on a full disk, is only a warning.
async fn record_result(db: &Db, verifier: &LogVerifier) {
    if let Err(error) = audit::report_verifier(db, Actor::operator(), verifier).await {
        let error = anyhow::Error::from(error);
        let cause = advice_for(&error).map_or_else(|| error.to_string(), str::to_owned);
        eprintln!("warning: this check could not be recorded. {cause}.");
    }
}

fn print_breaks(verifier: &LogVerifier) {
    for recorded in &verifier.breaks {
        println!("{recorded}");
    }
    match (verifier.breaks.last(), verifier.outstanding()) {
        (None, _) => {}
        (Some(_), _) if verifier.has_unchecked_break() => println!(
            "Who recorded that was NOT checked, as there is no key here. Give --public-key."
        ),
        (Some(last), Verdict::Intact { entries, head }) => println!(
            "Nothing has been altered since entry {}. The log ends at entry {entries}, in {head}.",
            last.seq
        ),
        (Some(_), Verdict::Damaged { seq, fault }) => {
            println!("There is NEW damage at entry {seq}: {fault}.");
        }
    }
}

pub async fn check_database(db: &Db, trust: TrustAnchors) -> anyhow::Result<LogVerifier> {
    let bar = progress::counting("Verifying", audit::last_seq(db).await?.unsigned_abs());
    let mut verifier = LogVerifier::new(trust);
    audit::verify_to_end(db, &mut verifier, |seq| {
        bar.set_position(seq.unsigned_abs())
    })
    .await?;
    Ok(verifier)
}

fn check_export(path: &Path, trust: TrustAnchors) -> std::io::Result<LogVerifier> {
    let file = File::open(path)?;
    let bar = progress::bytes("Verifying", Some(file.metadata()?.len()));
    let mut verifier = LogVerifier::new(trust);
    for line in BufReader::new(bar.wrap_read(file)).split(b'\n') {
        let line = line?;
        let text = str::from_utf8(&line).map(|text| text.trim_start_matches('\u{feff}').trim());
        match text.map(|text| (text.is_empty(), Record::from_json_line(text))) {
            Ok((true, _)) => {}
            Ok((_, Some(record))) => verifier.check(&record),
            _ => verifier.fail(
                verifier.seq.unwrap_or(0).saturating_add(1),
                "its line is not an entry in JSON and UTF-8",
            ),
        }
    }
    Ok(verifier)
}

/// Reads the authentic checkpoints in a file. Skips those of other keys, as a server's log can hold
/// text that visitors sent.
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
