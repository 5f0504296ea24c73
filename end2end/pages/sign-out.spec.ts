import type { Page } from "@playwright/test";

import { ADA, expect, signIn, test, type FakeClerk, type Staffroom } from "../support";
import { cookieClaims, lapseToken } from "./cookies";
import { auditEntries, button, isLive, link, open, title, toasts } from "./dashboard";

const clerkLoaded = (page: Page) => page.waitForFunction(() => window.Clerk?.loaded);

/** Resolves to a function that gives the status of the new session at Clerk. */
async function signInAda(page: Page, clerk: FakeClerk, waitForHydration = true) {
  await signIn(page, ADA, "/staff", { waitForHydration });
  const { sid } = await cookieClaims(page.context());
  return async () => (await clerk.sessions(ADA.id)).find(({ id }) => id === sid)?.status;
}

async function outcomes(app: Staffroom): Promise<string[]> {
  const entries = (await auditEntries(app)).filter(({ action }) => action === "sign_out");
  return entries.map(({ outcome }) => outcome);
}

async function expectSignedOut(page: Page): Promise<void> {
  await expect(title(page)).toHaveText("Welcome");
  expect((await page.goto("/staff"))?.status()).toBe(404);
}

test.beforeEach(({ problems }) => problems.allowFailedLoad(404, "/staff"));

for (const development of [false, true]) {
  test.describe(development ? "development" : "production", () => {
    test.use({ clerkOptions: { development } });

    test("a copy of the cookies does not get back in", async ({ page, context, clerk, app }) => {
      const sessionStatus = await signInAda(page, clerk);
      await clerkLoaded(page);
      const cookies = await context.cookies();

      await button(page, "Sign out").click();

      await expectSignedOut(page);
      expect(await sessionStatus()).toBe("revoked");
      expect(await outcomes(app)).toEqual(["intent", "success"]);
      await context.addCookies(cookies);
      expect((await page.goto("/staff"))?.status()).toBe(404);

      await link(page, "Sign in").click();
      await page.getByRole("button", { name: ADA.name }).click();
      await expect(title(page)).toHaveText("Overview");
    });

    test.describe("without JavaScript", () => {
      test.use({ javaScriptEnabled: false });

      for (const hasLapsed of [false, true]) {
        test(`with a ${hasLapsed ? "lapsed" : "fresh"} token`, async ({ page, clerk, app }) => {
          const sessionStatus = await signInAda(page, clerk, false);
          if (hasLapsed) {
            await lapseToken(page.context(), clerk);
            await button(page, "Sign out").click();
            await expect(title(page)).toHaveText("You are still signed in");
          }

          await button(page, "Sign out").click();

          await expectSignedOut(page);
          expect(await sessionStatus()).toBe("revoked");
          expect(await outcomes(app)).toEqual(["intent", "success"]);
        });
      }
    });
  });
}

test("while clerk-js is still loading", async ({ page, clerk, app }) => {
  const sessionStatus = await signInAda(page, clerk);
  await clerk.addFault({ path_contains: "/v1/client?", effect: "hang" });
  await open(page, "/staff");

  await button(page, "Sign out").click();

  await expectSignedOut(page);
  expect(await sessionStatus()).toBe("revoked");
  expect(await outcomes(app)).toEqual(["intent", "success"]);
});

test("with clerk-js blocked and a lapsed token", async ({ page, context, clerk, problems }) => {
  problems.allowFailedLoad("ERR_FAILED", "clerk.browser.js");
  await page.route("**/clerk.browser.js", (route) => route.abort());
  const sessionStatus = await signInAda(page, clerk);
  await lapseToken(context, clerk);

  await button(page, "Sign out").click();
  await expect(title(page)).toHaveText("You are still signed in");
  await button(page, "Sign out").click();

  await expectSignedOut(page);
  expect(await sessionStatus()).toBe("revoked");
});

test("offline, the page says so and stays", async ({ page, context, clerk, app, problems }) => {
  problems.allowFailedLoad("ERR_INTERNET_DISCONNECTED", "");
  const sessionStatus = await signInAda(page, clerk);
  await clerkLoaded(page);
  await isLive(page);
  await context.setOffline(true);

  await button(page, "Sign out").click();

  await expect(toasts(page)).toContainText("You are still signed in");
  await expect(title(page)).toHaveText("Overview");
  expect(await outcomes(app)).toEqual([]);

  await context.setOffline(false);
  await button(page, "Sign out").click();
  await expectSignedOut(page);
  expect(await sessionStatus()).toBe("revoked");
});

test("with the server down, clerk-js ends the session", async ({ page, clerk, problems }) => {
  problems.allowFailedLoad("ERR_FAILED", "sign_out");
  const sessionStatus = await signInAda(page, clerk);
  await clerkLoaded(page);
  await page.route("**/api/sign_out", (route) => route.abort());

  await button(page, "Sign out").click();

  await expectSignedOut(page);
  expect(await sessionStatus()).toBe("removed");
});

test("when Clerk does not end the session, the page says so", async ({
  page,
  clerk,
  app,
  problems,
}) => {
  problems.allowFailedLoad(503, "sign_out");
  problems.allowFailedLoad("ERR_FAILED", "/remove");
  const sessionStatus = await signInAda(page, clerk);
  await clerkLoaded(page);
  await clerk.addFault({ path_contains: "/revoke", effect: { status: 500 } });
  await page.route("**/remove?*", (route) => route.abort());

  await button(page, "Sign out").click();

  await expect(page.getByRole("alert")).toContainText("may still be signed in to your application");
  expect(await sessionStatus()).toBe("active");
  expect(await outcomes(app)).toEqual(["intent", "failure"]);
  await link(page, "Continue").click();
  await expectSignedOut(page);
});
