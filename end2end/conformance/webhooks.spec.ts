// Staffroom takes webhooks signed by Svix's own package, and no others.
import { Webhook } from "svix";

import { ADA, expect, serverTest, type FakeClerk, type Staffroom } from "../support";

const MINUTE_MS = 60_000;
const MEGABYTE = 1024 * 1024;
const OTHER_SECRET = `whsec_${btoa("the secret of another endpoint")}`;
const NEW_NAME = "Zéphyrine";

interface Delivery {
  headers: Record<string, string>;
  body: string;
}

/** The renaming never happens at the stand-in, so only a test's webhook can bring it about. */
const test = serverTest.extend<{ userId: string; renaming: string }>({
  userId: async ({ clerk }, use) => use((await clerk.users())[10].id),
  renaming: async ({ clerk, app, userId }, use) => {
    expect(await listed(clerk, app, userId)).toContain(userId);
    const user = { ...(await clerk.user(userId)), first_name: NEW_NAME, updated_at: Date.now() };
    await use(event("user.updated", user));
  },
});

function event(type: string, data: unknown): string {
  return JSON.stringify({ object: "event", type, data, timestamp: Date.now() });
}

function signed(secret: string, body: string, ageMs = 0): Delivery {
  const id = `msg_${crypto.randomUUID()}`;
  const time = new Date(Date.now() - ageMs);
  const headers = {
    "svix-id": id,
    "svix-timestamp": String(Math.floor(time.getTime() / 1000)),
    "svix-signature": new Webhook(secret).sign(id, time, body),
  };
  return { headers, body };
}

function withHeader(delivery: Delivery, name: string, change: (value: string) => string): Delivery {
  return { ...delivery, headers: { ...delivery.headers, [name]: change(delivery.headers[name]) } };
}

/** Gives the class of the answer's status, such as `2xx`. */
async function deliver(app: Staffroom, { headers, body }: Delivery): Promise<string> {
  const response = await fetch(`${app.url}/webhooks/clerk`, {
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
    body,
  });
  return `${Math.floor(response.status / 100)}xx`;
}

/** The mirror's rows for a user, as JSON. The user's own page would ask Clerk instead. */
async function listed(clerk: FakeClerk, app: Staffroom, userId: string): Promise<string> {
  const response = await fetch(`${app.url}/staff/api/list_users`, {
    method: "POST",
    headers: { authorization: `Bearer ${await clerk.token(ADA.id)}`, origin: app.url },
    body: new URLSearchParams({ q: userId }),
  });
  expect(response.status).toBe(200);
  return JSON.stringify((await response.json()).page.rows);
}

const accepted: Record<string, (secret: string, body: string) => Delivery> = {
  "signed just now": signed,
  "signed four minutes ago": (secret, body) => signed(secret, body, 4 * MINUTE_MS),
  "with other signatures beside ours, as after a rotation": (secret, body) =>
    withHeader(signed(secret, body), "svix-signature", (ours) => `v2,AAAA v1,AAAA ${ours}`),
  "laid out over many lines": (secret, body) =>
    signed(secret, JSON.stringify(JSON.parse(body), null, 2)),
};

for (const [description, sign] of Object.entries(accepted)) {
  test(`a webhook ${description} is applied`, async ({ clerk, app, userId, renaming }) => {
    expect(await deliver(app, sign(clerk.webhookSecret, renaming))).toBe("2xx");

    expect(await listed(clerk, app, userId)).toContain(NEW_NAME);
  });
}

test("a signed deletion removes the user", async ({ clerk, app, userId }) => {
  expect(await listed(clerk, app, userId)).toContain(userId);
  const deletion = event("user.deleted", { object: "user", id: userId, deleted: true });

  expect(await deliver(app, signed(clerk.webhookSecret, deletion))).toBe("2xx");

  expect(await listed(clerk, app, userId)).not.toContain(userId);
});

const refused: typeof accepted = {
  "with an altered body": (secret, body) => ({
    ...signed(secret, body.replace(NEW_NAME, "Other")),
    body,
  }),
  "with an altered id": (secret, body) =>
    withHeader(signed(secret, body), "svix-id", (id) => `${id}0`),
  "with an altered time": (secret, body) =>
    withHeader(signed(secret, body), "svix-timestamp", (time) => String(Number(time) + 1)),
  "signed with another secret": (_, body) => signed(OTHER_SECRET, body),
  "with no signature": (_, body) => ({ headers: {}, body }),
  "signed six minutes ago": (secret, body) => signed(secret, body, 6 * MINUTE_MS),
  "signed six minutes from now": (secret, body) => signed(secret, body, -6 * MINUTE_MS),
  "of over a megabyte": (secret, body) => signed(secret, body.padEnd(MEGABYTE + 1)),
};

for (const [description, sign] of Object.entries(refused)) {
  test(`a webhook ${description} is refused`, async ({ clerk, app, userId, renaming }) => {
    const before = await listed(clerk, app, userId);

    expect(await deliver(app, sign(clerk.webhookSecret, renaming))).toBe("4xx");

    expect(await listed(clerk, app, userId)).toBe(before);
  });
}
