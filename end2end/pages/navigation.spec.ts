import type { Page } from "@playwright/test";

import { ADA, DAN, expect, hydrated, signIn, test } from "../support";
import {
  addTag,
  button,
  goTo,
  holdCalls,
  link,
  open,
  panel,
  recordCalls,
  rows,
  searchField,
  title,
  userPath,
} from "./dashboard";

const breadcrumb = (page: Page) => page.getByRole("navigation", { name: "Breadcrumb" });
const menu = (page: Page) => page.getByRole("navigation", { name: "Main" });
const scrollY = (page: Page) => page.evaluate(() => Math.round(window.scrollY));

test("the breadcrumb and the tab follow the page, and name the user", async ({ page, clerk }) => {
  await signIn(page, ADA, userPath(DAN.id));
  await expect(breadcrumb(page)).toHaveText(`Users${DAN.name}`);
  await expect(link(menu(page), "Users")).toHaveAttribute("aria-current", "page");

  await clerk.updateUser(DAN.id, { first_name: "Daniel" });
  await expect(breadcrumb(page)).toHaveText("UsersDaniel Sample");
  await expect(page).toHaveTitle("Daniel Sample · Staffroom");

  await link(breadcrumb(page), "Users").click();
  await expect(breadcrumb(page)).toHaveText("Users");
  await expect(page).toHaveTitle("Users · Staffroom");
  await page.goBack();
  await expect(page).toHaveTitle("Daniel Sample · Staffroom");
  await goTo(page, "Team");
  await expect(page).toHaveTitle("Team · Staffroom");
});

test.describe("Back", () => {
  const openerOf = (page: Page, row: number) =>
    rows(page, "Users").nth(row).getByRole("link").first();

  async function openRow(page: Page, row: number) {
    await openerOf(page, row).scrollIntoViewIfNeeded();
    const [position, name] = [await scrollY(page), await openerOf(page, row).innerText()];
    expect(position).toBeGreaterThan(500);
    await openerOf(page, row).click();
    await expect(title(page)).toHaveText(name);
    return position;
  }

  test("returns to the scroll position and row, by a new read", async ({ page }) => {
    await signIn(page, ADA, "/staff/users");
    const position = await openRow(page, 35);
    const calls = recordCalls(page);

    await page.goBack();

    await expect(openerOf(page, 35)).toBeFocused();
    expect(await scrollY(page)).toBe(position);
    expect(calls.filter((call) => call === "list_users")).toHaveLength(1);
    await page.keyboard.press("j");
    await expect(openerOf(page, 36)).toBeFocused();

    // Coming to the list anew starts at the top.
    await goTo(page, "Team");
    await goTo(page, "Users");
    await expect(openerOf(page, 35)).toBeAttached();
    expect(await scrollY(page)).toBe(0);
  });

  test("finds the row after a reload, and after others were added", async ({ page, clerk }) => {
    await clerk.createUser({ email: "first@example.com" });
    await signIn(page, ADA, "/staff/users");
    await openRow(page, 35);
    const address = new URL(page.url()).pathname;
    for (const name of ["a", "b"]) await clerk.createUser({ email: `${name}@example.com` });
    await page.reload();
    await hydrated(page);

    await page.goBack();

    await expect(page.locator(`main a[href="${address}"]`)).toBeFocused();
    await expect(page.locator(`main a[href="${address}"]`)).toBeInViewport();
  });

  test("leaves alone someone who has started to type", async ({ page }) => {
    await signIn(page, ADA, "/staff/users");
    await openRow(page, 35);
    const release = await holdCalls(page, "list_users");
    await page.goBack();
    await searchField(page).click();

    release();

    await expect(openerOf(page, 35)).toBeAttached();
    await page.waitForTimeout(300);
    await expect(searchField(page)).toBeFocused();
  });

  test("reopens the audit entry that was left", async ({ page }) => {
    await signIn(page, ADA, userPath(DAN.id));
    await addTag(page, "vip");
    await goTo(page, "Audit log");
    const summary = page.locator("summary", { hasText: "Added a tag" });
    await summary.click();
    const entry = page.locator("a[href^='/staff/audit-logs/']:visible");
    await entry.click();
    await expect(breadcrumb(page)).toHaveText(/^Audit logEntry \d+$/);

    await page.goBack();

    await expect(summary).toBeFocused();
    await expect(entry).toBeVisible();
  });

  test("returns to a page that was left by a shortcut", async ({ page }) => {
    await signIn(page, ADA);
    await page.mouse.wheel(0, 200);
    await page.waitForFunction(() => String(history.state).includes("200"));
    await page.keyboard.type("gs");
    await expect(title(page)).toHaveText("Settings");

    await page.goBack();

    await expect(panel(page, "Figures")).toBeAttached();
    await expect.poll(() => scrollY(page)).toBe(200);
  });
});

test.describe("at 390 px the navigation is a drawer", () => {
  test.use({ viewport: { width: 390, height: 800 } });

  test("that the keyboard opens and closes", async ({ page }) => {
    await signIn(page, ADA);
    await expect(menu(page)).toBeHidden();

    await button(page, "Menu").press("Enter");
    await page.keyboard.press("Tab");
    await expect(link(page, "Staffroom")).toBeFocused();
    await page.keyboard.press("Escape");
    await expect(menu(page)).toBeHidden();
    await expect(button(page, "Menu")).toBeFocused();

    await page.keyboard.press("Enter");
    await button(page, "Sign out").press("Tab");
    await expect(menu(page)).toBeHidden();
  });

  test("that closes on navigation", async ({ page }) => {
    await signIn(page, ADA);
    for (const section of ["Team", "Team", "Users"]) {
      await button(page, "Menu").click();
      await goTo(page, section);
      await expect(menu(page)).toBeHidden();
    }
    await button(page, "Menu").click();
    await page.goBack();
    await expect(menu(page)).toBeHidden();

    await open(page, "/staff/settings");
    await link(page, "Find a user").click();
    await expect(searchField(page)).toBeFocused();
  });

  test.describe(() => {
    test.use({ javaScriptEnabled: false });

    test("that works without JavaScript", async ({ page }) => {
      await signIn(page, ADA, "/staff", { waitForHydration: false });
      await button(page, "Menu").click();
      await button(page, "Close menu").click();
      await expect(menu(page)).toBeHidden();

      await button(page, "Menu").click();
      await goTo(page, "Team");
      await expect(menu(page)).toBeHidden();
    });
  });
});
