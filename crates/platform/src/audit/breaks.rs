//! Recorded breaks, which let a damaged log carry on without hiding its damage.
//!
//! An operator signs an entry that holds a fingerprint of the log as it was found. The log never
//! verifies as intact again, but any later change, before or after that entry, is reported as new
//! damage.

use std::collections::BTreeSet;

use aws_lc_rs::digest::{Context, SHA256};
use serde_json::Value;
use staffroom_model::{Action, Outcome};

use super::checker::{BREAK_CODE, erased_by, records_break};
use super::flaws::Flaws;
use super::format::VERSION;
use super::{Checker, Entry, Record, TrustAnchors, Verdict};
use crate::db::{self, Db};
use crate::sql;

/// An operator's record of damage to the log, as read from the entry that holds it.
#[derive(Clone, Debug)]
pub struct Break {
    /// The number of the entry that records the break.
    pub seq: i64,
    pub time: i64,
    /// The number of the first damaged entry.
    pub damaged: i64,
    pub fault: String,
    pub reason: String,
    fingerprint: String,
    /// The entries whose details were altered or missing.
    pub unreliable: BTreeSet<i64>,
}

/// Its texts are quoted, as a forger may have written them.
impl std::fmt::Display for Break {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            formatter,
            "Entry {} of {} records a break at entry {}: {:?}. The reason given is {:?}.",
            self.seq,
            crate::clock::to_rfc3339(self.time),
            self.damaged,
            self.fault,
            self.reason
        )
    }
}

impl Break {
    fn held_by(record: &Record) -> Option<Self> {
        if !records_break(record) {
            return None;
        }
        let details = record.details();
        let text = |name| {
            details
                .get(name)
                .and_then(Value::as_str)
                .unwrap_or_default()
        };
        let unreliable = details.get("unreliable").and_then(Value::as_array);
        Some(Self {
            seq: record.seq,
            time: record.time,
            damaged: details.get("damaged").and_then(Value::as_i64).unwrap_or(0),
            fault: text("fault").to_owned(),
            reason: record.reason().unwrap_or_default().to_owned(),
            fingerprint: text("fingerprint").to_owned(),
            unreliable: unreliable
                .into_iter()
                .flatten()
                .filter_map(Value::as_i64)
                .collect(),
        })
    }

    /// Reads the last break in the log, unverified. Only a [`LogVerifier`] shows whether it is genuine.
    pub async fn latest(db: &Db) -> db::Result<Option<Self>> {
        let latest = sql!(
            "WHERE a.action = 'verify_audit_log' AND a.code = ? ORDER BY a.seq DESC LIMIT 1",
            BREAK_CODE
        );
        let records = Record::from_rows(db.all(Record::select().then(latest)).await?)?;
        Ok(records.first().and_then(Self::held_by))
    }
}

/// A verifier that, unlike a [`Checker`], goes on past damage, and also gives a verdict on the part
/// of the log since its last recorded break.
pub struct LogVerifier {
    pub whole: Checker,
    /// The checker of the entries since the last break.
    since_break: Option<Checker>,
    pub breaks: Vec<Break>,
    trust: TrustAnchors,
    /// The number of the last entry checked.
    pub seq: Option<i64>,
    /// A hash of every entry checked. It leaves out details, as those may yet be erased.
    fingerprint: Context,
    altered: BTreeSet<i64>,
    /// Entries without details, until an erasure accounts for them.
    bare: BTreeSet<i64>,
    flaws: Flaws,
}

impl LogVerifier {
    pub fn new(trust: TrustAnchors) -> Self {
        Self {
            whole: Checker::new(trust.clone()),
            flaws: Flaws::new(&trust.kept),
            since_break: None,
            breaks: Vec::new(),
            trust,
            seq: None,
            fingerprint: Context::new(&SHA256),
            altered: BTreeSet::new(),
            bare: BTreeSet::new(),
        }
    }

    /// Treats the entries up to `seq` as verified. A trusted checkpoint must cover them.
    pub fn skip_to(&mut self, seq: i64, hash: &str) {
        self.whole.skip_to(seq, hash);
        self.whole.signed_through = seq;
        self.seq = Some(seq);
    }

    pub fn check(&mut self, record: &Record) {
        let digest = record.digest();
        let is_altered = record.has_altered_payload();
        self.whole.check(record);
        self.flaws.check(record, &digest, is_altered);
        if let Some(recorded) = Break::held_by(record) {
            let is_sound = digest == record.hash
                && record.version == VERSION
                && record.payload.is_some()
                && !is_altered;
            self.start_anew(recorded, &record.hash, is_sound);
        } else if let Some(checker) = &mut self.since_break {
            checker.check(record);
        }
        if is_altered {
            self.altered.insert(record.seq);
        } else if record.payload.is_none() {
            self.bare.insert(record.seq);
        } else {
            for seq in erased_by(record) {
                self.bare.remove(&seq);
            }
        }
        let line = format!("{} {digest} {}\n", record.version, record.hash);
        self.fingerprint.update(line.as_bytes());
        self.seq = Some(record.seq);
    }

    fn start_anew(&mut self, recorded: Break, hash: &str, is_sound: bool) {
        let mut trust = self.trust.clone();
        // Earlier checkpoints may be of entries that were cut off.
        trust.kept.retain(|kept| kept.time >= recorded.time);
        let mut checker = Checker::new(trust);
        checker.signed_through = recorded.seq.saturating_sub(1);
        checker.skip_to(recorded.seq, hash);
        if !is_sound {
            checker.fail(recorded.seq, "it records a break, but was altered");
        } else if recorded.fingerprint != self.fingerprint() {
            let fault = "an entry before it has changed since it recorded a break";
            checker.fail(recorded.seq, fault);
        }
        self.since_break = Some(checker);
        self.breaks.push(recorded);
    }

    /// Notes damage that is in no entry, such as a line of an export that cannot be read.
    pub fn fail(&mut self, seq: i64, fault: &'static str) {
        self.whole.fail(seq, fault);
        if let Some(checker) = &mut self.since_break {
            checker.fail(seq, fault);
        }
    }

    /// Lists everything wrong with the log. The verifier must have begun at the first entry.
    pub fn flaws(&self) -> Vec<String> {
        self.flaws.sentences(self.bare.iter().copied())
    }

    /// Whether the log has a break, but there is no trusted key to check its signature with.
    pub fn has_unchecked_break(&self) -> bool {
        !self.breaks.is_empty() && self.trust.keys.is_empty()
    }

    /// The checker of the part that must be intact for signing to go on: the entries since the last
    /// break, or all of them.
    pub fn current(&self) -> &Checker {
        self.since_break.as_ref().unwrap_or(&self.whole)
    }

    /// The verdict on the log, leaving out the damage that a break already records.
    pub fn outstanding(&self) -> Verdict {
        let verdict = self.current().verdict();
        let (Some(last), Verdict::Intact { .. }) = (self.breaks.last(), &verdict) else {
            return verdict;
        };
        if self.current().signed_through < last.seq {
            let fault = "it records a break, but no trusted key has signed it";
            return Verdict::Damaged {
                seq: last.seq,
                fault,
            };
        }
        match self.unreliable().find(|seq| !last.unreliable.contains(seq)) {
            Some(seq) => {
                let fault = "its details have changed since the break was recorded";
                Verdict::Damaged { seq, fault }
            }
            None => verdict,
        }
    }

    /// The entry that records the outstanding damage, if there is any.
    pub(super) fn break_entry(&self, reason: &str) -> Option<Entry> {
        let Verdict::Damaged { seq, fault } = self.outstanding() else {
            return None;
        };
        let entry = Entry::new(Action::VerifyAuditLog)
            .denied(BREAK_CODE)
            .outcome(Outcome::Failure)
            .reason(reason)
            .detail("damaged", seq)
            .detail("fault", fault)
            .detail("flaws", self.flaws())
            .detail("fingerprint", self.fingerprint())
            .detail("unreliable", Vec::from_iter(self.unreliable()));
        Some(entry)
    }

    fn fingerprint(&self) -> String {
        hex::encode(self.fingerprint.clone().finish())
    }

    fn unreliable(&self) -> impl Iterator<Item = i64> {
        self.altered.union(&self.bare).copied()
    }
}
