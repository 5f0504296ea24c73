// The dashboard with the real clerk-js, in the set-ups and failures that real instances have.
import { createServer } from "node:http";

import type { Page } from "@playwright/test";

import { ADA, DAN, expect, hydrated, signIn, test } from "../support";
import { close, forwardTo, listen } from "../support/local-server";
import { cookieClaims, lapseToken, replaceToken } from "./cookies";
import {
  addNote,
  button,
  connection,
  downloaded,
  field,
  isLive,
  link,
  open,
  panel,
  title,
  userPath,
} from "./dashboard";

/** The server allows this much on top of a token's life. */
const CLOCK_SKEW_SECONDS = 5;

const banner = (page: Page) => page.getByRole("status").filter({ hasText: "cannot renew itself" });
const clerkLoaded = (page: Page) => page.waitForFunction(() => window.Clerk?.status === "ready");

for (const development of [false, true]) {
  test.describe(development ? "development" : "production", () => {
    test.use({ clerkOptions: { development } });

    test.describe(() => {
      const tokenLifetimeSeconds = 6;
      test.use({ clerkOptions: { development, tokenLifetimeSeconds } });

      test("it renews the cookie, and a write outlives the first token", async ({ page }) => {
        // The stream also asks for tokens, and would hide a failure of clerk-js's own timer.
        await page.route("**/staff/live?*", () => {});
        await signIn(page, ADA, userPath(DAN.id));
        await clerkLoaded(page);
        expect(await page.evaluate(() => window.Clerk?.version)).toBe("6.47.0");
        const refusedFrom = Number((await cookieClaims(page.context())).exp) + CLOCK_SKEW_SECONDS;

        await expect
          .poll(async () => (await cookieClaims(page.context())).iat, { timeout: 30_000 })
          .toBeGreaterThan(refusedFrom);

        await addNote(page, "Written with a later token");
        await expect(banner(page)).toBeHidden();
      });
    });

    test("a pending session gets in once its task is done", async ({ page, context, clerk }) => {
      await clerk.requireTask(ADA.id, true);
      await signIn(page, ADA);
      await expect(title(page)).toHaveText("Page not found");
      expect(await cookieClaims(context)).toMatchObject({ sts: "pending" });

      await clerk.requireTask(ADA.id, false);
      // It lasts two seconds, which no real task beats.
      await context.clearCookies({ name: "__clerk_redirect_count" });
      await page.reload();

      await expect(title(page)).toHaveText("Overview");
    });

    test.describe(() => {
      test.use({ javaScriptEnabled: false });

      test("Export CSV downloads through a handshake", async ({ page, context, clerk }) => {
        await signIn(page, ADA, "/staff/users?q=dan+sample", { waitForHydration: false });
        await lapseToken(context, clerk);

        const [, csv] = await downloaded(page, () => link(page, "Export CSV").click());

        expect(csv).toContain(DAN.email);
        expect((await cookieClaims(context)).exp).toBeGreaterThan(Date.now() / 1000);
      });

      test("another site's link exports nothing", async ({ page, clerk, app, problems }) => {
        problems.allowFailedLoad(403, "users.csv");
        await signIn(page, ADA, "/staff", { waitForHydration: false });
        await lapseToken(page.context(), clerk);
        await page.goto(`${clerk.url}/sign-in?redirect_url=${app.url}`);
        await page.setContent(`<a href="${app.url}/staff/users.csv">A prize</a>`);

        await link(page, "A prize").click();

        await expect(title(page)).toHaveText("Not allowed");
      });
    });
  });
}

test.describe("beside the company's application on another port", () => {
  test.use({ clerkOptions: { development: true } });
  const azp = "http://127.0.0.1:1";

  test("pages and writes work while both tabs run clerk-js", async ({
    page,
    context,
    clerk,
    problems,
  }) => {
    problems.allowFailedLoad(404, "/staff/");
    const html = `<link rel="icon" href="data:,"><script crossorigin="anonymous"
      data-clerk-publishable-key="${clerk.publishableKey}" data-clerk-proxy-url="${clerk.url}"
      src="${clerk.url}/npm/@clerk/clerk-js@6/dist/clerk.browser.js"></script>`;
    const server = createServer((_, reply) =>
      reply.setHeader("content-type", "text/html").end(html),
    );
    const origin = `http://127.0.0.1:${await listen(server)}`;
    await signIn(page, ADA);
    await page.goto("about:blank");
    const application = await context.newPage();
    await application.goto(origin);
    await application.evaluate(() => window.Clerk?.load({ telemetry: false }));
    const overwriteCookie = async () => {
      await application.evaluate(() => window.Clerk?.session?.getToken({ skipCache: true }));
      expect(await cookieClaims(context)).toMatchObject({ azp: origin });
    };

    await overwriteCookie();
    await open(page, userPath(DAN.id));
    await clerkLoaded(page);
    await isLive(page);
    await overwriteCookie();
    await addNote(page, "Written beside the application");

    close(server);
  });

  for (const asset of ["staffroom.css", "staff.js", "staffroom.js", "staffroom.wasm"]) {
    test(`a page recovers when ${asset} meets its cookie`, async ({ page, clerk, problems }) => {
      problems.allowFailedLoad(404, "/staff/");
      await signIn(page, ADA);
      const cookie = `__clerk_db_jwt=x; __client_uat=1; __session=${await clerk.token(ADA.id, { azp })}`;
      const statuses: number[] = [];
      await page.route(
        `**/staff/pkg/${asset}?*`,
        async (route) => {
          const { status } = await fetch(route.request().url(), { headers: { cookie } });
          statuses.push(status);
          await route.fulfill({ status, contentType: "text/plain" });
        },
        { times: 1 },
      );

      await page.goto(userPath(DAN.id), { waitUntil: "commit" });

      await page.waitForFunction(
        () =>
          (performance.getEntriesByType("navigation")[0] as PerformanceNavigationTiming).type ===
          "reload",
      );
      await hydrated(page);
      expect(statuses).toEqual([404]);
      await addNote(page, "All of it loaded");
    });
  }

  test("the live stream recovers", async ({ page, context, clerk, problems }) => {
    problems.allowFailedLoad(404, "/staff/live");
    let overwritten = () => {};
    const held = new Promise<void>((resolve) => (overwritten = resolve));
    await page.route(
      "**/staff/live?*",
      (route) => held.then(() => route.fulfill({ status: 404 })),
      {
        times: 1,
      },
    );
    await signIn(page, ADA);
    await clerkLoaded(page);
    // clerk-js leaves a cookie alone that is younger than its own token.
    await page.waitForTimeout(1_100);
    await replaceToken(context, clerk, { azp });
    overwritten();

    await isLive(page);
  });
});

const proxied = test.extend<{ proxyUrl: string }>({
  proxyUrl: async ({ clerk }, use) => {
    const proxy = createServer(forwardTo(clerk.url, "/__clerk"));
    await use(`http://127.0.0.1:${await listen(proxy)}/__clerk`);
    close(proxy);
  },
  settings: ({ proxyUrl }, use) => use({ CLERK_FRONTEND_API_URL: proxyUrl }),
});

for (const issuer of ["the proxy", "Clerk's own host"]) {
  proxied(`behind a proxy path, with ${issuer} as issuer`, async ({ page, clerk, proxyUrl }) => {
    await clerk.setIssuer(issuer === "the proxy" ? proxyUrl : clerk.url.replace("http", "https"));
    await signIn(page, ADA, userPath(DAN.id));
    await clerkLoaded(page);

    const renewal = page.waitForResponse(`${proxyUrl}/v1/client/sessions/*/tokens?*`);
    expect(await page.evaluate(() => window.staffroom.freshToken())).toBeTruthy();
    expect((await renewal).ok()).toBe(true);

    await addNote(page, "Written through the proxy");
  });
}

test.describe("when clerk-js fails", () => {
  test("the page keeps its address and text, and says why", async ({
    page,
    context,
    clerk,
    problems,
  }) => {
    problems.allowFailedLoad(403, clerk.url);
    problems.allowFailedLoad(404, "/staff/");
    await clerk.refuseSubdomain(true);
    await signIn(page, ADA, userPath(DAN.id));
    await expect(banner(page)).toContainText("add it to Allowed Subdomains");
    await field(page, "New note").fill("Half a thought");
    await lapseToken(context, clerk);

    await button(page, "Add note").click();

    await expect(page.getByText("Your session could not be renewed").first()).toBeVisible();
    await expect(page).toHaveURL(userPath(DAN.id));
    await expect(field(page, "New note")).toHaveValue("Half a thought");

    const opened = context.waitForEvent("page");
    await link(banner(page), "open a new tab").click();
    await expect(title(await opened)).toHaveText("Overview");
    await addNote(page, "A whole thought");
    await expect(panel(page, "Notes")).toContainText("A whole thought");

    await clerk.refuseSubdomain(false);
    await button(banner(page), "Try again").click();
    await expect(banner(page)).toBeHidden();
    await lapseToken(context, clerk);
    await addNote(page, "With a token from clerk-js");
  });

  test.describe(() => {
    test.use({ clerkOptions: { tokenLifetimeSeconds: 3 } });

    test("an idle page stays where it is", async ({ page, clerk, problems }) => {
      problems.allowFailedLoad(403, clerk.url);
      problems.allowFailedLoad(404, "/staff/");
      await clerk.refuseSubdomain(true);
      await signIn(page, ADA, userPath(DAN.id));
      await field(page, "New note").fill("Half a thought");

      for (let refusals = 0; refusals < 3; refusals++) {
        await page.waitForResponse((reply) => reply.url().endsWith("get_shell") && !reply.ok());
      }

      await expect(connection(page)).toHaveText("Reconnecting");
      await expect(field(page, "New note")).toHaveValue("Half a thought");
    });
  });

  test("a blocked script is named, and can be fetched again", async ({ page, problems }) => {
    problems.allowFailedLoad("ERR_FAILED", "clerk.browser.js");
    await page.route("**/clerk.browser.js", (route) => route.abort(), { times: 1 });
    await signIn(page, ADA);
    await expect(banner(page)).toContainText("Clerk’s script did not load");

    await button(banner(page), "Try again").click();

    await expect(banner(page)).toBeHidden();
    await clerkLoaded(page);
  });

  test("an outage of the Frontend API is named", async ({ page, clerk, problems }) => {
    problems.allowFailedLoad("ERR_FAILED", clerk.url);
    const calls = /\/v1\/(environment|client(\?|\/sessions))/;
    await page.route(calls, (route) => route.abort());
    await signIn(page, ADA);
    await expect(banner(page)).toContainText("Clerk is not answering", { timeout: 30_000 });

    await page.unroute(calls);

    await expect(async () => {
      if (await banner(page).isVisible())
        await button(banner(page), "Try again").click({ timeout: 1_000 });
      await expect(banner(page)).toBeHidden({ timeout: 2_000 });
    }).toPass({ timeout: 25_000 });
  });
});
