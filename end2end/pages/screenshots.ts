// Acts out a morning's work and photographs the result. `scripts/screenshots` runs it.
import path from "node:path";

import type { Page } from "@playwright/test";

import { ADA, BEN, CLEO, expect, signIn, test, type ClerkUser } from "../support";
import { addNote, addTag, ban, isLive, open, panel, userPath } from "./dashboard";

const IMAGES = path.resolve(import.meta.dirname, "../../docs/images");

test.use({ clerkOptions: { users: 5_000 } });

async function photograph(page: Page, name: string): Promise<void> {
  await isLive(page);
  await page.mouse.move(0, 0);
  await page.screenshot({ path: path.join(IMAGES, `${name}.png`), animations: "disabled" });
}

// Fonts for other scripts may be missing where this runs.
const hasLatinName = (user: ClerkUser) => /^\p{Script=Latin}+$/u.test(user.last_name ?? "");

test("the README's pictures", async ({ page: ada, anotherPage, clerk, app }) => {
  const newest = (await clerk.users()).reverse().filter(hasLatinName);
  const [spammer, trial, , customer, renamed, upgraded] = newest;
  const ben = await anotherPage();

  await app.cli("grant", CLEO.email, "--reason", "Joined the support team");
  await clerk.updateUser(renamed.id, { username: "night_owl" });
  await clerk.updateUser(upgraded.id, { public_metadata: { plan: "team", seats: 12 } });
  await clerk.updateUser(customer.id, { two_factor_enabled: true });
  await signIn(ben, BEN, userPath(customer.id));
  await addTag(ben, "enterprise");
  await addNote(ben, "Moving 40 seats over in January. Wants invoices sent to their finance team.");
  await open(ben, userPath(trial.id));
  await addTag(ben, "trial");
  await signIn(ada, ADA, userPath(customer.id));
  await addTag(ada, "beta");
  await addNote(ada, "Billing contact updated. Follow up after the first invoice.");
  await open(ada, userPath(spammer.id));
  await ban(ada, "Sent 300 invitations to strangers within an hour");

  await open(ada, "/staff");
  await photograph(ada, "overview");
  await open(ada, "/staff/users");
  await photograph(ada, "users");
  await open(ada, userPath(customer.id));
  await expect(panel(ada, "Notes").getByRole("listitem")).toHaveCount(2);
  await photograph(ada, "user");
  await ada.emulateMedia({ colorScheme: "dark" });
  await open(ada, "/staff/audit-logs?reads=refused");
  await ada.locator("summary", { hasText: "Banned" }).click();
  await photograph(ada, "audit-log");
});
