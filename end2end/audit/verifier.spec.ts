// `staffroom audit verify` and the verifier written from docs/audit.md must give the same answers.
import { readFile, writeFile } from "node:fs/promises";
import path from "node:path";

import { test as base, expect } from "@playwright/test";

import { Program } from "../support/program";
import { chainedTo, change, printExport, rehash, Signer } from "./forgery";
import { KEPT_REASON, makeRealLog, type RealLog } from "./real-log";
import { NO_PREVIOUS_HASH, parseExport, verify, type Entry } from "./verifier";

const SOUND = "sound";

interface Log extends RealLog {
  entries: Entry[];
  /** A ban that was not erased, with checkpoints before and after it. */
  ban: Entry;
  /** The `sign_checkpoint` entries on either side of the ban. */
  signedBefore: Entry;
  signedAfter: Entry;
}

/** Asks both verifiers, and expects of each `SOUND` or the number of the first bad entry. */
type ExpectVerdict = (
  entries: Entry[],
  verdict: number | typeof SOUND,
  options?: { publicKey?: string; kept?: string },
) => Promise<void>;

const test = base.extend<{ expectVerdict: ExpectVerdict }, { log: Log }>({
  log: [
    async ({}, use) => {
      const real = await makeRealLog();
      const entries = parseExport(real.exported);
      const ban = entries.find(({ reason }) => reason === KEPT_REASON)!;
      const signed = entries.filter(({ action }) => action === "sign_checkpoint");
      const signedBefore = signed.findLast(({ seq }) => seq < ban.seq)!;
      const signedAfter = signed.find(({ seq }) => seq > ban.seq)!;
      await use({ ...real, entries, ban, signedBefore, signedAfter });
    },
    { scope: "worker", timeout: 60_000 },
  ],

  expectVerdict: async ({ log }, use, testInfo) => {
    await use(async (entries, verdict, { publicKey = log.publicKey, kept } = {}) => {
      const exported = printExport(entries);
      const args = ["audit", "verify", "--file", "audit.jsonl", "--public-key", publicKey];
      await writeFile(testInfo.outputPath("audit.jsonl"), exported);
      if (kept) {
        await writeFile(testInfo.outputPath("kept.txt"), kept);
        args.push("--checkpoint", "kept.txt");
      }
      const command = new Program("staffroom", args, {}, testInfo.outputDir);
      const code = await command.exited;
      const said = command.stdout + command.stderr;

      const staffroom = code === 0 ? SOUND : Number(/entry (\d+)/i.exec(said)?.[1]);
      const second = verify(exported, publicKey, kept)?.seq ?? SOUND;
      expect({ staffroom, second, code }, said).toEqual({
        staffroom: verdict,
        second: verdict,
        code: verdict === SOUND ? 0 : 1,
      });
    });
  },
});

test("an intact log with erased entries is sound", async ({ log, expectVerdict }) => {
  expect(printExport(log.entries), "the tests alter only what they mean to").toBe(log.exported);
  expect(log.entries.filter(({ salt }) => salt === null)).not.toHaveLength(0);

  await expectVerdict(log.entries, SOUND);
  await expectVerdict(log.entries, SOUND, { kept: log.checkpoint });
});

test("an edited entry is named, whichever field it is", async ({ log, expectVerdict }) => {
  const edits: Partial<Entry>[] = [
    { version: 2 },
    { time: "2020-01-01T00:00:00.000Z" },
    { action: "unban_user" },
    { outcome: "failure" },
    { code: "" },
    { actor_id: "user_other" },
    { actor_email: null },
    { target_id: "user_other" },
    { ip: "192.0.2.1" },
    { user_agent: "Other" },
    { request_id: "other" },
    { intent_seq: 1 },
    { payload_hash: NO_PREVIOUS_HASH },
    { prev_hash: NO_PREVIOUS_HASH },
    { hash: NO_PREVIOUS_HASH },
  ];
  for (const edit of edits) {
    await test.step(JSON.stringify(edit), () =>
      expectVerdict(change(log.entries, log.ban.seq, edit), log.ban.seq),
    );
  }
});

test("a deleted entry is named by its number", async ({ log, expectVerdict }) => {
  await expectVerdict(log.entries.toSpliced(log.ban.seq - 1, 1), log.ban.seq);
  await expectVerdict(log.entries.slice(1), 1);
});

test("an inserted entry is named by the number it repeats", async ({ log, expectVerdict }) => {
  const { entries, ban } = log;
  const forged = chainedTo(ban, { ...ban, target_id: "user_other" });

  await expectVerdict(entries.toSpliced(ban.seq, 0, forged), forged.seq);
});

test("of two reordered entries, the first is named", async ({ log, expectVerdict }) => {
  const { entries, ban } = log;
  const swapped = entries.toSpliced(ban.seq - 1, 2, entries[ban.seq], ban);
  const renumbered = swapped.map((entry, index) => ({ ...entry, seq: index + 1 }));

  await expectVerdict(swapped, ban.seq);
  await expectVerdict(renumbered, ban.seq);
});

test("an altered payload is named", async ({ log, expectVerdict }) => {
  const { entries, ban } = log;
  const edits: Partial<Entry>[] = [
    { details: '{"after":{"banned":false}}' },
    { details: ban.details!.replace("{", "{ ") },
    { reason: "Another reason" },
    { reason: null },
    { salt: "0".repeat(32) },
  ];
  for (const edit of edits) {
    await test.step(JSON.stringify(edit), () =>
      expectVerdict(change(entries, ban.seq, edit), ban.seq),
    );
  }
});

test("a payload removed without an erasure is named", async ({ log, expectVerdict }) => {
  const nulled = change(log.entries, log.ban.seq, { salt: null, reason: null, details: null });

  await expectVerdict(nulled, log.ban.seq);
});

test("a cut tail shows only against a kept checkpoint", async ({ log, expectVerdict }) => {
  const cut = log.entries.slice(0, log.signedAfter.seq);

  await expectVerdict(cut, SOUND);
  await expectVerdict(cut, cut.length + 1, { kept: log.checkpoint });
});

test("a re-hashed chain is bad from where checkpoints end", async ({ log, expectVerdict }) => {
  const rewritten = rehash(change(log.entries, log.ban.seq, { reason: "Another reason" }));

  await expectVerdict(rewritten, log.signedBefore.seq);
  await expectVerdict(rewritten, log.signedBefore.seq, { kept: log.checkpoint });
});

test("a chain re-signed with another key is bad throughout", async ({ log, expectVerdict }) => {
  const forger = new Signer();
  const rewritten = rehash(change(log.entries, log.ban.seq, { reason: "Another reason" }), forger);

  await expectVerdict(rewritten, 1);
  await expectVerdict(rewritten, 1, { kept: log.checkpoint });
  // This is why a key that comes with the export proves nothing.
  await expectVerdict(rewritten, SOUND, { publicKey: forger.publicKey });
});

test("the worked example has the hashes that the page gives", async ({ expectVerdict }) => {
  const page = await readFile(path.join(import.meta.dirname, "../../docs/audit.md"), "utf8");
  const example = chainedTo(undefined, {
    seq: 1,
    version: 1,
    time: new Date(1767225600000).toISOString(),
    action: "ban_user",
    outcome: "intent",
    code: null,
    actor_id: "user_a",
    actor_email: "a@do.dev",
    target_id: "user_b",
    ip: "192.0.2.1",
    user_agent: null,
    request_id: null,
    intent_seq: null,
    payload_hash: "",
    prev_hash: "",
    hash: "",
    salt: "00112233445566778899aabbccddeeff",
    reason: "Spam, café",
    details: '{"after":{"banned":true}}',
  });
  expect(page).toContain(`| \`payload_hash\` | \`${example.payload_hash}\` |`);
  expect(page).toContain(`| \`hash\` | \`${example.hash}\` |`);

  const signer = new Signer();
  const signing = { ...example, action: "sign_checkpoint", outcome: "success" };
  await expectVerdict(rehash([example, signing], signer), SOUND, { publicKey: signer.publicKey });
});
