//! Walks the chain and names the first entry that does not belong.

use super::Record;
use super::format::{GENESIS, VERSION};
use crate::db::{self, Db};
use crate::sql;

const PAGE: i64 = 1_000;

#[derive(Debug, PartialEq)]
pub enum Verdict {
    Intact { entries: i64, head: String },
    Damaged { seq: i64, fault: &'static str },
}

/// The next entries in order; empty at the end.
pub async fn records_after(db: &Db, seq: i64) -> db::Result<Vec<Record>> {
    let page = Record::select().then(sql!("WHERE a.seq > ? ORDER BY a.seq LIMIT ?", seq, PAGE));
    db.all(page).await?.iter().map(Record::from_row).collect()
}

pub async fn verify(db: &Db) -> db::Result<Verdict> {
    let (mut entries, mut head) = (0, GENESIS.to_owned());
    // From below zero, so that a row slipped in before the first is met too.
    let mut after = i64::MIN;
    loop {
        let records = records_after(db, after).await?;
        if records.is_empty() {
            break;
        }
        for record in records {
            entries += 1;
            if let Some(fault) = fault(&record, entries, &head) {
                let seq = entries.min(record.seq);
                return Ok(Verdict::Damaged { seq, fault });
            }
            (after, head) = (record.seq, record.hash);
        }
    }
    let orphan = sql!(
        "SELECT MIN(seq) FROM audit_details
         WHERE seq > (SELECT COALESCE(MAX(seq), 0) FROM audit_log)"
    );
    Ok(match db.number(orphan).await? {
        0 => Verdict::Intact { entries, head },
        seq => Verdict::Damaged {
            seq,
            fault: "it is missing",
        },
    })
}

fn fault(record: &Record, expected_seq: i64, prev_hash: &str) -> Option<&'static str> {
    let payload_hash = record.payload.as_ref().map(|payload| payload.digest());
    Some(if record.seq > expected_seq {
        "it is missing"
    } else if record.seq < expected_seq || record.prev_hash != prev_hash {
        "it does not follow the entry before it"
    } else if record.version != VERSION {
        "its format version is unknown"
    } else if record.digest() != record.hash {
        "its fields do not match its hash"
    } else if payload_hash.is_none() {
        "its details are missing"
    } else if payload_hash.as_ref() != Some(&record.payload_hash) {
        "its details do not match their hash"
    } else {
        return None;
    })
}
