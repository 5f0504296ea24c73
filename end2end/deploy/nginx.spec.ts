// The dashboard as it is deployed: behind nginx, with TLS and the shipped configuration.
import { parseExport } from "../audit/verifier";
import {
  ban,
  goTo,
  isLive,
  link,
  rows,
  searchField,
  title,
  toasts,
  userCard,
} from "../pages/dashboard";
import { ADA, DAN, expect, signIn, test as base, type FakeClerk, type Staffroom } from "../support";
import { Nginx } from "./nginx";
import { flood, send } from "./send";

const VISITOR = "127.0.0.2";
const FORGED = { "x-forwarded-for": "203.0.113.9" };
const MEGABYTE = 1024 * 1024;

const test = base.extend<{ idleNginx: Nginx; nginx: Nginx }>({
  ignoreHTTPSErrors: true,
  idleNginx: async ({}, use) => {
    const nginx = await Nginx.prepare();
    await use(nginx);
    await nginx.remove();
  },
  settings: ({ idleNginx }, use) =>
    use({ STAFFROOM_PUBLIC_URL: idleNginx.url, STAFFROOM_TRUSTED_PROXIES: "127.0.0.1" }),
  nginx: async ({ idleNginx, app }, use) => {
    await idleNginx.start(app.url);
    await use(idleNginx);
  },
  baseURL: ({ nginx }, use) => use(nginx.url),
  // Clerk is on the dashboard's own site. The stand-in, having no TLS, counts as another, so
  // Chromium would keep its cookie from clerk-js's calls. Playwright's client sends it.
  page: async ({ page, clerk }, use) => {
    await page.route(
      (url) => url.href.startsWith(`${clerk.url}/v1/client`) && !url.pathname.endsWith("handshake"),
      async (route) => route.fulfill({ response: await route.fetch() }),
    );
    await use(page);
  },
});

async function asAda(clerk: FakeClerk, nginx: Nginx): Promise<Record<string, string>> {
  return { authorization: `Bearer ${await clerk.token(ADA.id)}`, origin: nginx.url };
}

async function addressesOf(app: Staffroom, action: string): Promise<(string | null)[]> {
  const entries = parseExport((await app.cli("audit", "export")).stdout);
  return entries.filter((entry) => entry.action === action).map(({ ip }) => ip);
}

test("sign in, find a user, ban them and see a live update", async ({ page, clerk, nginx }) => {
  await signIn(page, ADA);
  await goTo(page, "Users");
  await searchField(page).fill(DAN.email);
  await expect(rows(page, "Users")).toHaveCount(1);
  await link(page, DAN.name).click();
  await expect(title(page)).toHaveText(DAN.name);

  await ban(page, "Chargeback fraud");

  await expect(toasts(page)).toContainText("User banned");
  await expect(userCard(page)).toContainText("Banned");
  expect((await clerk.user(DAN.id))?.banned).toBe(true);

  await isLive(page);
  await clerk.updateUser(DAN.id, { first_name: "Daniel" });
  await expect(title(page)).toHaveText("Daniel Sample");

  expect(page.url()).toContain(nginx.url);
  const protocol = await page.evaluate(
    () =>
      (performance.getEntriesByType("navigation")[0] as PerformanceResourceTiming).nextHopProtocol,
  );
  expect(protocol).toBe("h2");
});

test("every cookie that the server sets is Secure", async ({ page, nginx }) => {
  const answers: Promise<string[]>[] = [];
  page.on("response", (response) => {
    if (response.url().startsWith(nginx.url)) answers.push(response.headerValues("set-cookie"));
  });

  await signIn(page, ADA);

  const cookies = (await Promise.all(answers)).flat();
  const names = cookies.map((cookie) => cookie.split("=")[0]);
  expect(names).toEqual(expect.arrayContaining(["__session", "__clerk_redirect_count"]));
  expect(cookies.filter((cookie) => !/; Secure(;|$)/.test(cookie))).toEqual([]);
});

test("the audit log has the true address, not a forged one", async ({ clerk, app, nginx }) => {
  test.skip(process.platform === "darwin", "macOS has only one loopback address");
  const headers = { ...(await asAda(clerk, nginx)), ...FORGED };
  const form = { user_id: DAN.id, text: "Called" };

  await send(`${nginx.url}/staff/api/add_note`, { from: VISITOR, headers, form });
  // Around nginx, and then through it from the address that the server trusts.
  await send(`${app.url}/staff/api/add_note`, { from: VISITOR, headers, form });
  await send(`${nginx.url}/staff/api/add_note`, { headers, form });

  expect(await addressesOf(app, "add_note")).toEqual([VISITOR, VISITOR, "127.0.0.1"]);
});

test("a 5 MB bulk list gets through", async ({ clerk, nginx }) => {
  const list = Buffer.alloc(5 * MEGABYTE, `${DAN.email.padEnd(1023)}\n`);

  const answer = await send(`${nginx.url}/staff/api/preview_bulk`, {
    headers: await asAda(clerk, nginx),
    form: { action: "ban", file: list.toString("base64") },
  });

  expect(answer.status, answer.body).toBe(200);
});

test("outsiders cannot tell a staff path from any other", async ({ nginx }) => {
  for (const form of [undefined, { text: "x" }]) {
    const nothing = await send(`${nginx.url}/nothing`, { form });
    expect(nothing.status).toBe(404);
    expect(nothing.headers.server).toBe("nginx");
    expect(JSON.stringify(nothing)).not.toMatch(/staff/i);

    for (const path of ["", "/live", "/pkg/staffroom.js", "/api/preview_bulk"]) {
      expect(await send(`${nginx.url}/staff${path}`, { form }), path).toEqual(nothing);
    }
  }
});

test("one client's flood is limited, and others are still served", async ({ nginx }) => {
  test.skip(process.platform === "darwin", "macOS has only one loopback address");

  const statuses = await flood(nginx.url, "/healthz", VISITOR);

  expect(statuses).toEqual(new Set([200, 429]));
  expect((await send(`${nginx.url}/healthz`)).status).toBe(200);
});

test("nginx logs no search terms, even when the server is down", async ({ app, nginx }) => {
  await app.stop();

  await send(`${nginx.url}/staff/users?q=needle`, { headers: { referer: "/?q=needle" } });

  await expect.poll(() => nginx.logs()).toContain('"/staff/users" 502');
  expect(await nginx.logs()).not.toContain("needle");
});

test("plain HTTP is sent on to HTTPS", async ({ nginx }) => {
  const { status, headers } = await send(`${nginx.plainUrl}/any?thing`);

  expect([status, headers.location]).toEqual([301, "https://127.0.0.1/any?thing"]);
});
