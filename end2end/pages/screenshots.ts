// Photographs the demo for the README. `scripts/screenshots` runs it.
import path from "node:path";

import type { Page } from "@playwright/test";

import { ADA, DAN, expect, signIn } from "../support";
import { demoTest } from "../support/demo";
import { isLive, open, panel, userPath } from "./dashboard";

const IMAGES = path.resolve(import.meta.dirname, "../../docs/images");

const test = demoTest(5_000);

async function photograph(page: Page, name: string): Promise<void> {
  await isLive(page);
  await page.mouse.move(0, 0);
  await page.screenshot({ path: path.join(IMAGES, `${name}.png`), animations: "disabled" });
}

test("the README's pictures", async ({ page }) => {
  await signIn(page, ADA);
  await expect(page.getByText("Importing users")).toBeHidden({ timeout: 40_000 });

  await open(page, "/staff");
  await photograph(page, "overview");
  await open(page, "/staff/users");
  await photograph(page, "users");
  await open(page, userPath(DAN.id));
  await expect(panel(page, "Notes").getByRole("listitem")).toHaveCount(2);
  await photograph(page, "user");
  await page.emulateMedia({ colorScheme: "dark" });
  await open(page, "/staff/audit-logs?reads=refused");
  await page.locator("summary", { hasText: "Banned" }).first().click();
  await photograph(page, "audit-log");
});
