// A second verifier of audit exports, written from docs/audit.md without sight of the first, to
// show that the page is enough to check a log. The rule numbers are that page's.
import { createHash, createPublicKey, verify as verifySignature } from "node:crypto";

export interface Entry {
  seq: number;
  version: number;
  time: string;
  action: string;
  outcome: string;
  code: string | null;
  actor_id: string | null;
  actor_email: string | null;
  target_id: string | null;
  ip: string | null;
  user_agent: string | null;
  request_id: string | null;
  intent_seq: number | null;
  payload_hash: string;
  prev_hash: string;
  hash: string;
  salt: string | null;
  reason: string | null;
  /** The exact JSON text, since printing a parsed value need not give the same bytes. */
  details: string | null;
}

export interface Checkpoint {
  seq: number;
  hash: string;
  key: string;
  isSigned: boolean;
}

export interface Fault {
  seq: number;
  rule: number;
}

export const NO_PREVIOUS_HASH = "0".repeat(64);
const DETAILS = ',"details":';
const CHECKPOINT =
  /(staffroom-checkpoint-v1 (\d+) \d+ ([0-9a-f]{64}) ([0-9a-f]{64})) ([0-9a-f]{128})/g;

function hashFields(fields: (string | number | null)[]): string {
  const hash = createHash("sha256");
  for (const field of fields) {
    if (field === null) {
      hash.update(Buffer.of(0));
      continue;
    }
    const text = Buffer.from(String(field));
    const head = Buffer.alloc(9, 1);
    head.writeBigUInt64BE(BigInt(text.length), 1);
    hash.update(head).update(text);
  }
  return hash.digest("hex");
}

export function payloadHash({ salt, reason, details }: Entry): string {
  return hashFields(["staffroom-audit-payload-v1", salt, reason, details]);
}

export function entryHash(entry: Entry): string {
  return hashFields([
    "staffroom-audit-entry-v1",
    entry.seq,
    Date.parse(entry.time),
    entry.action,
    entry.outcome,
    entry.code,
    entry.actor_id,
    entry.actor_email,
    entry.target_id,
    entry.ip,
    entry.user_agent,
    entry.request_id,
    entry.intent_seq,
    entry.payload_hash,
    entry.prev_hash,
  ]);
}

/** Throws if a line is not JSON. */
export function parseExport(text: string): Entry[] {
  const lines = text.split(/\r?\n/).filter(Boolean);
  return lines.map((line) => {
    // Quotes inside strings are escaped, so the first match is the field itself.
    const details = line.slice(line.indexOf(DETAILS) + DETAILS.length, line.lastIndexOf("}"));
    return { ...JSON.parse(line), details: details === "null" ? null : details };
  });
}

export function findCheckpoints(text: string): Checkpoint[] {
  return [...text.matchAll(CHECKPOINT)].map(([, signed, seq, hash, key, signature]) => {
    const x = Buffer.from(key, "hex").toString("base64url");
    const signer = createPublicKey({ format: "jwk", key: { kty: "OKP", crv: "Ed25519", x } });
    const isSigned = verifySignature(
      null,
      Buffer.from(signed),
      signer,
      Buffer.from(signature, "hex"),
    );
    return { seq: Number(seq), hash, key, isSigned };
  });
}

const hasPayload = ({ salt, reason, details }: Entry) =>
  salt !== null || reason !== null || details !== null;

function detailsOf(entry: Entry): { checkpoint?: string; erased?: number[] } {
  return JSON.parse(entry.details ?? "{}");
}

/** The checkpoint in the entry at `index`, if it is signed and names the entry before. */
function soundCheckpoint(entries: Entry[], index: number): Checkpoint | undefined {
  const [checkpoint] = findCheckpoints(detailsOf(entries[index]).checkpoint ?? "");
  const before = entries[index - 1];
  const fits = checkpoint?.seq === before?.seq && checkpoint?.hash === before?.hash;
  return checkpoint?.isSigned && fits ? checkpoint : undefined;
}

/** Rules 1 to 4, and 8. A place in the file names the entry, so a skipped number is the one named. */
function* chainFaults(entries: Entry[]): Generator<Fault> {
  const erasures = entries.filter(({ action }) => action === "erase_details");
  const erased = new Set(
    erasures.flatMap((erasure) => detailsOf(erasure).erased?.filter((n) => n < erasure.seq) ?? []),
  );
  for (const [index, entry] of entries.entries()) {
    const seq = index + 1;
    const previous = entries[index - 1]?.hash ?? NO_PREVIOUS_HASH;
    const holds = [
      entry.seq === seq && entry.version === 1 && entry.prev_hash === previous,
      entry.hash === entryHash(entry) &&
        (!hasPayload(entry) || entry.payload_hash === payloadHash(entry)),
      hasPayload(entry) || erased.has(entry.seq),
      entry.action !== "erase_details" || entries[index + 1]?.action === "sign_checkpoint",
    ];
    if (holds.includes(false)) yield { seq: Math.min(seq, entry.seq), rule: holds.indexOf(false) + 1 };
    if (entry.action === "verify_audit_log" && entry.code === "BREAK_RECORDED") yield { seq, rule: 8 };
  }
}

/** Rules 5 to 7. */
function* checkpointFaults(entries: Entry[], key: string, kept: Checkpoint[]): Generator<Fault> {
  const agrees = ({ seq, hash }: Checkpoint) => entries[seq - 1]?.hash === hash;
  const trusted = kept.filter((one) => one.isSigned && one.key === key && agrees(one));
  const firstUncovered = (before: number) =>
    1 + trusted.reduce((end, { seq }) => (seq < before ? Math.max(end, seq) : end), 0);

  let last: Checkpoint | undefined;
  for (const [index, entry] of entries.entries()) {
    if (entry.action !== "sign_checkpoint") continue;
    last = soundCheckpoint(entries, index);
    if (!last) yield { seq: firstUncovered(index + 1), rule: 5 };
    else if (last.key === key) trusted.push(last);
  }
  if (last?.key !== key) yield { seq: firstUncovered(Infinity), rule: 6 };
  for (const checkpoint of kept) {
    if (checkpoint.seq > entries.length) yield { seq: entries.length + 1, rule: 7 };
    else if (!agrees(checkpoint)) yield { seq: firstUncovered(checkpoint.seq), rule: 7 };
  }
}

/** The first bad entry, or null if the log is sound. `kept` is any text with checkpoints in it. */
export function verify(exported: string, publicKey: string, kept = ""): Fault | null {
  const entries = parseExport(exported);
  const lowest = (faults: Iterable<Fault>) => [...faults].sort((a, b) => a.seq - b.seq).at(0);
  // Checkpoints only speak of a rewritten chain when that chain is sound in itself.
  return (
    lowest(chainFaults(entries)) ??
    lowest(checkpointFaults(entries, publicKey, findCheckpoints(kept))) ??
    null
  );
}
