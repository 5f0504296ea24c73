import { ADA, BEN, CLEO, DAN, expect, signIn, test } from "../support";
import {
  button,
  confirm,
  dialog,
  field,
  isLive,
  link,
  panel,
  revoke,
  rows,
  select,
} from "./dashboard";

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

test("a refresh keeps the focus in a row, and a dialog outlasts its row", async ({
  page,
  app,
  problems,
}) => {
  problems.allowFailedLoad(409, "change_role");
  await signIn(page, ADA, "/staff/team");
  await isLive(page);
  const ben = rows(page, "Staff members").filter({ hasText: BEN.name });
  const become = async (role: string) => {
    await app.cli("role", BEN.email, role.toLowerCase(), "--reason", "Reorganised");
    await expect(ben).toContainText(role);
  };

  await link(ben, BEN.name).focus();
  await become("Support");
  await expect(link(ben, BEN.name)).toBeFocused();
  await button(ben, "Change").focus();
  await become("Viewer");
  await page.keyboard.press("Enter");
  await expect(select(page, "Role")).toHaveValue("viewer");
  await select(page, "Role").selectOption("admin");
  await field(dialog(page), "Reason").fill("Half a reason");

  await app.cli("revoke", BEN.email, "--reason", "Left");
  await expect(page.locator("tr", { hasText: BEN.name })).toHaveCount(0);
  await button(dialog(page), "Change access").click();
  await expect(dialog(page).getByRole("alert")).toContainText("revoked meanwhile");
  await expect(field(dialog(page), "Reason")).toHaveValue("Half a reason");
});
