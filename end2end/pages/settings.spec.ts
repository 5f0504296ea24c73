import { readdir, rm } from "node:fs/promises";
import path from "node:path";

import { ADA, DAN, expect, signIn, test } from "../support";
import { button, fact, goTo, open, panel, rows, select, toasts, userPath } from "./dashboard";

test("preferences apply at once and are kept", async ({ page }) => {
  const root = page.locator("html");
  await signIn(page, ADA, "/staff/settings");
  await select(page, "Theme").selectOption("Dark");
  await select(page, "Time zone").selectOption("Asia/Tokyo");
  await select(page, "Rows per page").selectOption("25");
  await button(page, "Save preferences").click();
  await expect(toasts(page)).toContainText("Preferences saved");
  await expect(root).toHaveAttribute("data-theme", "dark");

  await goTo(page, "Users");
  await expect(rows(page, "Users")).toHaveCount(25);
  await expect(rows(page, "Users").first().getByRole("time")).toHaveAttribute("title", /JST$/);
  await open(page, "/staff/settings");
  await expect(root).toHaveCSS("color-scheme", "dark");
  await expect(select(page, "Time zone")).toHaveValue("Asia/Tokyo");
});

test("a theme that cannot be saved is taken back", async ({ page, problems }) => {
  problems.allowFailedLoad("ERR_FAILED", "update_preferences");
  await signIn(page, ADA, "/staff/settings");
  await page.route("**/update_preferences", (route) => route.abort());

  await select(page, "Theme").selectOption("Dark");
  await button(page, "Save preferences").click();

  await expect(page.getByRole("alert")).toContainText("could not be reached");
  await expect(page.locator("html")).toHaveAttribute("data-theme", "system");
  await expect(select(page, "Theme")).toHaveValue("dark");
});

test.describe("in another zone", () => {
  test.use({ timezoneId: "America/Sao_Paulo" });

  test("times follow the browser from the first visit", async ({ page }) => {
    await signIn(page, ADA, userPath(DAN.id));

    await expect(fact(page, "Joined").getByRole("time")).toHaveAttribute("title", /-03$/);
  });
});

test("the system's state shows no secret, and a sync catches up", async ({ page, clerk }) => {
  await signIn(page, ADA, "/staff/settings");
  await expect(fact(page, "Staff domains")).toHaveText("do.dev");
  await expect(fact(page, "Health")).toHaveText("Up to date");
  const html = await page.content();
  for (const secret of [clerk.secretKey, clerk.webhookSecret]) expect(html).not.toContain(secret);

  await clerk.holdWebhooks();
  await clerk.deleteUser(DAN.id);
  await button(page, "Sync now").click();

  await expect(fact(panel(page, "Mirror"), "Users")).toHaveText("49");
});

test.describe("when polling fails", () => {
  test.use({ settings: { STAFFROOM_POLL_SECONDS: "1" } });

  test("a banner says the mirror is stale until Clerk is back", async ({ page, clerk }) => {
    const banner = page.getByText("Syncing with Clerk is failing");
    await signIn(page, ADA, "/staff/users");

    await clerk.addFault({ path_contains: "order_by", effect: { status: 500 } });
    await expect(banner).toBeVisible({ timeout: 30_000 });
    await expect(rows(page, "Users")).toHaveCount(50);

    await clerk.clearFaults();
    await expect(banner).toBeHidden({ timeout: 20_000 });
  });
});

test.describe("with an empty database", () => {
  test.use({ clerkOptions: { users: 700 } });

  test("pages show the first import's progress, and fill up", async ({ page, clerk, app }) => {
    await app.stop();
    for (const file of await readdir(app.directory)) await rm(path.join(app.directory, file));
    await clerk.addFault({ path_contains: "starting_after", effect: { status: 429 } });
    await app.serve();

    await signIn(page, ADA, "/staff/users");
    await expect(page.getByText("Importing users from Clerk")).toBeVisible();
    await expect(page.getByRole("progressbar")).toHaveAttribute("max", "700");

    await clerk.clearFaults();
    await expect(page.getByText("700 users")).toBeVisible({ timeout: 30_000 });
    await expect(page.getByText("Importing users from Clerk")).toBeHidden();
  });
});
