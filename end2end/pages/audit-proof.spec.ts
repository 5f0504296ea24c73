import { readFile, writeFile } from "node:fs/promises";
import path from "node:path";

import type { Page } from "@playwright/test";

import { ADA, DAN, expect, signIn, test } from "../support";
import {
  ban,
  button,
  dialog,
  downloaded,
  fact,
  goTo,
  link,
  panel,
  rows,
  title,
  userPath,
} from "./dashboard";

test.beforeEach(async ({ page }) => {
  await signIn(page, ADA, userPath(DAN.id));
  await ban(page, "Chargebacks");
  await goTo(page, "Audit log");
});

async function verify(page: Page): Promise<void> {
  await button(page, "Verify now").click();
  await button(dialog(page), "Verify").click();
}

test("the log is searched, downloaded and linked to, and shows an erasure", async ({
  page,
  app,
}) => {
  const entries = rows(page, "Audit log");
  await expect(entries).toHaveText([/Banned.*ada@do.dev.*Dan Sample/, /Access denied/]);
  const search = page.getByRole("searchbox", { name: "Search entries" });
  await search.fill("refunds");
  await expect(page.getByText("No entries match")).toBeVisible();
  await search.fill("chargeb");
  await expect(entries).toHaveCount(1);

  const [, text] = await downloaded(page, () => link(page, "Export CSV").click());
  expect(text.match(/Chargebacks/g)).toHaveLength(1);

  await page.locator("summary", { hasText: "Banned" }).click();
  await page.locator("a[href^='/staff/audit-logs/']:visible").click();
  await expect(title(page)).toHaveText("Banned");
  await expect(fact(page, "Reason")).toHaveText("Chargebacks");
  await app.cli("audit", "erase", "--user", DAN.id);
  await page.reload();
  await expect(panel(page, "Entry")).toContainText(/erased/i);
  await expect(page.getByText("Chargebacks")).toBeHidden();
});

test("the page shows the last verification, and a failure on every page", async ({
  page,
  app,
  problems,
}) => {
  // The page stays open while the server is stopped.
  problems.allowFailedLoad("net::ERR_", "/staff/");
  await verify(page);
  await expect(panel(page, "Verification")).toContainText(/Verified.*intact through entry/);

  // A stop leaves everything in the one file, where the reason can be altered in place.
  await app.stop();
  const file = path.join(app.directory, "staffroom.db");
  await writeFile(
    file,
    (await readFile(file, "latin1")).replaceAll("Chargebacks", "Complaining"),
    "latin1",
  );
  expect((await app.cli("audit", "verify")).code).toBe(1);
  await app.serve();
  await page.reload();

  await expect(panel(page, "Verification")).toContainText(/Verification failed.*first bad entry/);
  await goTo(page, "Users");
  await expect(page.getByText("The audit log failed verification")).toBeVisible();
});
