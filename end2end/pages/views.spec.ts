import { ADA, BEN, DAN, expect, signIn, test } from "../support";
import {
  button,
  dialog,
  downloaded,
  field,
  isLive,
  link,
  rows,
  searchField,
  select,
  userPath,
} from "./dashboard";

test("a pasted address is found, and a typo gets a near match", async ({ page }) => {
  await signIn(page, ADA, "/staff/users");
  await searchField(page).fill(` "Sample, D." <mailto:${DAN.email}>\u200b`);
  await expect(rows(page, "Users")).toHaveText([/Dan Sample/]);

  await searchField(page).fill("dan@exampel.com");
  await page.getByRole("list", { name: "Near matches" }).getByRole("link").click();

  await expect(page).toHaveURL(userPath(DAN.id));
});

test("filters combine, and are exported and shared as a view", async ({
  page: ada,
  anotherPage,
  clerk,
}) => {
  await clerk.updateUser(DAN.id, { public_metadata: { billing: { plan: "legacy" } } });
  const ben = await anotherPage();
  await signIn(ben, BEN);
  await isLive(ben);
  await signIn(ada, ADA, "/staff/users");
  await ada.getByText("More filters").click();
  await select(ada, "Status").selectOption("active");
  await ada.getByLabel("Joined from").fill("2001-01-01");
  await field(ada, "Email domain").fill("example.com");
  await field(ada, "Public metadata key").fill("billing.plan");
  await field(ada, "Its value").fill("legacy");
  await ada.keyboard.press("Enter");
  await expect(ada).toHaveURL(/status=active.*joined_from=2001.*domain=.*meta_value=legacy/);
  await expect(rows(ada, "Users")).toHaveText([/Dan Sample/]);

  const [name, text] = await downloaded(ada, () => link(ada, "Export CSV").click());
  expect(name).toMatch(/^users-.*\.csv$/);
  expect(text.match(/user_\w+/g)).toEqual([DAN.id]);

  await button(ada, "Save view").click();
  await field(dialog(ada), "Name").fill("Legacy plans");
  await select(ada, "Visible to").selectOption("All staff");
  await button(dialog(ada), "Save").click();
  await link(ben, "Legacy plans").click();
  await expect(rows(ben, "Users")).toHaveText([/Dan Sample/]);
  await expect(field(ben, "Its value")).toHaveValue("legacy");

  await link(ada, "Legacy plans").hover();
  await button(ada, "Remove view Legacy plans").click();
  await button(dialog(ada), "Remove view").click();
  await expect(link(ben, "Legacy plans")).toBeHidden();
});
