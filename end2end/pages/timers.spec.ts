import { ADA, DAN, expect, signIn, test } from "../support";
import {
  addNote,
  button,
  choose,
  confirm,
  dialog,
  downloaded,
  field,
  menuItem,
  select,
  userCard,
  userPath,
} from "./dashboard";

test.beforeEach(({ page }) => signIn(page, ADA, userPath(DAN.id)));

test("a timed ban shows who, why and until when, and lifts by itself", async ({ page }) => {
  await button(page, "Ban").click();
  await select(page, "Length").selectOption("7 days");
  await confirm(page, "Ban user", "Cool off");
  await expect(page.getByRole("main")).toHaveText(/Banned until \d+ \w+ by ada@do\.dev: Cool off/);

  await choose(page, "Change ban");
  // The shortest length on offer is an hour.
  await select(page, "Length").evaluate(
    (length: HTMLSelectElement) => (length.options[1].value = "3s"),
  );
  await select(page, "Length").selectOption("3s");
  await confirm(page, "Change ban", "Apologised");
  await expect(page.getByText("Apologised")).toBeVisible();

  await expect(button(page, "Ban")).toBeVisible();
  await expect(page.getByText("Banned until")).toBeHidden();
});

test("a deletion with a grace period bans, and cancelling it unbans", async ({ page, clerk }) => {
  await choose(page, "Delete later");
  await field(dialog(page), "Reason").fill("He asked");
  await page.getByLabel("Grace period, in days").fill("0");
  await button(dialog(page), "Continue").click();
  await expect(dialog(page).getByRole("alert")).toHaveText("A grace period is 1 to 365 days.");
  await page.getByLabel("Grace period, in days").fill("14");
  await button(dialog(page), "Continue").click();
  await field(dialog(page), "Email or user ID").fill(DAN.email);
  await button(dialog(page), "Schedule deletion").click();
  await expect(page.getByRole("main")).toHaveText(
    /Will be deleted on \d+ \w+, scheduled by ada@do\.dev: He asked/,
  );
  await expect(userCard(page)).toContainText("Banned");
  await expect(await menuItem(page, "Unban")).toBeDisabled();

  await button(page, "Cancel deletion").click();
  await confirm(page, "Keep user", "Changed his mind");

  await expect(userCard(page)).not.toContainText("Banned");
  expect((await clerk.user(DAN.id))?.banned).toBe(false);
});

test("a user's data downloads as JSON", async ({ page }) => {
  await addNote(page, "Wants a copy");

  const [name, text] = await downloaded(page, () => choose(page, "Export data"));

  expect(name).toBe(`${DAN.id}.json`);
  expect(JSON.parse(text)).toMatchObject({
    profile: { id: DAN.id },
    notes: [{ text: "Wants a copy" }],
  });
});
