//! Writes `.env` by filling in `.env.example`, so that it explains itself and has the same defaults.

use std::path::Path;

use anyhow::{Context, ensure};
use staffroom_platform::clerk::network;
use staffroom_platform::config::{SettingSource, known_settings};
use staffroom_platform::private_file;

const PATH: &str = ".env";
const EXAMPLE: &str = include_str!("../../../.env.example");

pub fn refuse_if_present() -> anyhow::Result<()> {
    ensure!(
        Path::new(PATH).symlink_metadata().is_err(),
        "this folder already has a .env, so nothing was changed. `staffroom doctor` checks it, and \
         `staffroom grant` lets someone in. To start afresh, use an empty folder"
    );
    Ok(())
}

/// The example's settings, with the environment's laid over them.
pub fn defaults_under(environment: &SettingSource) -> anyhow::Result<SettingSource> {
    let mut settings = SettingSource::from_env_file(EXAMPLE.as_bytes())?;
    for (name, value) in values(environment) {
        settings.set(name, value);
    }
    Ok(settings)
}

/// Creates the file, whole and readable by its owner only.
pub fn write(text: &str) -> anyhow::Result<()> {
    let draft = private_file::draft_with(Path::new(PATH), text).context("cannot write .env")?;
    let kept = draft.persist_noclobber(PATH);
    kept.map(drop).context("cannot write .env")
}

fn values(settings: &SettingSource) -> impl Iterator<Item = (&'static str, &str)> {
    let names = known_settings().chain(network::setting_names());
    names.filter_map(|name| Some((name, settings.get(name)?)))
}

pub fn text(settings: &SettingSource) -> anyhow::Result<String> {
    let mut lines: Vec<String> = EXAMPLE.lines().map(str::to_owned).collect();
    for (name, value) in values(settings) {
        let assignment = assignment(name, value)?;
        let start = format!("{name}=");
        let is_its_line = |line: &&mut String| line.trim_start_matches('#').starts_with(&start);
        match lines.iter_mut().find(is_its_line) {
            Some(line) => *line = assignment,
            None => lines.push(assignment),
        }
    }
    Ok(lines.join("\n") + "\n")
}

/// The plainest line that reads back as this value.
fn assignment(name: &str, value: &str) -> anyhow::Result<String> {
    let reads_back = |line: &String| {
        SettingSource::from_env_file(line.as_bytes())
            .is_ok_and(|read| read.get(name) == Some(value))
    };
    ["", "\"", "'"]
        .map(|quote| format!("{name}={quote}{value}{quote}"))
        .into_iter()
        .find(reads_back)
        .with_context(|| format!("{name} has a line break or quotes that .env cannot hold"))
}
