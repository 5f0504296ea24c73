import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";

import { ADA, BAKERY, CLEO, DAN, expect, signIn, test } from "../support";
import {
  addNote,
  addTag,
  ban,
  button,
  choose,
  confirm,
  dialog,
  field,
  goTo,
  link,
  open,
  panel,
  searchField,
  userPath,
} from "./dashboard";

// Few users and short lists: axe's time grows with the page.
test.use({ clerkOptions: { users: 12 }, contextOptions: { reducedMotion: "reduce" } });

async function expectAccessible(page: Page, what: string): Promise<void> {
  await expect(page.getByRole("status", { name: "Loading" })).toHaveCount(0);
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  expect.soft(found, what).toEqual([]);
}

for (const colorScheme of ["light", "dark"] as const) {
  test.describe(`in ${colorScheme}`, () => {
    test.use({ colorScheme });

    test("axe finds nothing on any page", async ({ page, clerk, problems }) => {
      test.slow();
      problems.allowFailedLoad(404, "/staff/");
      await signIn(page, ADA, userPath(DAN.id));
      await clerk.updateUser(CLEO.id, {
        email: "cleo@example.com",
        private_metadata: { staffDashboardAccess: true },
      });
      await addNote(page, "Asked for a refund");
      await button(page, "Strike out this note").click();
      await confirm(page, "Strike out", "Wrong customer");
      await addNote(page, "Asked for an invoice");
      await addTag(page, "billing");
      await ban(page, "Chargebacks");
      await expectAccessible(page, "profile");
      await button(page, "More actions").click();
      await expectAccessible(page, "the menu");
      await page.keyboard.press("Escape");

      for (const tab of ["Sessions", "Metadata", "Timeline"]) {
        await link(page, tab).click();
        await expect(link(page, tab)).toHaveAttribute("aria-current", "page");
        await expectAccessible(page, tab);
      }
      for (const section of ["Overview", "Team", "Settings", "Users"]) {
        await goTo(page, section);
        await expectAccessible(page, section);
      }
      await searchField(page).fill("nobody-is-called-this");
      await expect(page.getByText("No users match")).toBeVisible();
      await expectAccessible(page, "no matches");

      await goTo(page, "Audit log");
      await page.locator("summary", { hasText: "Banned" }).click();
      await expectAccessible(page, "audit log");
      await open(page, userPath("user_nobody"));
      await expectAccessible(page, "not found");
      await page.setViewportSize({ width: 390, height: 800 });
      await expectAccessible(page, "a narrow header");
      await button(page, "Menu").click();
      await expectAccessible(page, "the drawer");
    });

    test("axe finds nothing on the pages that are read from Clerk", async ({ page }) => {
      test.slow();
      await signIn(page, ADA);
      for (const path of [
        `${userPath(DAN.id)}?attempts=1`,
        userPath(DAN.id, "billing"),
        "/staff/organizations",
        `/staff/organizations/${BAKERY.id}`,
        "/staff/invitations",
        "/staff/waitlist",
        "/staff/restrictions?q=example.org",
      ]) {
        await open(page, path);
        await expectAccessible(page, path);
      }
    });

    test("axe finds nothing on the pages for oversight", async ({ page, app }) => {
      test.slow();
      await app.cli("grant", CLEO.email, "--reason", "Joins support");
      await signIn(page, ADA, userPath(DAN.id));
      for (const path of [userPath(DAN.id, "seen"), "/staff/review", "/staff/alerts"]) {
        await open(page, path);
        await expectAccessible(page, path);
      }
    });

    test.describe(() => {
      test.use({ settings: { STAFFROOM_TWO_PERSON: "bulk_ban" } });

      test("axe finds nothing on the way through a bulk action", async ({ page }) => {
        test.slow();
        await signIn(page, ADA, "/staff/users?domain=example.com");
        await button(page, "Save view").click();
        await field(dialog(page), "Name").fill("Examples");
        await button(dialog(page), "Save").click();
        await page.getByRole("checkbox", { name: "Select all on this page" }).check();
        await expectAccessible(page, "filters, a view and a selection");
        for (const key of ["Control+k", "?"]) {
          await page.keyboard.press(key);
          await expect(dialog(page)).toBeVisible();
          await expectAccessible(page, key);
          await page.keyboard.press("Escape");
        }
        await goTo(page, "Bulk actions");
        await button(page, "Start from a list").click();
        await field(dialog(page), "Emails or user IDs").fill(
          `${DAN.email}\n${ADA.id}\nno@one.test`,
        );
        await expectAccessible(page, "a list");
        await button(dialog(page), "Preview").click();
        await button(page, "Start").click();
        await confirm(page, "Start", "Spam ring");
        await expectAccessible(page, "a preview");
        await goTo(page, "Bulk actions");
        await expectAccessible(page, "bulk actions");
        await open(page, "/staff/approvals");
        await expectAccessible(page, "approvals");
        await open(page, "/staff/audit-logs/1");
        await expectAccessible(page, "an entry");
      });
    });

    test("axe finds nothing in any dialog", async ({ page, clerk, problems }) => {
      test.slow();
      problems.allowFailedLoad(409, "update_metadata");
      const check = async (what: string) => {
        await expect(dialog(page)).toBeVisible();
        await expectAccessible(page, what);
      };
      await signIn(page, ADA, "/staff/team?add=1");
      await button(dialog(page), "Grant access").click();
      await check("add a member, with an error");
      await page.keyboard.press("Escape");
      await page.getByRole("button", { name: "Revoke", disabled: false }).click();
      await check("revoke");

      await open(page, userPath(CLEO.id, "metadata"));
      await button(page, "Ban").click();
      await check("ban");
      await page.keyboard.press("Escape");
      await choose(page, "Grant staff access");
      await check("grant");
      await page.keyboard.press("Escape");
      await choose(page, "Delete");
      await field(dialog(page), "Reason").fill("Duplicate");
      await button(dialog(page), "Continue").click();
      await check("delete");
      await page.keyboard.press("Escape");

      await button(panel(page, "Public metadata"), "Edit").click();
      await field(dialog(page), "JSON").fill('{"mine": 1}');
      await check("write JSON");
      await button(dialog(page), "Review changes").click();
      await check("review JSON");
      await clerk.updateUser(CLEO.id, { public_metadata: { theirs: 1 } });
      await button(dialog(page), "Save").click();
      await expect(button(dialog(page), "Apply mine on top")).toBeEnabled();
      await check("conflict");
    });
  });
}
