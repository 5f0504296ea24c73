import type { Page } from "@playwright/test";

import { ADA, DAN, expect, signIn, test } from "../support";
import {
  button,
  confirm,
  dialog,
  field,
  panel,
  rows,
  searchField,
  select,
  title,
  userCard,
  userPath,
} from "./dashboard";

async function command(page: Page, typed: string, first: RegExp): Promise<void> {
  await page.keyboard.press("ControlOrMeta+k");
  await select(page, "Command").fill(typed);
  await expect(dialog(page).getByRole("option", { selected: true })).toHaveText(first);
  await page.keyboard.press("Enter");
}

test("the palette finds a user, acts on them, and goes to a page", async ({ page }) => {
  await signIn(page, ADA);
  await command(page, `Dan <${DAN.email}>`, /Dan Sample/);
  await expect(page).toHaveURL(userPath(DAN.id));
  await expect(userCard(page)).toContainText(DAN.name);

  await command(page, "ban", /Ban.*This user/);
  await confirm(page, "Ban user", "Spam");
  await expect(userCard(page)).toContainText("Banned");

  await command(page, "audit", /Audit log/);
  await expect(title(page)).toHaveText("Audit log");
  await command(page, "dan@exmaple.com", /Dan Sample.*Near match/);
  await expect(page).toHaveURL(userPath(DAN.id));
});

test("keys focus the search, move through rows, and list themselves", async ({ page }) => {
  await signIn(page, ADA, "/staff/users");
  const opener = (row: number) => rows(page, "Users").nth(row).getByRole("link").first();
  await page.keyboard.press("/");
  await expect(searchField(page)).toBeFocused();
  await expect(searchField(page)).toHaveValue("");
  for (const [key, row] of [
    ["ArrowDown", 0],
    ["j", 1],
    ["ArrowDown", 2],
    ["k", 1],
    ["ArrowUp", 0],
  ] as const) {
    await page.keyboard.press(key);
    await expect(opener(row)).toBeFocused();
  }
  await page.keyboard.press("x");
  await expect(panel(page, "Selection")).toContainText("1 user selected");

  await page.keyboard.press("?");
  await expect(dialog(page)).toContainText("Next row");
  await page.keyboard.press("Escape");
  await expect(opener(0)).toBeFocused();
  await page.keyboard.press("Enter");

  await field(page, "New note").pressSequentially("j/k?x");
  await expect(field(page, "New note")).toHaveValue("j/k?x");
});

test("“g” and a letter go to a page, unless they are typed into a field", async ({ page }) => {
  await signIn(page, ADA);
  for (const [keys, heading] of [
    ["gt", "Team"],
    ["gl", "Audit log"],
    ["gs", "Settings"],
    // An unknown pair does nothing, and does not swallow the next.
    ["gzgu", "Users"],
  ]) {
    await page.keyboard.type(keys);
    await expect(title(page)).toHaveText(heading);
  }
  await expect(searchField(page)).toBeFocused();
  await page.keyboard.type("go");
  await expect(page).toHaveURL("/staff/users?q=go");

  await page.keyboard.press("Escape");
  await page.keyboard.press("?");
  await expect(dialog(page).locator("dt:has(+ dd:text-is('Team')) kbd")).toHaveText(["g", "t"]);
});

test("a page's commands come first, and leave with the page", async ({ page }) => {
  const options = dialog(page).getByRole("option");
  await signIn(page, ADA, "/staff/settings");
  await button(page, "Commands").click();
  await expect(options.first()).toHaveText("Sync nowThis page");
  // Nothing needs approval here, so the page is not offered.
  await expect(options.filter({ hasText: "Approvals" })).toHaveCount(0);
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("Enter");
  await expect(dialog(page)).toHaveAccessibleName("Keyboard shortcuts");
  await page.keyboard.press("Escape");
  await expect(button(page, "Commands")).toBeFocused();

  await command(page, "audit", /Audit log/);
  await expect(page).toHaveURL("/staff/audit-logs?reads=refused");
  await page.keyboard.press("ControlOrMeta+k");
  await expect(options.filter({ hasText: "Verify now" })).toHaveCount(1);
  await expect(options.filter({ hasText: "Sync now" })).toHaveCount(0);
  await page.mouse.click(5, 700);
  await expect(dialog(page)).toBeHidden();
});

test("the palette says when users cannot be searched", async ({ page, problems }) => {
  problems.allowFailedLoad("ERR_FAILED", "list_users");
  await signIn(page, ADA);
  await page.route("**/api/list_users", (route) => route.abort());
  await page.keyboard.press("ControlOrMeta+k");
  await select(page, "Command").fill("dan");
  await expect(dialog(page).getByRole("status")).toContainText("Users could not be searched");
});
