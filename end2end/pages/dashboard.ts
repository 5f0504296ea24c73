// The dashboard's parts and common steps, found by role and name.
import { readFile } from "node:fs/promises";

import type { Locator, Page } from "@playwright/test";

import { expect, hydrated, type Person, type Staffroom } from "../support";

export const userPath = (id: string, tab?: string) =>
  `/staff/users/${id}${tab ? `?tab=${tab}` : ""}`;

export const button = (scope: Page | Locator, name: string) =>
  scope.getByRole("button", { name, exact: true });
export const link = (scope: Page | Locator, name: string) =>
  scope.getByRole("link", { name, exact: true });
export const field = (scope: Page | Locator, name: string) =>
  scope.getByRole("textbox", { name, exact: true });
export const select = (page: Page, name: string) =>
  page.getByRole("combobox", { name, exact: true });
export const panel = (page: Page, name: string) => page.getByRole("region", { name, exact: true });

export const dialog = (page: Page) => page.getByRole("dialog");
export const title = (page: Page) => page.getByRole("heading", { level: 1 });
export const toasts = (page: Page) => panel(page, "Notifications");
export const userCard = (page: Page) => panel(page, "Summary");
export const searchField = (page: Page) => page.getByRole("searchbox", { name: "Search users" });
export const connection = (page: Page) => page.getByRole("status", { name: "Live updates" });

/** A table's rows, without its headings. */
export const rows = (page: Page, table: string) =>
  page
    .getByRole("table", { name: table })
    .getByRole("row")
    .filter({ has: page.getByRole("cell") });

/** The value beside a label in a list of facts. */
export const fact = (scope: Page | Locator, label: string) =>
  scope.locator(`dt:text-is("${label}") + dd`);

export async function open(page: Page, path: string): Promise<void> {
  await page.goto(path);
  await hydrated(page);
}

export async function goTo(page: Page, section: string): Promise<void> {
  await link(page.getByRole("navigation", { name: "Main" }), section).click();
  await expect(title(page)).toHaveText(section);
}

export async function isLive(page: Page): Promise<void> {
  await expect(connection(page)).toHaveText("Live");
}

/** Fills in the open confirmation dialog and waits for it to close. */
export async function confirm(page: Page, action: string, reason: string): Promise<void> {
  await field(dialog(page), "Reason").fill(reason);
  await button(dialog(page), action).click();
  await expect(dialog(page)).toBeHidden();
}

/** Opens the menu on a user's page, unless it is open, and finds one of its items. */
export async function menuItem(page: Page, name: string): Promise<Locator> {
  if (await page.getByRole("menu").isHidden()) await button(page, "More actions").click();
  return page.getByRole("menuitem", { name, exact: true });
}

/** Picks an action from the menu on a user's page. */
export async function choose(page: Page, action: string): Promise<void> {
  await (await menuItem(page, action)).click();
}

export async function ban(page: Page, reason: string): Promise<void> {
  await button(page, "Ban").click();
  await confirm(page, "Ban user", reason);
}

export async function addNote(page: Page, text: string): Promise<void> {
  await field(page, "New note").fill(text);
  await saving(page, "add_note", () => button(page, "Add note").click());
}

export async function addTag(page: Page, tag: string): Promise<void> {
  await select(page, "New tag").fill(tag);
  await saving(page, "add_tag", () => button(page, "Add tag").click());
}

/** Waits for the server's answer to a change that the page shows ahead of it. */
export async function saving(page: Page, call: string, act: () => Promise<void>): Promise<void> {
  const answered = page.waitForResponse(`**/staff/api/${call}`);
  await act();
  expect((await answered).ok()).toBe(true);
}

export async function revoke(page: Page, member: Person, reason: string): Promise<void> {
  await button(rows(page, "Staff members").filter({ hasText: member.name }), "Revoke").click();
  await confirm(page, "Revoke access", reason);
}

/** The name and text of the file that `act` downloads. */
export async function downloaded(page: Page, act: () => Promise<void>): Promise<[string, string]> {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return [download.suggestedFilename(), await readFile(await download.path(), "utf8")];
}

/** Gathers the names of the server functions that the page calls from now on. */
export function recordCalls(page: Page): string[] {
  const calls: string[] = [];
  page.on("request", (request) => {
    const [, name] = request.url().split("/staff/api/");
    if (name) calls.push(name);
  });
  return calls;
}

/** Holds back a server function's requests until the returned function is called. */
export async function holdCalls(page: Page, call: string): Promise<() => void> {
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route(`**/staff/api/${call}`, async (route) => {
    await released;
    await route.fallback();
  });
  return release;
}

/** Long enough for a refresh to have happened, if one were coming. */
export const letRefreshesSettle = (page: Page) => page.waitForTimeout(2_000);

export interface AuditEntry {
  action: string;
  outcome: string;
  actor_id: string | null;
  target_id: string | null;
  reason: string | null;
}

export async function auditEntries(app: Staffroom): Promise<AuditEntry[]> {
  const { stdout } = await app.cli("audit", "export");
  return stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}
