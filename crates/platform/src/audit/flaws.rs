//! Lists everything that is wrong with a log, where a verdict names only the first thing.
//!
//! An operator needs the whole list before recording a break, as harmless damage can hide harmful
//! damage after it. Recorded breaks are ignored here, so a checkpoint kept elsewhere always shows a
//! rewrite.

use std::collections::BTreeMap;

use super::format::GENESIS;
use super::{Checkpoint, Record};
use crate::clock::to_rfc3339;

const MOST_LISTED: usize = 100;

pub(crate) struct Flaws {
    /// The checkpoints kept elsewhere whose entry has not been reached, by entry number.
    kept: BTreeMap<i64, Vec<Checkpoint>>,
    /// The number and the stored hash of the last entry checked.
    last: (i64, String),
    listed: Vec<String>,
    unlisted: u64,
    /// The first mismatch with a kept checkpoint. It is held apart so that the limit on `listed`
    /// cannot drop it.
    first_rewrite: Option<String>,
}

impl Flaws {
    pub fn new(kept: &[Checkpoint]) -> Self {
        let mut by_entry = BTreeMap::<i64, Vec<Checkpoint>>::new();
        for checkpoint in kept {
            by_entry
                .entry(checkpoint.seq)
                .or_default()
                .push(checkpoint.clone());
        }
        Self {
            kept: by_entry,
            last: (0, GENESIS.to_owned()),
            listed: Vec::new(),
            unlisted: 0,
            first_rewrite: None,
        }
    }

    /// Notes the flaws of the next entry. `digest` is the hash computed from its fields.
    pub fn check(&mut self, record: &Record, digest: &str, has_altered_payload: bool) {
        let seq = record.seq;
        let (last_seq, last_hash) = std::mem::replace(&mut self.last, (seq, record.hash.clone()));
        let expected = last_seq.saturating_add(1);
        if seq > expected {
            self.add(match seq - 1 {
                only if only == expected => format!("Entry {only} is missing."),
                last => format!("Entries {expected} to {last} are missing."),
            });
        } else if seq < expected || record.prev_hash != last_hash {
            self.add(format!("Entry {seq} does not follow the entry before it."));
        }
        if digest != record.hash {
            self.add(format!("Entry {seq} was altered."));
        } else if has_altered_payload {
            self.add(format!("The details of entry {seq} were altered."));
        }
        if let Some(signed) = Checkpoint::held_by(record)
            && (!signed.is_authentic() || signed.seq == last_seq && signed.hash != last_hash)
        {
            self.add(format!(
                "The checkpoint in entry {seq} does not fit the entries before it."
            ));
        }
        let kept = self.kept.remove(&seq).unwrap_or_default();
        if let Some(other) = kept.iter().find(|kept| kept.hash != record.hash) {
            self.first_rewrite.get_or_insert_with(|| {
                let time = to_rfc3339(other.time);
                format!("Entry {seq}, or one before it, was rewritten after the kept checkpoint of {time}.")
            });
        }
    }

    fn add(&mut self, flaw: String) {
        if self.listed.len() < MOST_LISTED {
            self.listed.push(flaw);
        } else {
            self.unlisted += 1;
        }
    }

    /// One sentence for each flaw. `bare` are the entries whose details are missing but not erased.
    pub fn sentences(&self, bare: impl Iterator<Item = i64>) -> Vec<String> {
        let mut sentences = self.listed.clone();
        if self.unlisted > 0 {
            sentences.push(format!("There are {} more such flaws.", self.unlisted));
        }
        let bare: Vec<i64> = bare.collect();
        if let Some(first) = bare
            .get(..bare.len().min(MOST_LISTED))
            .filter(|first| !first.is_empty())
        {
            sentences.push(format!(
                "The details of {} entries are missing, starting with {first:?}.",
                bare.len()
            ));
        }
        sentences.extend(self.first_rewrite.clone());
        let lost = self.kept.keys().next_back();
        sentences.extend(
            lost.map(|seq| format!("Entry {seq} is gone, though a kept checkpoint covers it.")),
        );
        sentences
    }
}
