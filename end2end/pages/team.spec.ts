import { ADA, BEN, CLEO, DAN, expect, signIn, test } from "../support";
import { button, confirm, dialog, field, link, panel, revoke, rows } from "./dashboard";

test("members are added by email and revoked, with who and why", async ({ page, problems }) => {
  problems.allowFailedLoad(403, "add_staff_member");
  const member = (name: string) => rows(page, "Staff members").filter({ hasText: name });
  await signIn(page, ADA);
  await link(page, "Add staff member").click();
  await expect(field(dialog(page), "Email")).toBeFocused();
  await expect(page).toHaveURL("/staff/team");

  await field(dialog(page), "Email").fill(DAN.email);
  await field(dialog(page), "Reason").fill("Covers weekends");
  await button(dialog(page), "Grant access").click();
  await expect(dialog(page).getByRole("alert")).toContainText(/do\.dev|domain/);
  await field(dialog(page), "Email").fill(CLEO.email);
  await confirm(page, "Grant access", "Covers weekends");

  await expect(member(CLEO.name)).toHaveText(/Admin.*ada@do\.dev.*Covers weekends.*Never/);
  await expect(button(member(ADA.name), "Revoke")).toBeDisabled();
  await revoke(page, BEN, "Moved on");
  await expect(member(BEN.name)).toBeHidden();
});

test("it warns of flags set at Clerk and of holders the rule refuses", async ({ page, clerk }) => {
  await signIn(page, ADA, "/staff/team");

  await clerk.updateUser(DAN.id, { private_metadata: { staffDashboardAccess: true } });

  await expect(page.getByText("1 account that the access rule refuses")).toBeVisible();
  const dan = rows(page, "Staff members").filter({ hasText: DAN.name });
  await expect(dan).toHaveText(/Refused.*Set at Clerk/);
  await expect(panel(page, "Changed outside Staffroom")).toContainText(/Dan Sample.*Flag set/);
});
