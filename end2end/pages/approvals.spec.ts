import type { Page } from "@playwright/test";

import { ADA, BEN, CLEO, DAN, expect, signIn, test } from "../support";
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
  panel,
  select,
  toasts,
  userCard,
  userPath,
} from "./dashboard";

test.use({ settings: { STAFFROOM_TWO_PERSON: "delete,grant,bulk_ban,export" } });

async function approve(page: Page): Promise<void> {
  await button(panel(page, "Open"), "Approve").click();
  await confirm(page, "Approve request", "");
}

async function inbox(page: Page): Promise<Page> {
  await signIn(page, BEN, "/staff/approvals");
  await isLive(page);
  return page;
}

test("a deletion waits for a second admin", async ({ page: ada, anotherPage, clerk, problems }) => {
  problems.allowFailedLoad(404, "/staff/api/");
  const ben = await inbox(await anotherPage());
  await signIn(ada, ADA, userPath(DAN.id));
  await choose(ada, "Delete");
  await expect(dialog(ada)).toContainText("needs another admin’s approval");
  await field(dialog(ada), "Reason").fill("He asked in writing");
  await button(dialog(ada), "Continue").click();
  await field(dialog(ada), "Email or user ID").fill(DAN.email);
  await button(dialog(ada), "Delete user").click();
  await expect(toasts(ada)).toContainText("Sent to Approvals");
  await expect(userCard(ada)).toContainText(DAN.name);
  await open(ada, "/staff/approvals");
  await expect(button(ada, "Approve")).toBeDisabled();

  await expect(panel(ben, "Open")).toHaveText(
    /Delete this user at once.*Dan Sample.*He asked in writing.*ada@do\.dev/,
  );
  await approve(ben);

  await expect(panel(ada, "Closed")).toHaveText(/Done.*approved by ben@do\.dev/);
  expect((await clerk.users()).map((user) => user.id)).not.toContain(DAN.id);
});

test("a grant is withdrawn, rejected, then approved", async ({ page: ada, anotherPage }) => {
  const ben = await inbox(await anotherPage());
  await signIn(ada, ADA);
  const ask = async () => {
    await open(ada, userPath(CLEO.id));
    await choose(ada, "Grant staff access");
    await select(ada, "Role").selectOption("viewer");
    await confirm(ada, "Grant access", "New in support");
    await expect(button(ada, "Ban")).toBeEnabled();
  };

  await ask();
  await open(ada, "/staff/approvals");
  await button(ada, "Withdraw").click();
  await button(dialog(ada), "Withdraw request").click();
  await expect(panel(ben, "Closed")).toContainText("Withdrawn");

  await ask();
  await button(ben, "Reject").click();
  await confirm(ben, "Reject request", "Not until Monday");
  await expect(panel(ben, "Closed")).toHaveText(/Rejected.*Not until Monday/);

  await ask();
  await expect(panel(ben, "Open")).toContainText("Grant staff access as viewer, with no end");
  await approve(ben);
  await expect(button(ada, "Revoke staff access")).toBeVisible();
});

test("an approved export is downloaded once", async ({ page: ada, anotherPage }) => {
  const ben = await inbox(await anotherPage());
  await signIn(ada, ADA, "/staff/users?q=dan%40example.com");
  await button(ada, "Export CSV").click();
  await confirm(ada, "Ask for approval", "For the auditors");
  await approve(ben);
  await open(ada, "/staff/approvals");

  const [, text] = await downloaded(ada, () => link(ada, "Download").click());

  expect(text.trim().split("\r\n")).toEqual([expect.anything(), expect.stringContaining(DAN.id)]);
  await expect(link(ada, "Download")).toBeHidden();
});

test("the approver of a bulk ban sees exactly who", async ({ page: ada, anotherPage }) => {
  const ben = await inbox(await anotherPage());
  await signIn(ada, ADA, "/staff/users?q=dan%40example.com");
  await button(ada, "Act on all").click();
  await button(dialog(ada), "Preview").click();
  await button(ada, "Start").click();
  await confirm(ada, "Start", "Spam ring");
  await expect(ada.getByText("Awaiting approval")).toBeVisible();

  await link(ben, "See exactly who").click();
  await expect(ben.getByRole("table")).toContainText(DAN.name);
  await ben.goBack();
  await approve(ben);

  await expect(ada.getByText("Finished")).toBeVisible();
  await goTo(ada, "Bulk actions");
  await expect(ada.getByRole("table")).toHaveText(/Ban 1 user.*Finished.*Spam ring/);
});
