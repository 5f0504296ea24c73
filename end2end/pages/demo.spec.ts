// `staffroom demo`, the one place where the imitation of clerk-js runs.
import { ADA, DAN, expect, signIn, test as base } from "../support";
import { Program } from "../support/program";
import { addNote, button, title, userPath } from "./dashboard";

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
