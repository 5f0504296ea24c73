import { ADA, DAN, expect, signIn, test } from "../support";
import {
  button,
  fact,
  goTo,
  link,
  panel,
  rows,
  searchField,
  select,
  title,
  userPath,
} from "./dashboard";

test.use({ javaScriptEnabled: false, clerkOptions: { users: 60 } });

test("reading, searching, sorting and paging work without JavaScript", async ({ page }) => {
  const users = rows(page, "Users");
  await signIn(page, ADA, "/staff", { waitForHydration: false });
  await expect(page.getByText("JavaScript is off")).toBeVisible();
  await expect(link(page, "Total users 60")).toBeVisible();
  await expect(page.getByRole("img", { name: /sign-ups/ })).toBeVisible();

  await goTo(page, "Users");
  await link(page, "Next").click();
  await expect(users).toHaveCount(10);
  await select(page, "Status").selectOption("Staff");
  await button(page, "Apply").click();
  await link(page, "Name").click();
  await expect(users).toHaveText([/Ada Sample/, /Ben Sample/]);

  await link(page, "Clear").click();
  await searchField(page).fill(DAN.email);
  await searchField(page).press("Enter");
  await expect(users).toHaveCount(1);
  await link(page, DAN.name).click();
  await expect(title(page)).toHaveText(DAN.name);
  await expect(panel(page, "Organisations").getByRole("listitem")).toHaveCount(2);
  await expect(button(page, "Ban")).toBeDisabled();
  await link(page, "Sessions").click();
  await expect(rows(page, "Sessions").first()).toBeVisible();
  await link(page, "Timeline").click();
  await expect(panel(page, "Timeline")).toContainText(ADA.email);

  await goTo(page, "Team");
  await expect(rows(page, "Staff members")).toHaveCount(2);
  await goTo(page, "Settings");
  await expect(fact(page, "Staff domains")).toHaveText("do.dev");

  await goTo(page, "Audit log");
  await link(page, "Everything, with reads").click();
  await select(page, "Action").selectOption("Viewed sessions");
  await button(page, "Apply").click();
  await expect(fact(page, "Address")).toBeHidden();
  await rows(page, "Audit log").getByText("Viewed sessions").click();
  await expect(fact(page, "Address")).toBeVisible();
});

test("a slow Clerk is waited for only on request", async ({ page, clerk }) => {
  await clerk.addFault({ path_contains: "organization_memberships", effect: { delay: 1_500 } });
  await signIn(page, ADA, userPath(DAN.id), { waitForHydration: false });
  await expect(panel(page, "Emails and phones")).toContainText(DAN.email);
  await expect(page.getByRole("status", { name: "Loading" })).toBeHidden();

  await link(panel(page, "Organisations"), "Wait for Clerk").click();

  await expect(panel(page, "Organisations").getByRole("listitem")).toHaveCount(2);
});
