// One test for each ticket of a support shift. Each starts from what the ticket says.
import type { Page } from "@playwright/test";

import { ADA, BAKERY, BEN, DAN, expect, signIn, test } from "../support";
import {
  button,
  choose,
  confirm,
  dialog,
  fact,
  field,
  goTo,
  link,
  open,
  panel,
  rows,
  searchField,
  select,
  title,
  toasts,
  userCard,
  userPath,
} from "./dashboard";

const search = (page: Page, name: string) => page.getByRole("searchbox", { name, exact: true });
const row = (page: Page, table: string, text: string) =>
  rows(page, table).filter({ hasText: text });

/** Pastes a ticket's sender into the search, and opens the one user that it finds. */
async function openSender(page: Page, from: string): Promise<void> {
  await goTo(page, "Users");
  await searchField(page).fill(from);
  await expect(rows(page, "Users")).toHaveCount(1);
  await rows(page, "Users").getByRole("link").click();
  await expect(userCard(page)).toBeVisible();
}

async function pickInPalette(page: Page, typed: string, option: RegExp): Promise<void> {
  await page.keyboard.press("Control+k");
  await page.keyboard.type(typed);
  await page.getByRole("option", { name: option }).click();
}

test("“I cannot sign in”", async ({ page, clerk }) => {
  const id = await clerk.createUser({
    email: "pat@example.org",
    password_enabled: false,
    two_factor_enabled: true,
    external_accounts: [{ provider: "oauth_google", email_address: "pat@example.org" }],
  });
  await clerk.failSignIn(id);
  await signIn(page, ADA);
  await openSender(page, "From: Pat Sample <pat@example.org>");
  await expect(panel(page, "Signing in").getByRole("listitem")).toHaveText([
    /no password, and sign in with Google/,
    /second factor/,
  ]);
  expect((await clerk.calls()).join()).not.toContain("/logs");

  await link(page, "Show recent attempts").click();
  await expect(panel(page, "Recent attempts").getByRole("listitem")).toHaveText([
    /Wrong password.*198\.51\.100\.23/,
  ]);

  await clerk.setQuirks({ logs_not_in_plan: true });
  await page.reload();
  await expect(panel(page, "Recent attempts")).toContainText("offers no log");
  await expect(panel(page, "Signing in")).toContainText("Google");
});

test("“I am locked out”", async ({ page, clerk }) => {
  for (let attempt = 0; attempt < 10; attempt++) await clerk.failSignIn(DAN.id);
  await signIn(page, ADA, "/staff/users");
  await select(page, "Status").selectOption("Locked");
  await link(page, DAN.name).click();
  await expect(panel(page, "Signing in")).toContainText("They are locked until");
  await button(page, "Unlock").click();
  await confirm(page, "Unlock user", "Ticket 102: the attempts were theirs");
  await expect(panel(page, "Signing in")).not.toContainText("locked");
  expect((await clerk.user(DAN.id))?.locked).toBe(false);
});

test("“Fix my name, that picture is offensive, and that number is not mine”", async ({
  page,
  context,
  clerk,
  problems,
}) => {
  const picture = "https://img.clerk.com/sample";
  await problems.servePicture(context, picture);
  await clerk.updateUser(DAN.id, {
    has_image: true,
    image_url: picture,
    phone_numbers: [{ id: "idn_phone", phone_number: "+12025550142" }],
  });
  await signIn(page, ADA);
  await openSender(page, DAN.email);

  await button(page, "Edit profile").click();
  await field(dialog(page), "First name").fill("Daniel");
  await field(dialog(page), "Last name").clear();
  await field(dialog(page), "Username").fill("daniel");
  await confirm(page, "Save profile", "Ticket 103");
  await expect(title(page)).toHaveText("Daniel");
  await expect(fact(page, "Username")).toHaveText("daniel");

  await expect(userCard(page).locator("img")).toHaveCount(1);
  await choose(page, "Remove picture");
  await confirm(page, "Remove picture", "Ticket 103");
  await expect(userCard(page).locator("img")).toHaveCount(0);

  await expect(button(page, `Remove ${DAN.email}`)).toBeHidden();
  await button(page, "Remove +12025550142").click();
  await confirm(page, "Remove", "Ticket 103");
  await expect(panel(page, "Emails and phones").getByRole("listitem")).toHaveCount(1);
  expect(await clerk.user(DAN.id)).toMatchObject({
    first_name: "Daniel",
    last_name: null,
    has_image: false,
    phone_numbers: [],
  });
});

test("“Add my colleague. Our only admin left”", async ({ page, problems }) => {
  problems.allowFailedLoad(403, "remove_organization_member");
  await signIn(page, ADA);
  await pickInPalette(page, "bakery", /Sample Bakery/);
  await expect(title(page)).toHaveText(BAKERY.name);
  const leaver = await row(page, "Members", "Admin").getByRole("link").innerText();

  await button(row(page, "Members", leaver), "Remove").click();
  await field(dialog(page), "Reason").fill("Ticket 104");
  await button(dialog(page), "Remove member").click();
  await expect(dialog(page).getByRole("alert")).toContainText("Make someone else an admin first");
  await page.keyboard.press("Escape");

  await button(page, "Add member").click();
  await field(dialog(page), "Email or user ID").fill(DAN.email);
  await confirm(page, "Add member", "Ticket 104");
  await button(row(page, "Members", DAN.name), "Change role").click();
  await select(page, "Role").selectOption("Admin");
  await confirm(page, "Change role", "Ticket 104");
  await expect(row(page, "Members", DAN.name)).toContainText("Admin");
  await button(row(page, "Members", leaver), "Remove").click();
  await confirm(page, "Remove member", "Ticket 104");
  await expect(row(page, "Members", leaver)).toBeHidden();

  await link(page, DAN.name).click();
  await link(panel(page, "Organisations"), BAKERY.name).click();
  await link(page.getByRole("main"), "Invitations").click();
  await button(page, "Invite").click();
  await field(dialog(page), "Email").fill("colleague@bakery.example");
  await confirm(page, "Send invitation", "Ticket 104");
  await button(row(page, "Invitations", "colleague@"), "Revoke").click();
  await confirm(page, "Revoke invitation", "Ticket 104: wrong address");
  await expect(row(page, "Invitations", "colleague@")).toContainText("Revoked");

  await choose(page, "Rename or change seats");
  await field(dialog(page), "Name").fill("Sample Bread");
  await dialog(page).getByRole("spinbutton").fill("25");
  await confirm(page, "Save", "Ticket 104");
  await expect(userCard(page)).toContainText(/Sample Bread.*3 members · 25 seats/);
  await link(page, "Domains").click();
  await expect(rows(page, "Domains")).toHaveText([/bakery\.example.*Verified/]);
});

test.describe(() => {
  test.use({ settings: { STAFFROOM_TWO_PERSON: "delete" } });

  test("“Close our team’s account”", async ({ page, anotherPage, problems }) => {
    problems.allowFailedLoad(404, /organization/);
    await signIn(page, ADA, "/staff/organizations");
    await search(page, "Search organisations").fill("bakery");
    await expect(rows(page, "Organisations")).toHaveCount(1);
    await link(page, BAKERY.name).click();
    await choose(page, "Delete");
    await field(dialog(page), "Reason").fill("Ticket 105");
    await button(dialog(page), "Delete organisation").click();
    await expect(dialog(page).getByRole("alert")).toContainText("type its name");
    await field(dialog(page), "To confirm, type its name or ID").fill(BAKERY.name);
    await confirm(page, "Delete organisation", "Ticket 105");
    await expect(toasts(page)).toContainText("Sent to Approvals");

    const ben = await anotherPage();
    await signIn(ben, BEN, "/staff/approvals");
    await expect(link(ben, BAKERY.name)).toHaveAttribute("href", /organizations/);
    await button(ben, "Approve").click();
    await confirm(ben, "Approve request", "Checked with the owner");
    await expect(title(page)).toHaveText("Organisation not found");
  });
});

test("“My invitation never came”", async ({ page, clerk }) => {
  const bodies: Promise<string>[] = [];
  page.on("response", (response) => {
    if (response.url().includes("/staff/api/")) bodies.push(response.text().catch(() => ""));
  });
  await signIn(page, ADA);
  await goTo(page, "Invitations");
  await search(page, "Search invitations").fill("Sample Guest <never.opened@example.org>");
  await expect(rows(page, "Invitations")).toHaveText([/Expired/]);
  await button(page, "Send again").click();
  await confirm(page, "Send again", "Ticket 106");
  await expect(rows(page, "Invitations")).toHaveText([/Pending/, /Expired/]);
  await expect(page.getByText("99 are left")).toBeVisible();
  await button(page, "Revoke").click();
  await confirm(page, "Revoke invitation", "Ticket 106: they want their work address");
  await expect(rows(page, "Invitations")).toHaveCount(1);

  await link(page, "Clear").click();
  await button(page, "Invite").click();
  await field(dialog(page), "Email addresses").fill("guest@work.example");
  await confirm(page, "Invite", "Ticket 106");
  await expect(row(page, "Invitations", "guest@work.example")).toContainText("Pending");
  await button(page, "Invite").click();
  await field(dialog(page), "Email addresses").fill(`a@work.example, b@work.example\n${DAN.email}`);
  await confirm(page, "Invite", "Ticket 106: their team");
  await expect(panel(page, "Queued lists")).toContainText("2 sent, 1 not sent");
  await panel(page, "Queued lists").getByText("already has an account").click();
  await expect(panel(page, "Queued lists").getByText(DAN.email)).toBeVisible();

  await goTo(page, "Waitlist");
  for (const [who, action, status] of [
    ["keen.visitor", "Admit", "Invited"],
    ["small.agency", "Reject", "Rejected"],
  ]) {
    await button(row(page, "Waitlist", who), action).click();
    await confirm(page, action, "Ticket 106");
    await expect(row(page, "Waitlist", who)).toContainText(status);
  }
  const seen = (await Promise.all(bodies)).join();
  expect(seen).toContain("keen.visitor");
  expect(seen).not.toContain(await clerk.ticketMarker());
});

test("a wave of spam sign-ups", async ({ page, clerk }) => {
  const ring: string[] = [];
  for (const tag of ["", "+1", "+2"]) {
    ring.push(await clerk.createUser({ email: `prize${tag}@spam.example` }));
  }
  await signIn(page, ADA);
  await openSender(page, "prize+1@spam.example");
  await link(page, "Related").click();
  await expect(panel(page, "Related accounts").getByRole("listitem")).toHaveCount(2);
  await page.getByRole("checkbox", { name: "Include prize@spam.example" }).uncheck();
  await button(page, "Ban in bulk").click();
  await button(dialog(page), "Preview").click();
  await button(page, "Start").click();
  await confirm(page, "Start", "Spam ring");
  const bans = () => Promise.all(ring.map(async (id) => (await clerk.user(id))?.banned));
  await expect.poll(bans).toEqual([false, true, true]);

  await goTo(page, "Restrictions");
  await expect(page.getByText("Blocking is not banning.")).toBeVisible();
  await search(page, "Pattern").fill("do.dev");
  await page.keyboard.press("Enter");
  await expect(button(page, "Block")).toBeDisabled();
  await search(page, "Pattern").fill("spam.example");
  await page.keyboard.press("Enter");
  await expect(panel(page, "Preview")).toContainText("*@spam.example matches 3 existing users");
  await button(page, "Block").click();
  await confirm(page, "Block", "Spam ring");
  await expect(rows(page, "Blocklist")).toHaveText([/\*@spam\.example/]);
  await button(page, "Remove").click();
  await confirm(page, "Remove", "The wave is over");
  await expect(rows(page, "Blocklist")).toHaveCount(0);
  await link(page, "Allowlist").click();
  await expect(rows(page, "Allowlist")).toHaveText([/partner\.example/]);
});

test("“Was I charged?”", async ({ page, clerk }) => {
  await signIn(page, ADA);
  await openSender(page, DAN.email);
  await link(page, "Billing").click();
  await expect(fact(page, "Plan")).toContainText("Pro");
  await expect(fact(page, "Status")).toHaveText("Active");
  await expect(fact(page, "Period")).toContainText(" to ");
  await expect(fact(page, "Next payment")).toContainText("$12.00 USD on");

  await open(page, `/staff/organizations/${BAKERY.id}?tab=billing`);
  await expect(fact(page, "Plan")).toContainText("Team");
  await clerk.setQuirks({ billing_disabled: true });
  await open(page, userPath(DAN.id, "billing"));
  await expect(panel(page, "Subscription")).toContainText("Clerk Billing is switched off");
});

test("an organisation's and an invitee's text stays text", async ({ page, clerk }) => {
  const name = '<img src=x onerror="alert(1)"></script>\u202e';
  const email = '"<b>x</b>"@example.org';
  const { id } = await clerk.api("POST", "/organizations", { name, created_by: DAN.id });
  await clerk.api("POST", `/organizations/${id}/invitations`, {
    email_address: email,
    role: "org:member",
  });
  await signIn(page, ADA, `/staff/organizations/${id}?tab=invitations`);
  await expect(title(page)).toHaveText(name);
  await expect(rows(page, "Invitations")).toContainText([email]);
  await goTo(page, "Organisations");
  await expect(link(page, name)).toBeVisible();
  await expect(page.getByRole("main").locator("img, b")).toHaveCount(0);
});
