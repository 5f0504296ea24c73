// `staffroom demo`, the one place where the imitation of clerk-js runs.
import type { Page } from "@playwright/test";

import { ADA, CLEO, DAN, expect, hydrated, signIn } from "../support";
import { demoTest } from "../support/demo";
import {
  addNote,
  button,
  confirm,
  dialog,
  field,
  goTo,
  link,
  open,
  panel,
  rows,
  title,
  toasts,
  userPath,
} from "./dashboard";

const test = demoTest(60);

test("the demo signs in, renews its token, writes and signs out", async ({ page, problems }) => {
  problems.allowFailedLoad(404, "/staff");
  await signIn(page, ADA, userPath(DAN.id));
  expect(await page.evaluate(() => window.staffroom.freshToken())).toBeTruthy();
  await addNote(page, "Written in the demo");
  await expect(page.getByText("cannot renew itself")).toBeHidden();

  await button(page, "Sign out").click();

  await expect(title(page)).toHaveText("Welcome");
  expect((await page.goto("/staff"))?.status()).toBe(404);
});

test("the demo asks for its sample code before a dangerous step", async ({ page, problems }) => {
  problems.allowFailedLoad(403, "/staff/api/check_export_factor");
  await signIn(page, ADA);
  const clerkJs = await page.locator("script[data-clerk-publishable-key]").getAttribute("src");
  const data = { user_id: ADA.id, minutes: 30 };
  await page.request.post(new URL("/__control/age_factors", clerkJs ?? "").href, { data });
  await page.evaluate(() => window.staffroom.freshToken());

  await goTo(page, "Users");
  await button(page, "Export CSV").click();
  await button(dialog(page), "Download").click();
  await field(dialog(page), "Code from your authenticator app").fill("424242");
  await page.keyboard.press("Enter");

  await expect(toasts(page)).toContainText("Download started");
});

/** Starts a ticket from the sign-in page, as a visitor does. */
async function tryTicket(page: Page, ticket: string): Promise<void> {
  await page.goto("about:blank");
  await page.context().clearCookies();
  await page.goto("/");
  await link(page, "Sign in").click();
  await page.getByRole("listitem").filter({ hasText: ticket }).getByRole("button").click();
  await hydrated(page);
}

test("the demo's three tickets for support staff can be worked as it says", async ({ page }) => {
  test.slow();
  await tryTicket(page, "I am locked out");
  await link(page, "Hana Sample").click();
  await link(page, "Show recent attempts").click();
  await expect(panel(page, "Recent attempts")).toContainText("Wrong password");
  await button(page, "Unlock").click();
  await confirm(page, "Unlock user", "#4320");
  await expect(panel(page, "Signing in")).not.toContainText("locked");

  await tryTicket(page, "My invitation never came");
  await button(page, "Send again").click();
  await confirm(page, "Send again", "#4321");
  await expect(toasts(page)).toContainText(/invit/i);

  await tryTicket(page, "A wave of spam sign-ups");
  await page.keyboard.press("/");
  await page.keyboard.type("win.a.prize+1@spam.example");
  await expect(page).toHaveURL(/\?q=win\.a\.prize%2B1%40spam\.example$/);
  await expect(page.locator(".results")).not.toHaveAttribute("aria-busy");
  await link(page, "Sample Spammer").click();
  await link(page, "Related").click();
  await button(page, "Ban in bulk").click();
  await expect(dialog(page)).toContainText("This user and 2 related accounts");
  await button(dialog(page), "Preview").click();
  await button(page, "Start").click();
  await confirm(page, "Start", "#4322");
  await expect(page.getByRole("main")).toContainText("Finished");
});

test("the demo opens on a team's past, and on a waiting request", async ({ page }) => {
  test.slow();
  await tryTicket(page, "Who has looked at my account?");
  await link(page, DAN.name).click();
  await link(page, "Seen by").click();
  for (const name of ["gus", "fay", "ben", "eli"]) {
    await expect(panel(page, "Seen by")).toContainText(`${name}@do.dev`);
  }

  await tryTicket(page, "A new colleague needs access");
  await button(page, "Approve").click();
  await confirm(page, "Approve request", "Checked with Ben");
  await goTo(page, "Team");
  await expect(rows(page, "Staff members").filter({ hasText: CLEO.name })).toContainText("Support");
  await open(page, "/staff/alerts");
  await expect(rows(page, "Alerts").filter({ hasText: "Data was exported" })).toHaveCount(2);
  await open(page, "/staff/settings");
  await expect(panel(page, "Checks")).toContainText("intact through entry");
  await expect(panel(page, "Checks")).not.toContainText(/Warning|Failed/);
});
