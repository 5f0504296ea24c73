import type { Page } from "@playwright/test";

import { ADA, BEN, CLEO, DAN, expect, signIn, test } from "../support";
import {
  addNote,
  addTag,
  ban,
  button,
  connection,
  dialog,
  fact,
  field,
  goTo,
  isLive,
  letRefreshesSettle,
  link,
  open,
  panel,
  recordCalls,
  rows,
  title,
  userCard,
  userPath,
} from "./dashboard";

/** Headless pages are always visible, so hiding one has to be acted out. */
function setHidden(page: Page, hidden: boolean): Promise<void> {
  return page.evaluate((value) => {
    Object.defineProperty(document, "hidden", { value, configurable: true });
    document.dispatchEvent(new Event("visibilitychange", { bubbles: true }));
  }, hidden);
}

test("two staff members see each other's changes", async ({ page: ada, anotherPage }) => {
  const ben = await anotherPage();
  await signIn(ada, ADA, userPath(DAN.id));
  await signIn(ben, BEN, userPath(DAN.id));

  await addNote(ada, "Called about an invoice");
  await expect(panel(ben, "Notes")).toContainText("Called about an invoice");
  await addTag(ben, "billing");
  await expect(panel(ada, "Tags")).toContainText("billing");

  await open(ada, "/staff/users?q=dan@example.com&status=banned");
  await ban(ben, "Chargebacks");
  await expect(rows(ada, "Users")).toHaveText([/Dan Sample.*Banned/]);
});

test("changes from Clerk and the command line arrive", async ({ page, clerk, app }) => {
  const figure = (name: RegExp) => page.getByRole("link", { name }).getByRole("strong");
  await signIn(page, ADA);

  await clerk.createUser({ email: "new@example.com" });
  await expect(figure(/^Total users/)).toHaveText("51");
  await app.cli("grant", CLEO.email, "--reason", "New hire");
  await expect(figure(/^Staff \d/)).toHaveText("3");
  await expect(panel(page, "Staff actions")).toContainText("Command line");
});

test("an open user who is deleted turns into not-found", async ({ page, clerk, problems }) => {
  problems.allowFailedLoad(404, "get_user");
  await signIn(page, ADA, userPath(DAN.id));

  await clerk.deleteUser(DAN.id);

  await expect(title(page)).toHaveText("User not found");
});

test("a refresh leaves typing, dialogs, selection and scroll alone", async ({ page, clerk }) => {
  await signIn(page, ADA, userPath(DAN.id));
  await field(page, "New note").fill("Half a thou");
  await button(page, "Ban").click();
  await field(dialog(page), "Reason").fill("Half a rea");

  await clerk.updateUser(DAN.id, { first_name: "Daniel" });
  await expect(page.locator("h1")).toHaveText("Daniel Sample");
  await page.keyboard.type("son");
  await expect(field(dialog(page), "Reason")).toHaveValue("Half a reason");
  await page.keyboard.press("Escape");
  await expect(field(page, "New note")).toHaveValue("Half a thou");

  await open(page, "/staff/users?sort=created");
  const email = rows(page, "Users").nth(30).getByRole("cell").nth(1);
  await email.scrollIntoViewIfNeeded();
  await email.selectText();
  const view = () => page.evaluate(() => ({ scrollY, selected: String(getSelection()) }));
  const before = await view();
  expect(before.scrollY).toBeGreaterThan(0);
  await clerk.updateUser(DAN.id, { first_name: "Danny" });
  await expect(link(page, "Danny Sample")).toBeAttached();
  expect(await view()).toEqual(before);
});

test("audit rows stay open and refreshes never loop", async ({ page: ada, anotherPage }) => {
  const ben = await anotherPage();
  await signIn(ada, ADA, "/staff/audit-logs");
  await rows(ada, "Audit log").getByText("Signed out").click();

  await signIn(ben, BEN, userPath(DAN.id, "timeline"));
  await expect(rows(ada, "Audit log").filter({ hasText: "Viewed user" })).toBeVisible();
  await expect(fact(ada, "Entry").filter({ visible: true })).toHaveCount(1);

  await letRefreshesSettle(ada);
  const calls = [recordCalls(ada), recordCalls(ben)];
  await letRefreshesSettle(ada);
  expect(calls).toEqual([[], []]);
});

test("a hidden tab waits, then folds many changes into one read", async ({ page, clerk }) => {
  await signIn(page, ADA, "/staff/users");
  await isLive(page);
  await setHidden(page, true);
  const calls = recordCalls(page);

  for (let number = 0; number < 20; number++) await clerk.createUser({ email: `${number}@x.test` });
  await letRefreshesSettle(page);
  expect(calls).toEqual([]);

  await setHidden(page, false);
  await expect(page.getByText("70 users")).toBeVisible();
  expect(calls).toEqual(["list_users"]);
});

test("ten tabs share one stream, which outlives the first", async ({ page, context, clerk }) => {
  let streams = 0;
  context.on("request", (request) => (streams += Number(request.url().includes("/staff/live"))));
  await signIn(page, ADA, "/staff/team");
  const tabs: Page[] = [];
  while (tabs.length < 9) {
    const tab = await context.newPage();
    await open(tab, userPath(DAN.id, "metadata"));
    await isLive(tab);
    tabs.push(tab);
  }
  expect(streams).toBe(1);

  await page.close();
  await clerk.updateUser(DAN.id, { first_name: "Daniel" });

  for (const tab of tabs) await expect(title(tab)).toHaveText("Daniel Sample");
  expect(streams).toBe(2);
});

test("a tab catches up on what it missed while loading", async ({ page, context, clerk }) => {
  await signIn(page, ADA, userPath(DAN.id));
  const late = await context.newPage();
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  await late.route(/\.wasm/, (route) => released.then(() => route.continue()));
  await late.goto(userPath(DAN.id), { waitUntil: "domcontentloaded" });

  await clerk.updateUser(DAN.id, { first_name: "Daniel" });
  await expect(title(page)).toHaveText("Daniel Sample");
  release();

  await expect(title(late)).toHaveText("Daniel Sample");
});

test("without Web Locks, a tab connects while it is in view", async ({ page, clerk }) => {
  await page.addInitScript(() => Reflect.deleteProperty(Navigator.prototype, "locks"));
  await signIn(page, ADA, userPath(DAN.id));
  await isLive(page);
  await setHidden(page, true);

  await clerk.api("POST", `/users/${DAN.id}/ban`);
  await setHidden(page, false);

  await expect(userCard(page)).toContainText("Banned");
});

test("the stream reconnects and misses nothing", async ({ page, app, problems }) => {
  problems.allowFailedLoad("net::ERR_", "/staff/");
  await signIn(page, ADA);
  await goTo(page, "Team");
  await isLive(page);

  await app.stop();
  await expect(connection(page)).toHaveText("Reconnecting");
  await app.cli("grant", CLEO.email, "--reason", "While it was down");
  await app.serve();

  await expect(page.getByText("While it was down")).toBeVisible({ timeout: 20_000 });
  await isLive(page);
});
