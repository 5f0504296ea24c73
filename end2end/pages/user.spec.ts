import { ADA, CLEO, DAN, expect, signIn, test } from "../support";
import {
  addNote,
  addTag,
  auditEntries,
  ban,
  button,
  confirm,
  dialog,
  fact,
  field,
  goTo,
  holdCalls,
  link,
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
  for (const name of ["Revoke staff access", "Ban", "Delete"]) {
    await expect(button(page, name)).toBeDisabled();
    await expect(button(page, name)).toHaveAccessibleDescription(/your/i);
    await button(page, name).press("Enter");
    await expect(button(page, name).getByText(/your/i)).toBeVisible();
    await expect(dialog(page)).toBeHidden();
  }

  await open(page, userPath(DAN.id));
  await expect(button(page, "Grant staff access")).toBeDisabled();
  await expect(button(page, "Grant staff access")).toHaveAccessibleDescription(/do\.dev|domain/);
});

test("staff access is granted and revoked from a user's page", async ({ page, clerk }) => {
  const flag = async () => (await clerk.user(CLEO.id))?.private_metadata.staffDashboardAccess;
  await signIn(page, ADA, userPath(CLEO.id));

  await button(page, "Grant staff access").click();
  await confirm(page, "Grant access", "Joined support");
  await expect(fact(page, "Staff access")).toHaveText("Yes");
  await expect(button(page, "Ban")).toBeDisabled();
  expect(await flag()).toBe(true);

  await button(page, "Revoke staff access").click();
  await confirm(page, "Revoke access", "Left support");
  await expect(fact(page, "Staff access")).toHaveText("No");
  expect(await flag()).not.toBe(true);
});

test("deleting takes a reason and then the user's email", async ({ page, clerk, app }) => {
  await signIn(page, ADA, userPath(DAN.id));
  await button(page, "Delete").click();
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

  await expect(notes).toHaveText([/ada@do\.dev.*just now.*Second call/, /First call/]);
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
