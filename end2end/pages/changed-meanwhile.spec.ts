import { ADA, BEN, DAN, expect, signIn, test } from "../support";
import {
  button,
  choose,
  confirm,
  dialog,
  field,
  isLive,
  link,
  open,
  panel,
  revoke,
  select,
  userPath,
} from "./dashboard";

test("a dialog that was open during someone else's ban is refused, and says why", async ({
  page: ada,
  anotherPage,
  problems,
}) => {
  problems.allowFailedLoad(409, "ban_user");
  const ben = await anotherPage();
  await signIn(ada, ADA, userPath(DAN.id));
  await signIn(ben, BEN, userPath(DAN.id));
  await button(ada, "Ban").click();
  await select(ada, "Length").selectOption("24 hours");
  await field(dialog(ada), "Reason").fill("Rude once");

  await button(ben, "Ban").click();
  await select(ben, "Length").selectOption("30 days");
  await confirm(ben, "Ban user", "Chargeback fraud");
  await button(dialog(ada), "Ban user").click();

  await expect(dialog(ada).getByRole("alert")).toContainText("banned meanwhile, until");
  await expect(field(dialog(ada), "Reason")).toHaveValue("Rude once");
  await ada.keyboard.press("Escape");
  await expect(ada.getByRole("main")).toHaveText(/Banned until.*ben@do\.dev: Chargeback fraud/);
});

test("a deletion is held when its scheduler is revoked, until another admin confirms it", async ({
  page: ada,
  anotherPage,
}) => {
  const ben = await anotherPage();
  await signIn(ben, BEN, userPath(DAN.id));
  await choose(ben, "Delete later");
  await field(dialog(ben), "Reason").fill("He asked");
  await button(dialog(ben), "Continue").click();
  await field(dialog(ben), "Email or user ID").fill(DAN.email);
  await button(dialog(ben), "Schedule deletion").click();
  await expect(ben.getByText("Will be deleted on")).toBeVisible();
  await ben.close();

  await signIn(ada, ADA, "/staff/team");
  await revoke(ada, BEN, "Left the company");
  await open(ada, userPath(DAN.id));
  await expect(ada.getByText("On hold")).toBeVisible();
  await link(ada.getByRole("main"), "Approvals").click();
  await isLive(ada);
  const deletions = panel(ada, "Scheduled deletions");
  await expect(deletions).toHaveText(/On hold.*He asked.*lost their access/);

  await button(deletions, "Confirm").click();
  await confirm(ada, "Confirm deletion", "Checked the ticket");
  await expect(deletions).not.toContainText("On hold");

  await button(deletions, "Cancel deletion").click();
  await confirm(ada, "Keep user", "Changed his mind");
  await expect(deletions).toBeHidden();
});
