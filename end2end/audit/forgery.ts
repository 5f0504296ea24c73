// What someone who can write to an export, and has read docs/audit.md, could do to it.
import { generateKeyPairSync, sign } from "node:crypto";

import { entryHash, NO_PREVIOUS_HASH, payloadHash, type Entry } from "./verifier";

export function printExport(entries: Entry[]): string {
  const print = ({ details, ...fields }: Entry) =>
    `${JSON.stringify(fields).slice(0, -1)},"details":${details ?? "null"}}\n`;
  return entries.map(print).join("");
}

export function change(entries: Entry[], seq: number, fields: Partial<Entry>): Entry[] {
  return entries.map((entry) => (entry.seq === seq ? { ...entry, ...fields } : entry));
}

/** The entry with its own hashes made right, to come after `before`. */
export function chainedTo(before: Entry | undefined, entry: Entry): Entry {
  const chained = {
    ...entry,
    seq: (before?.seq ?? 0) + 1,
    prev_hash: before?.hash ?? NO_PREVIOUS_HASH,
    payload_hash: entry.salt === null ? entry.payload_hash : payloadHash(entry),
  };
  return { ...chained, hash: entryHash(chained) };
}

/** A chain that is sound in itself. With a signer, its checkpoints are made anew too. */
export function rehash(entries: Entry[], signer?: Signer): Entry[] {
  const chain: Entry[] = [];
  for (const entry of entries) {
    const before = chain.at(-1);
    const details =
      signer && before && entry.action === "sign_checkpoint"
        ? JSON.stringify({ checkpoint: signer.checkpoint(before) })
        : entry.details;
    chain.push(chainedTo(before, { ...entry, details }));
  }
  return chain;
}

export class Signer {
  private readonly pair = generateKeyPairSync("ed25519");
  readonly publicKey = this.pair.publicKey
    .export({ format: "der", type: "spki" })
    .subarray(-32)
    .toString("hex");

  checkpoint({ seq, time, hash }: Entry): string {
    const text = `staffroom-checkpoint-v1 ${seq} ${Date.parse(time)} ${hash} ${this.publicKey}`;
    return `${text} ${sign(null, Buffer.from(text), this.pair.privateKey).toString("hex")}`;
  }
}
