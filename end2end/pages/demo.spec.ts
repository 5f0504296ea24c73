// `staffroom demo`, the one place where the imitation of clerk-js runs.
import { ADA, DAN, expect, signIn, test as base } from "../support";
import { Program } from "../support/program";
import { addNote, button, dialog, field, goTo, title, toasts, userPath } from "./dashboard";

const test = base.extend({
  baseURL: async ({}, use) => {
    const demo = new Program("staffroom", ["demo", "--users", "20", "--listen", "127.0.0.1:0"]);
    await demo.waitUntil("started", () => demo.stdout.includes("Sign in as"));
    await use(demo.stdout.match(/http:\S+/)?.[0]);
    await demo.stop();
  },
});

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
