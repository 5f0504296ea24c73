import { ADA, CLEO, DAN, expect, signIn, test } from "../support";
import {
  auditEntries,
  ban,
  goTo,
  letRefreshesSettle,
  link,
  open,
  panel,
  rows,
  select,
  userPath,
} from "./dashboard";

test("entries are filtered by actor, target, outcome and day", async ({ page, app }) => {
  const entries = rows(page, "Audit log");
  const none = page.getByText("No entries match");
  const filterBy = async (name: string, value: string) => {
    await page.getByRole("searchbox", { name }).fill(value);
    await page.keyboard.press("Enter");
  };
  await app.cli("grant", CLEO.email, "--reason", "First day");
  await signIn(page, ADA, userPath(DAN.id));
  await ban(page, "Spam");
  await goTo(page, "Audit log");

  await filterBy("Target", CLEO.email);
  await expect(entries).toHaveText([/Granted staff access.*Command line.*First day/]);
  await filterBy("Actor", ADA.email);
  await expect(none).toBeVisible();

  await link(page, "Clear").click();
  await select(page, "Outcome").selectOption("Refused");
  await expect(entries).toHaveText([/Access denied.*Signed out/]);

  await page.getByLabel("To", { exact: true }).fill("2020-01-01");
  await expect(none).toBeVisible();
  await page.getByLabel("To", { exact: true }).fill("");
  await page.getByLabel("From").fill("2020-01-01");
  await expect(page).toHaveURL("/staff/audit-logs?outcome=denied&from=2020-01-01");
  await expect(entries).toHaveCount(1);
});

test("each thing shown is read once, on the server or in the browser", async ({ page, app }) => {
  const reads = async () => {
    await letRefreshesSettle(page);
    const entries = await auditEntries(app);
    return entries.filter((entry) => entry.actor_id === ADA.id).map((entry) => entry.action);
  };
  const everyPage = [
    "view_overview",
    "list_users",
    "view_user",
    "view_organizations",
    "view_team",
    // The entries, and the result of the last verification.
    "view_audit_log",
    "view_audit_log",
    "view_settings",
  ];
  const search = `/staff/users?q=${DAN.email}`;

  await signIn(page, ADA);
  for (const path of [search, userPath(DAN.id), "/staff/team", "/staff/audit-logs"]) {
    await open(page, path);
    await expect(page.getByRole("status", { name: "Loading" })).toBeHidden();
  }
  await open(page, "/staff/settings");
  expect(await reads()).toEqual(everyPage);

  await goTo(page, "Overview");
  await expect(panel(page, "Figures")).toBeVisible();
  await page.getByRole("searchbox", { name: "Find a user" }).fill(DAN.email);
  await page.keyboard.press("Enter");
  await link(rows(page, "Users"), DAN.name).click();
  await expect(panel(page, "Organisations").getByRole("list")).toBeVisible();
  for (const section of ["Team", "Audit log", "Settings"]) {
    await goTo(page, section);
    await expect(page.getByRole("status", { name: "Loading" })).toBeHidden();
  }
  expect(await reads()).toEqual([...everyPage, ...everyPage]);
});
