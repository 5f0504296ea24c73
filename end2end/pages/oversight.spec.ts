// Masking, reverification through the real clerk-js, who saw a user, alerts and the access review.
import type { Page } from "@playwright/test";

import { ADA, BEN, CLEO, DAN, expect, signIn, test, type FakeClerk } from "../support";
import {
  button,
  choose,
  confirm,
  dialog,
  downloaded,
  field,
  goTo,
  isLive,
  link,
  open,
  rows,
  searchField,
  title,
  userCard,
  userPath,
} from "./dashboard";

/** What the stand-in accepts as any code or password. */
const CODE = "424242";
const MASKED = "d•••@example.com";

/** Makes the session's factors half an hour old, in the token that the page holds too. */
async function letFactorsAge(page: Page, clerk: FakeClerk): Promise<void> {
  await clerk.ageFactors(ADA.id, 30);
  await page.evaluate(() => window.staffroom.freshToken());
}

test.describe("with a masked role", () => {
  test.use({
    settings: {
      STAFFROOM_MASK: "support",
      STAFFROOM_TICKET_URL: "https://help.example.com/tickets/{id}",
    },
  });

  test("a ticket is worked, a reveal ends by itself, and an admin sees who looked", async ({
    page,
    app,
    anotherPage,
  }) => {
    await app.cli("role", BEN.email, "support", "--reason", "A test");
    await page.clock.install();
    await signIn(page, BEN, "/staff/users");
    await expect(link(page, "Email")).toBeHidden();
    await searchField(page).fill(DAN.email);
    await expect(rows(page, "Users")).toHaveCount(1);
    await expect(rows(page, "Users")).toContainText(MASKED);
    await link(rows(page, "Users"), DAN.name).click();
    await expect(userCard(page)).toContainText(MASKED);
    await button(page, "Ban").click();
    await confirm(page, "Ban user", "Spam");

    await button(page, "Reveal").click();
    await confirm(page, "Reveal", "Calling back on #4821");
    await expect(userCard(page)).toContainText(DAN.email);
    await expect(page.getByText("Revealed to you until")).toBeVisible();

    const ada = await anotherPage();
    await signIn(ada, ADA, userPath(DAN.id, "seen"));
    const byBen = rows(ada, "Seen by").filter({ hasText: BEN.email });
    await expect(byBen.filter({ hasText: "Listed users" }).first()).toBeVisible();
    await expect(link(byBen, "#4821")).toHaveAttribute(
      "href",
      "https://help.example.com/tickets/4821",
    );
    await link(ada, "Open in the audit log").click();
    await expect(rows(ada, "Audit log").filter({ hasText: "Revealed" })).toHaveCount(1);

    // The server's clock stays, so this shows only that the page asks again when the time is up.
    const asksAgain = page.waitForRequest(/get_user_profile/);
    await page.clock.fastForward("16:00");
    await asksAgain;
  });
});

test.describe("with reverification", () => {
  test.use({ settings: { STAFFROOM_REVERIFY: "delete,grant,export" } });

  test("the dialog asks for a second factor in place, and keeps what was typed", async ({
    page,
    clerk,
    problems,
  }) => {
    problems.allowFailedLoad(403, "/staff/api/delete_user");
    problems.allowFailedLoad(422, "/verify/attempt_second_factor");
    await clerk.updateUser(ADA.id, { two_factor_enabled: true });
    await signIn(page, ADA, userPath(DAN.id));
    await letFactorsAge(page, clerk);
    await choose(page, "Delete");
    await field(dialog(page), "Reason").fill("Asked to be forgotten");
    await button(dialog(page), "Continue").click();
    await field(dialog(page), "Email or user ID").fill(DAN.email);
    await page.keyboard.press("Enter");

    const code = field(dialog(page), "Code from your authenticator app");
    await expect(code).toBeFocused();
    await code.fill("000000");
    await page.keyboard.press("Enter");
    await expect(dialog(page).getByRole("alert")).toContainText("Incorrect code");
    expect(await clerk.user(DAN.id)).not.toBeNull();
    await code.fill(CODE);
    await page.keyboard.press("Enter");

    await expect(dialog(page)).toBeHidden();
    expect(await clerk.user(DAN.id)).toBeNull();
    await open(page, "/staff/audit-logs?action=delete_user&outcome=success");
    await expect(rows(page, "Audit log").first()).toContainText("Asked to be forgotten");
  });

  test("without a second factor, a password or an emailed code does", async ({
    page,
    clerk,
    problems,
  }) => {
    problems.allowFailedLoad(403, "/staff/api/");
    await clerk.updateUser(ADA.id, { password_enabled: true });
    await signIn(page, ADA, "/staff/team");
    await letFactorsAge(page, clerk);
    await button(page, "Add staff member").click();
    await field(dialog(page), "Email").fill(CLEO.email);
    await field(dialog(page), "Reason").fill("Joins support");
    await button(dialog(page), "Grant access").click();
    await dialog(page).getByLabel("Your password").fill(CODE);
    await page.keyboard.press("Enter");
    await expect(rows(page, "Staff members").filter({ hasText: "Joins support" })).toBeVisible();

    await goTo(page, "Users");
    await letFactorsAge(page, clerk);
    await button(page, "Export CSV").click();
    await button(dialog(page), "Download").click();
    const sent = page.waitForResponse(/prepare_first_factor/);
    await button(dialog(page), "Code sent to your email").click();
    expect((await sent).status()).toBe(200);
    await expect(dialog(page).locator("[aria-busy]")).toHaveCount(0);
    const sentAgain = page.waitForResponse(/prepare_first_factor/);
    await button(dialog(page), "Send a new code").click();
    await sentAgain;
    await field(dialog(page), "Code sent to your email").fill(CODE);
    await expect(dialog(page).locator("[aria-busy]")).toHaveCount(0);
    const [, csv] = await downloaded(page, () => button(dialog(page), "Download").click());
    expect(csv).toContain(DAN.email);
  });
});

test.describe("with a second factor required", () => {
  test.use({ settings: { STAFFROOM_REQUIRE_MFA: "true" } });

  test("a staff member without one is told how to enrol", async ({ page, clerk, problems }) => {
    problems.allowFailedLoad(403, "/staff");
    await clerk.updateUser(ADA.id, { two_factor_enabled: true });
    await signIn(page, ADA);
    await clerk.updateUser(ADA.id, { two_factor_enabled: false });
    await page.evaluate(() => window.staffroom.freshToken());

    expect((await page.goto("/staff/users"))?.status()).toBe(403);
    await expect(page.getByText("This dashboard requires a second factor.")).toBeVisible();
  });
});

test("an alert reaches an open tab, and is marked as read", async ({ page, app }) => {
  await signIn(page, ADA);
  await isLive(page);
  const menuLink = link(page.getByRole("navigation", { name: "Main" }), "Alerts");
  await menuLink.click();
  await button(page, "Mark as read").click({ force: true });
  await expect(menuLink).not.toHaveAttribute("data-count");

  await app.cli("grant", CLEO.email, "--reason", "Joins support");

  await expect(menuLink).toHaveAttribute("data-count", "1");
  const alert = rows(page, "Alerts").first();
  await expect(alert).toContainText(CLEO.name);
  await button(page, "Mark as read").click();
  await expect(alert).not.toContainText("New");
  await link(alert, "Staff access was granted").click();
  await expect(page.getByText("Joins support")).toBeVisible();
});

test("two admins review the team, and download the result", async ({
  page: ada,
  app,
  anotherPage,
}) => {
  const member = (page: Page, name: string) =>
    rows(page, "Members under review").filter({ has: link(page, name) });
  const keep = async (page: Page, name: string) => {
    await button(member(page, name), "Keep").click();
    await confirm(page, "Keep access", "Still on the team");
  };
  await app.cli("grant", CLEO.email, "--role", "viewer", "--reason", "For an audit");
  const ben = await anotherPage();
  await signIn(ben, BEN, "/staff/review");
  await signIn(ada, ADA, "/staff/review");
  await expect(title(ada)).toHaveText("Access review");
  await expect(rows(ada, "Members under review").first()).toContainText("Unused");

  await button(member(ada, CLEO.name), "Revoke").click();
  await confirm(ada, "Revoke access", "Never used");
  await keep(ada, BEN.name);
  await expect(button(member(ada, ADA.name), "Keep")).toBeDisabled();
  await expect(button(ada, "Finish review")).toHaveAccessibleDescription(/One member is still/);
  await keep(ben, ADA.name);
  await expect(member(ben, ADA.name)).toContainText("Kept");
  await button(ben, "Finish review").click();
  await button(dialog(ben), "Finish review").click();

  const [, json] = await downloaded(ada, () => button(ada, "Download").click());
  expect(JSON.parse(json)).toMatchObject({
    finished_by: BEN.email,
    report: { former_members: [{ email: CLEO.email, revoked: { reason: "Never used" } }] },
  });
});
