//! The signing key and the latest checkpoint, which are both kept outside the database.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::Context;
use aws_lc_rs::signature::{Ed25519KeyPair, KeyPair};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::{Checkpoint, PublicKey, TrustAnchors};
use crate::clock::now_ms;
use crate::private_file;

/// The paths of the signing key and of the copy of the latest checkpoint.
#[derive(Clone)]
pub struct KeyFiles {
    pub key: PathBuf,
    /// The copy of the latest checkpoint. It reveals entries cut off the end of the log, even if
    /// their checkpoints went with them.
    pub checkpoint: PathBuf,
}

pub struct SigningKey(Ed25519KeyPair);

impl SigningKey {
    pub fn public(&self) -> PublicKey {
        PublicKey(self.0.public_key().as_ref().try_into().unwrap_or_default())
    }

    pub fn sign(&self, seq: i64, hash: String) -> Checkpoint {
        let mut checkpoint = Checkpoint {
            seq,
            time: now_ms(),
            hash,
            key: self.public(),
            signature: Vec::new(),
        };
        checkpoint.signature = self
            .0
            .sign(checkpoint.statement().as_bytes())
            .as_ref()
            .to_vec();
        checkpoint
    }
}

impl KeyFiles {
    pub fn at(key: &Path) -> Self {
        Self {
            key: key.to_owned(),
            checkpoint: key.with_added_extension("checkpoint"),
        }
    }

    pub fn read_key(&self) -> anyhow::Result<Option<SigningKey>> {
        let parse = |pem: String| {
            let body = pem
                .lines()
                .map(str::trim)
                .filter(|line| !line.starts_with("-----"));
            let der = STANDARD.decode(body.collect::<String>()).ok();
            der.and_then(|der| Ed25519KeyPair::from_pkcs8(&der).ok())
                .map(SigningKey)
                .with_context(|| format!("{} is not an Ed25519 key in PEM", self.key.display()))
        };
        read(&self.key)?.map(parse).transpose()
    }

    /// Creates the key file. If another process got there first, returns that process's key.
    pub fn create_key(&self) -> anyhow::Result<SigningKey> {
        let der = STANDARD.encode(Ed25519KeyPair::generate()?.to_pkcs8v1()?);
        let pem = format!("-----BEGIN PRIVATE KEY-----\n{der}\n-----END PRIVATE KEY-----\n");
        let failure = || {
            format!(
                "cannot create the signing key {}. Set STAFFROOM_SIGNING_KEY_FILE to a file in a \
                 folder that can be written",
                self.key.display()
            )
        };
        let draft = private_file::draft_with(&self.key, &pem).with_context(failure)?;
        let _ = draft.persist_noclobber(&self.key);
        self.read_key()?.with_context(failure)
    }

    pub fn kept_checkpoint(&self) -> anyhow::Result<Option<Checkpoint>> {
        let parse = |text: String| {
            let checkpoint = Checkpoint::all_in(&text)
                .pop()
                .filter(Checkpoint::is_authentic);
            checkpoint.with_context(|| format!("{} is not a checkpoint", self.checkpoint.display()))
        };
        read(&self.checkpoint)?.map(parse).transpose()
    }

    pub fn keep(&self, checkpoint: &Checkpoint) -> anyhow::Result<()> {
        private_file::draft_with(&self.checkpoint, &format!("{checkpoint}\n"))
            .and_then(|draft| Ok(draft.persist(&self.checkpoint).map(drop)?))
            .with_context(|| format!("cannot write {}", self.checkpoint.display()))
    }

    /// Reads the public key and the kept checkpoint, whichever of them exist.
    pub fn trust(&self) -> anyhow::Result<TrustAnchors> {
        Ok(TrustAnchors {
            keys: self.read_key()?.iter().map(SigningKey::public).collect(),
            kept: self.kept_checkpoint()?.into_iter().collect(),
        })
    }
}

fn read(path: &Path) -> anyhow::Result<Option<String>> {
    match std::fs::read_to_string(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        read => read
            .map(Some)
            .with_context(|| format!("cannot read {}", path.display())),
    }
}
