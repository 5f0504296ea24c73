//! Raw settings: the environment, over a `.env` file in the working folder.

use std::collections::HashMap;
use std::io::ErrorKind;
use std::path::PathBuf;

use anyhow::{Context, bail};

/// Settings by name, as unchecked text.
#[derive(Clone, Default)]
pub struct SettingSource(HashMap<String, String>);

impl SettingSource {
    pub fn from_environment() -> anyhow::Result<Self> {
        let mut source = match std::fs::read(".env") {
            Ok(bytes) => Self::from_env_file(&bytes)?,
            Err(error) if error.kind() == ErrorKind::NotFound => Self::default(),
            Err(error) => return Err(error).context("cannot read .env"),
        };
        for (name, value) in std::env::vars_os() {
            if let (Some(name), Some(value)) = (name.to_str(), value.to_str())
                && !value.trim().is_empty()
            {
                source.set(name, value);
            }
        }
        Ok(source)
    }

    /// Parses a `.env` file. The dotenv crates do not fit: they expand `$` in passwords, refuse
    /// spaces in a list, and quote a bad line, which may be a key.
    pub fn from_env_file(bytes: &[u8]) -> anyhow::Result<Self> {
        let mut source = Self::default();
        let text = decode(bytes).replace("\r\n", "\n");
        for (index, line) in text.split(['\n', '\r']).enumerate() {
            let line = line.trim_matches(is_padding);
            if line.is_empty() || line.starts_with('#') {
                continue;
            }
            let assignment = line.strip_prefix("export ").unwrap_or(line);
            let Some((name, value)) = assignment.split_once('=') else {
                bail!("line {} of .env is not of the form NAME=value", index + 1);
            };
            source.set(name.trim_matches(is_padding), without_comment(value));
        }
        Ok(source)
    }

    pub fn set(&mut self, name: &str, value: &str) {
        self.0.insert(name.to_owned(), value.to_owned());
    }

    /// A setting's value, without the spaces and quotes that pasting leaves. Blank counts as unset.
    pub fn get(&self, name: &str) -> Option<&str> {
        let value = self.0.get(name)?.trim_matches(is_padding);
        let value = unquoted(value).map_or(value, |(inner, _)| inner);
        Some(value.trim_matches(is_padding)).filter(|value| !value.is_empty())
    }

    /// Whether `get` had to tidy this setting.
    pub fn is_untidy(&self, name: &str) -> bool {
        self.get(name)
            .is_some_and(|tidy| self.0.get(name).is_some_and(|raw| raw != tidy))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    pub fn database_url(&self) -> &str {
        self.get("DATABASE_URL").unwrap_or("sqlite://staffroom.db")
    }

    /// The signing key's path. The default is named after the database, so no two share a key.
    pub fn signing_key_file(&self) -> PathBuf {
        let named = self.get("STAFFROOM_SIGNING_KEY_FILE").map(PathBuf::from);
        named.unwrap_or_else(|| {
            crate::db::local_name(self.database_url()).with_added_extension("key")
        })
    }
}

impl FromIterator<(String, String)> for SettingSource {
    fn from_iter<I: IntoIterator<Item = (String, String)>>(settings: I) -> Self {
        Self(settings.into_iter().collect())
    }
}

fn is_padding(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

/// What is inside the opening quotes, and what follows them.
fn unquoted(value: &str) -> Option<(&str, &str)> {
    [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')]
        .into_iter()
        .find_map(|(open, close)| value.strip_prefix(open)?.split_once(close))
}

fn without_comment(value: &str) -> &str {
    if let Some((inner, _)) = unquoted(value.trim_matches(is_padding)) {
        return inner;
    }
    let comment = [" #", "\t#"]
        .iter()
        .filter_map(|mark| value.find(mark))
        .min();
    value
        .get(..comment.unwrap_or(value.len()))
        .unwrap_or(value)
        .trim_matches(is_padding)
}

/// Decodes a file as UTF-8 or as UTF-16, which PowerShell's `>` writes.
fn decode(bytes: &[u8]) -> String {
    let (unit, pairs): (fn([u8; 2]) -> u16, _) = match bytes {
        [0xff, 0xfe, ..] | [_, 0, ..] => (u16::from_le_bytes, bytes.as_chunks().0),
        [0xfe, 0xff, ..] | [0, _, ..] => (u16::from_be_bytes, bytes.as_chunks().0),
        _ => return String::from_utf8_lossy(bytes).into_owned(),
    };
    String::from_utf16_lossy(&pairs.iter().copied().map(unit).collect::<Vec<_>>())
}

#[cfg(test)]
mod tests {
    use super::*;

    const FILE: &str = "\u{feff}A=one\r\n# note\r\n\r\nexport B = \"t#wo\" # why\r\nC=a.dev, b.dev # list\r\nD=p$ss#1\r\nE=\r\n";

    #[test]
    fn a_file_reads_the_same_however_it_was_saved() {
        let utf16 = |unit: fn(u16) -> [u8; 2]| FILE.encode_utf16().flat_map(unit).collect();
        let saved: [Vec<u8>; 4] = [
            FILE.into(),
            FILE.replace("\r\n", "\r").into(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
        ];
        for bytes in saved {
            let source = SettingSource::from_env_file(&bytes).unwrap();
            let values = ["A", "B", "C", "D", "E"].map(|name| source.get(name));
            let expected = [
                Some("one"),
                Some("t#wo"),
                Some("a.dev, b.dev"),
                Some("p$ss#1"),
                None,
            ];
            assert_eq!(values, expected);
        }
    }

    #[test]
    fn a_broken_line_is_named_but_not_quoted() {
        let error = SettingSource::from_env_file(b"A=1\nsk_live_secret")
            .err()
            .unwrap();
        assert_eq!(
            error.to_string(),
            "line 2 of .env is not of the form NAME=value"
        );
    }
}
