//! The rules of an intact log, applied to entries in order, from the database or from an export.

use std::collections::{BTreeMap, BTreeSet};

use staffroom_model::Action;

use super::format::{GENESIS, VERSION};
use super::{Checkpoint, PublicKey, Record};

const UNSIGNED_ERASURE: &str = "it erases details, but no checkpoint follows it";

/// The keys and checkpoints, held outside the log, that the log is verified against.
#[derive(Clone, Default)]
pub struct TrustAnchors {
    /// The keys that may sign checkpoints. If empty, any key is accepted.
    pub keys: Vec<PublicKey>,
    /// Checkpoints kept outside the database. The log must agree with each.
    pub kept: Vec<Checkpoint>,
}

/// The result of verifying a log: intact, or the first damaged entry and what is wrong with it.
#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    Intact { entries: i64, head: String },
    Damaged { seq: i64, fault: &'static str },
}

/// A verifier that is fed entries in order, and finds the first damaged one.
pub struct Checker {
    keys: Vec<PublicKey>,
    /// The hashes that kept checkpoints expect, by entry.
    expected: BTreeMap<i64, Vec<String>>,
    /// The number of the last entry checked.
    pub seq: i64,
    head: String,
    /// The last entry that a trusted checkpoint covers, and so is known to be unaltered.
    pub signed_through: i64,
    /// The first entry that is covered only by checkpoints of an untrusted key.
    foreign: Option<i64>,
    /// Entries without details, until an erasure accounts for them.
    bare: BTreeSet<i64>,
    last_action: Option<Action>,
    damage: Option<(i64, &'static str)>,
}

/// The `code` of an entry that records a break.
pub(super) const BREAK_CODE: &str = "BREAK_RECORDED";

/// Whether `record` records a break in the chain.
pub fn records_break(record: &Record) -> bool {
    record.code.as_deref() == Some(BREAK_CODE) && record.action == Action::VerifyAuditLog.name()
}

/// The numbers of the entries whose details `record` says it erased.
pub(super) fn erased_by(record: &Record) -> Vec<i64> {
    if record.action != Action::EraseDetails.name() {
        return Vec::new();
    }
    let details = record.details();
    let erased = details.get("erased").and_then(|list| list.as_array());
    erased
        .into_iter()
        .flatten()
        .filter_map(|seq| seq.as_i64())
        .collect()
}

impl Checker {
    pub fn new(trust: TrustAnchors) -> Self {
        let mut expected = BTreeMap::<i64, Vec<String>>::new();
        for checkpoint in trust.kept {
            expected
                .entry(checkpoint.seq)
                .or_default()
                .push(checkpoint.hash);
        }
        Self {
            keys: trust.keys,
            expected,
            seq: 0,
            head: GENESIS.to_owned(),
            signed_through: 0,
            foreign: None,
            bare: BTreeSet::new(),
            last_action: None,
            damage: None,
        }
    }

    /// Treats the entries up to `seq` as verified.
    pub fn skip_to(&mut self, seq: i64, hash: &str) {
        self.expected = self.expected.split_off(&seq);
        (self.seq, self.head) = (seq, hash.to_owned());
        self.compare_with_kept();
    }

    /// Whether the last entry checked is a checkpoint, so that there is nothing new to sign.
    pub fn ends_in_checkpoint(&self) -> bool {
        self.last_action == Some(Action::SignCheckpoint)
    }

    /// Whether later entries can no longer change the verdict.
    pub fn is_decided(&self) -> bool {
        self.damage.is_some() && self.bare.is_empty()
    }

    pub fn fail(&mut self, seq: i64, fault: &'static str) {
        self.damage.get_or_insert((seq, fault));
    }

    pub fn check(&mut self, record: &Record) {
        let action = Action::from_name(&record.action);
        // Erasures count even after damage, or an erased entry would be reported as the first
        // damaged one.
        for seq in erased_by(record) {
            self.bare.remove(&seq);
        }
        if self.damage.is_some() {
            return;
        }
        let expected = self.seq.saturating_add(1);
        if let Some(fault) = self.fault(record, expected) {
            return self.fail(expected.min(record.seq), fault);
        }
        if action == Some(Action::SignCheckpoint) {
            self.check_checkpoint(record);
        } else if self.last_action == Some(Action::EraseDetails) {
            self.fail(self.seq, UNSIGNED_ERASURE);
        }
        if record.payload.is_none() {
            self.bare.insert(record.seq);
        }
        (self.seq, self.head, self.last_action) = (record.seq, record.hash.clone(), action);
        self.compare_with_kept();
    }

    fn fault(&self, record: &Record, expected: i64) -> Option<&'static str> {
        Some(if record.seq > expected {
            "it is missing"
        } else if record.seq < expected || record.prev_hash != self.head {
            "it does not follow the entry before it"
        } else if record.version != VERSION {
            "its format version is unknown"
        } else if record.digest() != record.hash {
            "its fields do not match its hash"
        } else if record.has_altered_payload() {
            "its details do not match their hash"
        } else if records_break(record) {
            "it records a break in the entries before it"
        } else {
            return None;
        })
    }

    fn check_checkpoint(&mut self, record: &Record) {
        match Checkpoint::held_by(record).filter(Checkpoint::is_authentic) {
            None => self.fail(record.seq, "its checkpoint has no valid signature"),
            Some(signed) if (signed.seq, &signed.hash) != (self.seq, &self.head) => {
                self.fail_unsigned("it, or one after it, was rewritten after it was signed");
            }
            Some(signed) if self.keys.is_empty() || self.keys.contains(&signed.key) => {
                (self.signed_through, self.foreign) = (signed.seq, None);
            }
            Some(_) => _ = self.foreign.get_or_insert(self.signed_through + 1),
        }
    }

    fn compare_with_kept(&mut self) {
        match self.expected.remove(&self.seq) {
            Some(hashes) if hashes.iter().all(|hash| *hash == self.head) => {
                self.signed_through = self.seq;
            }
            Some(_) => self.fail_unsigned("it, or one after it, differs from a kept checkpoint"),
            None => {}
        }
    }

    /// Reports damage at the first unsigned entry. A rewritten chain is consistent in itself, so
    /// the rewrite could start anywhere after the last trusted checkpoint.
    fn fail_unsigned(&mut self, fault: &'static str) {
        self.fail(self.signed_through + 1, fault);
    }

    /// The verdict if the log ends at the last entry checked.
    pub fn verdict(&self) -> Verdict {
        let is_cut_off = self.expected.keys().any(|&seq| seq > self.seq);
        let at_the_end = [
            self.foreign
                .map(|seq| (seq, "it is signed with another key")),
            (self.last_action == Some(Action::EraseDetails))
                .then_some((self.seq, UNSIGNED_ERASURE)),
            is_cut_off.then_some((
                self.seq + 1,
                "it is missing, though a kept checkpoint covers it",
            )),
        ];
        let damage = self.damage.or(at_the_end.into_iter().flatten().next());
        let bare = self
            .bare
            .first()
            .map(|&seq| (seq, "its details are missing"));
        match damage.into_iter().chain(bare).min_by_key(|(seq, _)| *seq) {
            Some((seq, fault)) => Verdict::Damaged { seq, fault },
            None => Verdict::Intact {
                entries: self.seq,
                head: self.head.clone(),
            },
        }
    }
}
