//! Selects entries in batches that are bounded by size, as one entry can hold two whole metadata
//! values.

use super::Record;
use crate::db::Sql;
use crate::sql;

const BATCH_BYTES: i64 = 2 * 1024 * 1024;

/// SQL for the size of the `audit_details` row `d`. Neither database reads the text to get it.
pub const PAYLOAD_BYTES: &str =
    "CAST(COALESCE(octet_length(d.details), 0) + COALESCE(octet_length(d.reason), 0) AS BIGINT)";

/// Selects up to `most` entries after `seq`, in order. Only an empty batch means the end.
pub fn batch_after(seq: i64, most: i64) -> Sql {
    let sizes = sql!("SELECT seq, COALESCE((SELECT")
        .then(sql!(PAYLOAD_BYTES))
        .then(sql!(
            "FROM audit_details d WHERE d.seq = e.seq), 0) AS bytes
             FROM audit_log e WHERE seq > ? ORDER BY seq LIMIT ?",
            seq,
            most
        ));
    Record::select()
        .then(sql!(
            "WHERE a.seq > ? AND a.seq <= (SELECT MAX(seq) FROM
             (SELECT seq, SUM(bytes) OVER (ORDER BY seq) - bytes AS earlier FROM (",
            seq
        ))
        .then(sizes)
        .then(sql!(
            ") AS sizes) AS totals WHERE earlier < ?) ORDER BY a.seq LIMIT ?",
            BATCH_BYTES,
            most
        ))
}
