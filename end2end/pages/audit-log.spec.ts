import { ADA, CLEO, DAN, expect, signIn, test } from "../support";
import {
  auditEntries,
  ban,
  fact,
  goTo,
  holdCalls,
  isLive,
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
  await expect(page).toHaveURL("/staff/audit-logs?outcome=denied&from=2020-01-01&reads=refused");
  await expect(entries).toHaveCount(1);
});

test.describe(() => {
  // A poll would find the sign-in, and rightly have the open page read again.
  test.use({ settings: { STAFFROOM_POLL_SECONDS: "3600" } });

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
      "view_audit_log",
      "view_settings",
      "list_checks",
    ];
    const search = `/staff/users?q=${DAN.email}`;

    await signIn(page, ADA);
    for (const path of [search, userPath(DAN.id), "/staff/team", "/staff/audit-logs"]) {
      await open(page, path);
      await expect(page.getByRole("status", { name: "Loading" })).toBeHidden();
    }
    await open(page, "/staff/settings");
    expect(await reads()).toEqual(everyPage);
    // Fetching the entries is an export, and the frame reads again for its alert.
    await expect(link(page, "Alerts")).toHaveAttribute("data-count", "1");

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
    expect(await reads()).toEqual([...everyPage, "view_status", ...everyPage]);
  });
});

test("the log opens on changes and refusals, with reads one click away", async ({ page }) => {
  const entries = rows(page, "Audit log");
  await signIn(page, ADA, userPath(DAN.id));
  await ban(page, "Spam");
  await goTo(page, "Audit log");
  await expect(entries).toHaveText([/Banned/, /Access denied/]);

  await select(page, "Action").selectOption("Viewed user");
  await link(page, "Include reads").click();
  await expect(page).toHaveURL("/staff/audit-logs?action=view_user");
  await expect(entries.first()).toHaveText(/Viewed user/);

  await link(page, "Changes and refusals").click();
  await link(page, "Clear").click();
  await expect(page).toHaveURL("/staff/audit-logs?reads=refused");
  await link(page, "Everything, with reads").click();
  await expect(entries.first()).toHaveText(/Viewed the audit log/);
});

test("new entries leave the focus, the selection and open rows alone", async ({ page, app }) => {
  await signIn(page, ADA, "/staff/audit-logs");
  await isLive(page);
  const entries = rows(page, "Audit log");
  const summary = page.locator("summary", { hasText: "Access denied" });
  await summary.press("Enter");
  const request = fact(page, "Request ID").filter({ visible: true });
  const requestId = await request.innerText();
  await request.evaluate((element) => getSelection()?.selectAllChildren(element));

  // The refresh brings several rows at once, which makes Leptos reinsert the ones it keeps.
  const release = await holdCalls(page, "get_audit_log");
  await app.cli("grant", CLEO.email, "--reason", "First day");
  await app.cli("revoke", CLEO.email, "--reason", "Last day");
  release();

  await expect(entries.filter({ hasText: "Last day" })).toBeVisible();
  await expect(summary).toBeFocused();
  await expect(request).toBeVisible();
  await expect.poll(() => page.evaluate(() => String(getSelection()))).toBe(requestId);
});
