import type { Page } from "@playwright/test";

import { ADA, BEN, DAN, expect, signIn, test } from "../support";
import {
  auditEntries,
  ban,
  button,
  field,
  isLive,
  link,
  open,
  revoke,
  title,
  userPath,
} from "./dashboard";

/** The server allows this much on top of a token's life. */
const CLOCK_SKEW_SECONDS = 5;

async function expectCleared(page: Page, timeout?: number): Promise<void> {
  await expect(page.getByRole("navigation", { name: "Main" })).toBeHidden({ timeout });
  await expect(page).toHaveURL("/");
}

test("revoking someone clears their open tabs within 5 s", async ({
  page,
  anotherPage,
  problems,
}) => {
  // A tab may take over the stream, and be refused, just before it hears of the end.
  problems.allowFailedLoad(404, "/staff/live");
  problems.allowRefusedIcon();
  const ben = await anotherPage();
  await signIn(page, ADA, "/staff/team");
  await signIn(ben, BEN, userPath(DAN.id));
  const secondTab = await ben.context().newPage();
  await open(secondTab, "/staff/users");
  await isLive(secondTab);

  await revoke(page, BEN, "Left the company");

  await Promise.all([expectCleared(ben, 5_000), expectCleared(secondTab, 5_000)]);
});

/** Leaves the stream's request unanswered, as a sleeping laptop would. */
const withoutLiveStream = (page: Page) => page.route("**/staff/live?*", () => {});

test("a tab that missed its revocation leaves on the next call", async ({
  page,
  app,
  problems,
}) => {
  problems.allowFailedLoad(404, "add_note");
  problems.allowRefusedIcon();
  await withoutLiveStream(page);
  await signIn(page, BEN, userPath(DAN.id));
  await app.cli("revoke", BEN.email, "--reason", "Left the company");

  await field(page, "New note").fill("One last thing");
  await button(page, "Add note").click();

  await expectCleared(page);
});

test("signing out ends the session in every tab", async ({ page, context, app, problems }) => {
  problems.allowFailedLoad(404, "/staff");
  await signIn(page, ADA);
  const secondTab = await context.newPage();
  await open(secondTab, "/staff/users");

  await button(secondTab, "Sign out").click();

  await Promise.all([expectCleared(page), expectCleared(secondTab)]);
  expect((await page.goto("/staff"))?.status()).toBe(404);
  await expect(link(page, "Sign in")).toBeVisible();
  expect((await auditEntries(app)).map((entry) => entry.action)).toContain("sign_out");
});

test("without clerk-js, calls fall back to the cookie", async ({ page, clerk, problems }) => {
  problems.allowFailedLoad("ERR_FAILED", "clerk.browser.js");
  await signIn(page, ADA);
  await page.route("**/clerk.browser.js", (route) => route.abort());
  await open(page, userPath(DAN.id));

  await ban(page, "Spam");

  expect((await clerk.user(DAN.id))?.banned).toBe(true);
});

test.describe("with short-lived tokens", () => {
  const tokenLifetimeSeconds = 3;
  const untilLapsedMs = (tokenLifetimeSeconds + CLOCK_SKEW_SECONDS + 1) * 1_000;
  test.use({ clerkOptions: { tokenLifetimeSeconds } });

  test("a write succeeds in a tab idle past its token's life", async ({
    page,
    clerk,
    problems,
  }) => {
    problems.allowFailedLoad(404, "ban_user");
    problems.allowRefusedIcon();
    await withoutLiveStream(page);
    await signIn(page, ADA, userPath(DAN.id));
    // With its clock stopped, and answered from a cache, clerk-js hands out a lapsed token.
    await page.clock.setFixedTime(0);
    const json = { object: "token", jwt: await page.evaluate(() => window.staffroom.freshToken()) };
    await page.route(/\/tokens\?(?!.*skip_cache)/, (route) => route.fulfill({ json }));
    const statuses: number[] = [];
    page.on("response", (response) => {
      if (response.url().endsWith("ban_user")) statuses.push(response.status());
    });
    await page.waitForTimeout(untilLapsedMs);

    await ban(page, "Spam");

    expect(statuses).toEqual([404, 200]);
    expect((await clerk.user(DAN.id))?.banned).toBe(true);
  });

  test("the stream outlives its token, but not its session", async ({ page, clerk, problems }) => {
    problems.allowFailedLoad(404, "/staff/");
    problems.allowFailedLoad(401, "/tokens");
    await signIn(page, ADA, userPath(DAN.id));
    await page.waitForTimeout(untilLapsedMs);

    await clerk.updateUser(DAN.id, { first_name: "Daniel" });
    await expect(title(page)).toHaveText("Daniel Sample");

    await clerk.revokeSessionsOf(ADA.id);
    await expectCleared(page, 2 * untilLapsedMs);
  });
});
