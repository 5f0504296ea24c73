import { ADA, CLEO, DAN, expect, signIn, test } from "../support";
import {
  addNote,
  addTag,
  auditEntries,
  ban,
  button,
  choose,
  confirm,
  dialog,
  fact,
  field,
  goTo,
  holdCalls,
  link,
  menuItem,
  open,
  panel,
  recordCalls,
  rows,
  saving,
  select,
  title,
  toasts,
  userCard,
  userPath,
} from "./dashboard";

test("the profile, sessions and timeline describe the user", async ({ page, clerk }) => {
  await clerk.updateUser(DAN.id, { two_factor_enabled: true, username: "dan_s" });
  await signIn(page, ADA, userPath(DAN.id));

  await expect(panel(page, "Emails and phones").getByRole("listitem").first()).toHaveText(
    /dan@example\.com.*Primary.*Verified/,
  );
  await expect(fact(page, "Username")).toHaveText("dan_s");
  await expect(fact(page, "Two-factor")).toHaveText("On");
  await expect(fact(page, "Lock")).toHaveText("Not locked");
  await expect(panel(page, "Organisations").getByRole("listitem")).toHaveCount(2);

  await link(page, "Sessions").click();
  await expect(rows(page, "Sessions")).toHaveCount((await clerk.sessions(DAN.id)).length);
  await expect(rows(page, "Sessions").first()).toContainText(/\d+\.\d+\.\d+\.\d+/);
  await expect(panel(page, "Sessions").getByRole("button")).toHaveCount(0);

  await link(page, "Timeline").click();
  await ban(page, "Abusive messages");
  const events = panel(page, "Timeline").getByRole("listitem");
  await expect(events.filter({ hasText: "Abusive messages" })).toContainText(ADA.email);
  await expect(events.filter({ hasText: "Viewed user" }).first()).toContainText(ADA.email);
  await expect(events.filter({ hasText: "username" })).toHaveCount(1);
});

test("a locked user's page leads with the lock, and with Unlock", async ({ page, clerk }) => {
  await clerk.updateUser(DAN.id, { locked: true });
  await signIn(page, ADA, userPath(DAN.id));
  await expect(page.getByText("too many failed sign-ins")).toBeVisible();

  await button(page, "Unlock").click();
  await confirm(page, "Unlock user", "Confirmed by phone");

  await expect(fact(page, "Lock")).toHaveText("Not locked");
  await expect(page.getByText("too many failed sign-ins")).toBeHidden();
  await expect(button(page, "Ban")).toBeVisible();
});

test("organisations are left out where the instance has none", async ({ page, clerk }) => {
  await clerk.setQuirks({ organizations_disabled: true });
  await signIn(page, ADA, userPath(DAN.id));

  await expect(panel(page, "Connected accounts")).toBeVisible();
  await expect(panel(page, "Organisations")).toBeHidden();
});

test("a failing Clerk call spoils only its own panel", async ({ page, clerk }) => {
  await clerk.addFault({ path_contains: "organization_memberships", effect: { status: 500 } });
  await signIn(page, ADA, userPath(DAN.id));

  await expect(page.getByRole("alert")).toHaveCount(1);
  await expect(panel(page, "Organisations").getByRole("alert")).toContainText("Clerk");
  await expect(panel(page, "Emails and phones")).toContainText(DAN.email);

  await clerk.clearFaults();
  await button(page, "Try again").click();
  await expect(panel(page, "Organisations").getByRole("listitem")).toHaveCount(2);
});

test("a hung Clerk call holds up only its own panel", async ({ page, clerk, problems }) => {
  problems.allowFailedLoad(503, /list_user_organizations|list_sessions/);
  await signIn(page, ADA);
  for (const path_contains of ["organization_memberships", "/v1/sessions"]) {
    await clerk.addFault({ path_contains, effect: "hang" });
  }

  for (const [tab, name] of [
    ["", "Organisations"],
    ["sessions", "Sessions"],
  ]) {
    await open(page, userPath(DAN.id, tab));
    await expect(title(page)).toHaveText(DAN.name);
    await expect(button(page, "Ban")).toBeEnabled();
    await expect(panel(page, name).getByRole("status", { name: "Loading" })).toBeVisible();
    await expect(panel(page, name).getByRole("alert")).toContainText("Clerk", { timeout: 20_000 });
  }
});

test("a ban needs a reason, survives a refusal and acts once", async ({
  page,
  clerk,
  problems,
}) => {
  problems.allowFailedLoad(422, "ban_user");
  await signIn(page, ADA, userPath(DAN.id));
  const calls = recordCalls(page);
  const [reason, submit] = [field(dialog(page), "Reason"), button(dialog(page), "Ban user")];

  await button(page, "Ban").dblclick();
  await submit.click();
  await expect(dialog(page).getByRole("alert")).toHaveText("A reason is required.");

  await clerk.addFault({ path_contains: "/ban", times: 1, effect: { status: 422 } });
  await reason.fill("Stolen card");
  await submit.click();
  await expect(dialog(page).getByRole("alert")).toContainText("Clerk");
  await expect(reason).toHaveValue("Stolen card");

  await submit.dblclick();
  await expect(userCard(page)).toContainText("Banned");
  expect(calls.filter((call) => call === "ban_user")).toHaveLength(2);

  await button(page, "Unban").click();
  await expect(reason).toHaveValue("");
  await confirm(page, "Unban user", "Card recovered");
  await expect(userCard(page)).toContainText("Active");
  expect((await clerk.user(DAN.id))?.banned).toBe(false);
});

test("controls that may not be used are disabled and say why", async ({ page }) => {
  await signIn(page, ADA, userPath(ADA.id));
  const revoke = button(page, "Revoke staff access");
  await expect(revoke).toBeDisabled();
  await expect(revoke).toHaveAccessibleDescription(/yourself/);
  await revoke.press("Enter");
  await expect(revoke.getByText(/yourself/)).toBeVisible();
  await expect(dialog(page)).toBeHidden();
  for (const name of ["Ban", "Delete"]) {
    const item = await menuItem(page, name);
    await expect(item).toBeDisabled();
    await expect(item).toHaveAccessibleDescription(/yourself/);
    await item.press("Enter");
    await expect(item.getByText(/yourself/)).toBeVisible();
    await expect(dialog(page)).toBeHidden();
  }

  await open(page, userPath(DAN.id));
  const grant = await menuItem(page, "Grant staff access");
  await expect(grant).toBeDisabled();
  await expect(grant).toHaveAccessibleDescription(/do\.dev|domain/);
});

test("the menu works by keyboard, and gets the focus back from a dialog", async ({ page }) => {
  await signIn(page, ADA, userPath(DAN.id));
  const more = button(page, "More actions");
  const item = (name: string) => page.getByRole("menuitem", { name, exact: true });
  await expect(userCard(page).locator(".actions").getByRole("button")).toHaveText([
    "Ban",
    "More actions",
  ]);

  await more.press("Enter");
  await expect(item("Export data")).toBeFocused();
  for (const [key, name] of [
    ["ArrowDown", "Grant staff access"],
    ["End", "Delete"],
    ["ArrowDown", "Export data"],
    ["ArrowUp", "Delete"],
    ["Home", "Export data"],
  ]) {
    await page.keyboard.press(key);
    await expect(item(name)).toBeFocused();
  }
  await page.keyboard.press("Escape");
  await expect(page.getByRole("menu")).toBeHidden();
  await expect(more).toBeFocused();

  await page.keyboard.press("ArrowDown");
  await expect(item("Export data")).toBeFocused();
  await page.keyboard.press("End");
  await page.keyboard.press("Enter");
  await expect(field(dialog(page), "Reason")).toBeFocused();
  await button(dialog(page), "Cancel").click();
  await expect(more).toBeFocused();

  for (const leave of [() => page.keyboard.press("Tab"), () => title(page).click()]) {
    await more.click();
    await expect(item("Export data")).toBeFocused();
    await leave();
    await expect(page.getByRole("menu")).toBeHidden();
  }
});

test("the page says why the user cannot sign in", async ({ page, clerk }) => {
  const main = page.getByRole("main");
  await signIn(page, ADA, userPath(DAN.id));
  await ban(page, "Chargeback fraud");
  await expect(main).toContainText("Banned by ada@do.dev: Chargeback fraud");

  await clerk.api("POST", `/users/${DAN.id}/unban`);
  await expect(main).not.toContainText("Banned");
  await clerk.api("POST", `/users/${DAN.id}/ban`);
  await expect(main).toContainText("Banned outside Staffroom");

  await clerk.api("POST", `/users/${DAN.id}/lock`);
  await expect(main).toContainText(/Locked until \d+ \w+, \d\d:\d\d/);
});

test("staff access is granted and revoked from a user's page", async ({ page, clerk }) => {
  const flag = async () => (await clerk.user(CLEO.id))?.private_metadata.staffDashboardAccess;
  await signIn(page, ADA, userPath(CLEO.id));

  await choose(page, "Grant staff access");
  await confirm(page, "Grant access", "Joined support");
  await expect(fact(page, "Staff access")).toHaveText("Yes");
  await expect(await menuItem(page, "Ban")).toBeDisabled();
  expect(await flag()).toBe(true);

  await button(page, "Revoke staff access").click();
  await confirm(page, "Revoke access", "Left support");
  await expect(fact(page, "Staff access")).toHaveText("No");
  expect(await flag()).not.toBe(true);
});

test("deleting takes a reason and then the user's email", async ({ page, clerk, app }) => {
  await signIn(page, ADA, userPath(DAN.id));
  await choose(page, "Delete");
  await field(dialog(page), "Reason").fill("Asked to be forgotten");
  await button(dialog(page), "Continue").click();

  const retyped = field(dialog(page), "Email or user ID");
  await expect(retyped).toBeFocused();
  await retyped.fill(CLEO.email);
  await retyped.press("Enter");
  await expect(dialog(page).getByRole("alert")).toContainText("not this user");
  expect(await clerk.user(DAN.id)).not.toBeNull();

  await retyped.fill(DAN.email);
  await button(dialog(page), "Delete user").click();
  await expect(title(page)).toHaveText("Users");
  await expect(toasts(page)).toContainText("User deleted");
  expect(await clerk.user(DAN.id)).toBeNull();

  await goTo(page, "Audit log");
  const deletion = rows(page, "Audit log").filter({ hasText: /^Deleted/ });
  await expect(deletion).toContainText(`${DAN.name} (deleted)`);
  expect((await auditEntries(app)).filter((entry) => entry.outcome === "failure")).toEqual([]);
});

test("notes show at once, once, with their author", async ({ page }) => {
  const notes = panel(page, "Notes").getByRole("listitem");
  await signIn(page, ADA, userPath(DAN.id));
  await addNote(page, "First call");
  const release = await holdCalls(page, "add_note");

  await field(page, "New note").fill("Second call");
  await button(page, "Add note").dblclick();
  await expect(notes.first()).toHaveText(/Saving.*Second call/);
  release();

  await expect(notes).toHaveText([/ada@do\.dev.*just now.*Second call/s, /First call/]);
});

test("tags are suggested, filter the list and can be removed", async ({ page }) => {
  await signIn(page, ADA, userPath(DAN.id));
  await addTag(page, "  Key   Account ");
  await link(page, "key account").click();
  await expect(rows(page, "Users")).toHaveText([/Dan Sample.*key account/]);
  await expect(select(page, "Tag")).toHaveValue("key account");

  await open(page, userPath(CLEO.id));
  await expect(page.locator("datalist option")).toHaveAttribute("value", "key account");

  await open(page, userPath(DAN.id));
  await saving(page, "remove_tag", () => button(page, "Remove tag key account").click());
  await open(page, userPath(DAN.id));
  await expect(panel(page, "Tags").getByRole("listitem")).toHaveCount(0);
});

test.describe("past the write limit", () => {
  test.use({ settings: { STAFFROOM_WRITES_PER_MINUTE: "1" } });

  test("changes roll back, say when to retry and keep the text", async ({ page, problems }) => {
    problems.allowFailedLoad(429, "/staff/api/");
    await signIn(page, ADA, userPath(DAN.id));
    await addTag(page, "kept");
    const tags = panel(page, "Tags").getByRole("listitem");

    const release = await holdCalls(page, "add_tag");
    await select(page, "New tag").fill("refused");
    await button(page, "Add tag").click();
    await expect(tags).toHaveText(["kept", "refused"]);
    release();
    await expect(toasts(page)).toContainText(/The tag was not added.*\d+ s/);
    await expect(tags).toHaveText(["kept"]);
    await expect(select(page, "New tag")).toHaveValue("refused");

    await button(page, "Remove tag kept").click();
    await expect(toasts(page)).toContainText("The tag was not removed");
    await expect(tags).toHaveText(["kept"]);

    await field(page, "New note").fill("A long story");
    await button(page, "Add note").click();
    await expect(toasts(page)).toContainText("The note was not saved");
    await expect(panel(page, "Notes").getByRole("listitem")).toHaveCount(0);
    await expect(field(page, "New note")).toHaveValue("A long story");
  });
});

test("a long timeline is paged", async ({ page }) => {
  await signIn(page, ADA, "/staff/settings");
  // Notes, as quick changes at Clerk can reach the mirror as one.
  await page.evaluate(async (user_id) => {
    const body = new URLSearchParams({ user_id, text: "One of many" });
    const add = () => fetch("/staff/api/add_note", { method: "POST", body });
    await Promise.all(Array.from({ length: 60 }, add));
  }, DAN.id);
  await page.goto(userPath(DAN.id, "timeline"));
  const signUp = panel(page, "Timeline").getByText("Signed up");
  await expect(signUp).toBeHidden();

  await link(page, "Older").click();
  await expect(signUp).toBeVisible();
  await link(page, "Newest").click();
  await expect(signUp).toBeHidden();
});
