//! Checkpoints and their text form, which `docs/audit.md` specifies.

use std::fmt;
use std::str::FromStr;

use anyhow::Context;
use aws_lc_rs::signature::{ED25519, UnparsedPublicKey};
use staffroom_model::Action;

use super::Record;

const LABEL: &str = "staffroom-checkpoint-v1";

/// An Ed25519 key that verifies checkpoints.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PublicKey(pub(super) [u8; 32]);

/// A signed statement that entry `seq` had this hash, which vouches for all entries up to it.
#[derive(Clone, Debug, PartialEq)]
pub struct Checkpoint {
    pub seq: i64,
    pub time: i64,
    /// The hash of entry `seq`.
    pub hash: String,
    pub key: PublicKey,
    pub(super) signature: Vec<u8>,
}

impl Checkpoint {
    /// The text that is signed.
    pub(super) fn statement(&self) -> String {
        format!(
            "{LABEL} {} {} {} {}",
            self.seq, self.time, self.hash, self.key
        )
    }

    /// Whether the signature matches the checkpoint's own key, trusted or not.
    pub fn is_authentic(&self) -> bool {
        let key = UnparsedPublicKey::new(&ED25519, self.key.0);
        key.verify(self.statement().as_bytes(), &self.signature)
            .is_ok()
    }

    /// Every checkpoint in a text, such as a server's log in either of its formats.
    pub fn all_in(text: &str) -> Vec<Self> {
        text.split(LABEL)
            .skip(1)
            .filter_map(Self::after_label)
            .collect()
    }

    /// The checkpoint in a `sign_checkpoint` entry.
    pub fn held_by(record: &Record) -> Option<Self> {
        if record.action != Action::SignCheckpoint.name() {
            return None;
        }
        Self::all_in(record.details().get("checkpoint")?.as_str()?).pop()
    }

    fn after_label(text: &str) -> Option<Self> {
        let mut fields = text.strip_prefix(' ')?.splitn(5, ' ');
        Some(Self {
            seq: fields.next()?.parse().ok()?,
            time: fields.next()?.parse().ok()?,
            hash: fields.next()?.to_owned(),
            key: fields.next()?.parse().ok()?,
            signature: hex::decode(fields.next()?.get(..128)?).ok()?,
        })
    }
}

impl fmt::Display for Checkpoint {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{} {}",
            self.statement(),
            hex::encode(&self.signature)
        )
    }
}

impl FromStr for PublicKey {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> anyhow::Result<Self> {
        let key = hex::FromHex::from_hex(text.trim()).map(Self);
        key.ok()
            .context("a public key is 64 hex digits, as `staffroom audit public-key` prints it")
    }
}

impl fmt::Display for PublicKey {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&hex::encode(self.0))
    }
}
