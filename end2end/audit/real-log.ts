// An export made by a real server: writes, a refusal, an erasure and several checkpoints.
import { ADA, CLEO, DAN, expect, FakeClerk, Staffroom } from "../support";

export interface RealLog {
  exported: string;
  publicKey: string;
  /** What `audit checkpoint` printed last. */
  checkpoint: string;
}

export const KEPT_REASON = 'Spam, café 漢字 🙂 \\ "quoted","details":null}';

export async function makeRealLog(): Promise<RealLog> {
  const clerk = await FakeClerk.start();
  try {
    const app = await Staffroom.start(clerk);
    return await fill(clerk, app).finally(() => app.remove());
  } finally {
    await clerk.stop();
  }
}

async function fill(clerk: FakeClerk, app: Staffroom): Promise<RealLog> {
  const run = async (...args: string[]) => {
    const { code, stdout, stderr } = await app.cli(...args);
    expect(code, stderr).toBe(0);
    return stdout;
  };
  const write = async (name: string, fields: Record<string, string>) => {
    const response = await fetch(`${app.url}/staff/api/${name}`, {
      method: "POST",
      headers: { authorization: `Bearer ${await clerk.token(ADA.id)}`, origin: app.url },
      body: new URLSearchParams(fields),
    });
    expect(response.status, await response.text()).toBe(200);
  };
  const spammer = await clerk.createUser({ email: "spammer@example.net" });

  await write("ban_user", { user_id: DAN.id, reason: "Chargebacks" });
  await write("add_note", { user_id: DAN.id, text: "Asked to be forgotten" });
  await run("audit", "checkpoint");
  expect((await fetch(`${app.url}/staff`)).status).toBe(404);
  await write("ban_user", { user_id: spammer, reason: KEPT_REASON });
  await write("unban_user", { user_id: spammer, reason: "Appeal upheld" });
  await run("audit", "erase", "--user", DAN.id);
  await run("grant", CLEO.email, "--reason", "New hire");
  await app.stop();

  const checkpoint = await run("audit", "checkpoint");
  const publicKey = (await run("audit", "public-key")).trim();
  return { checkpoint, publicKey, exported: await run("audit", "export") };
}
