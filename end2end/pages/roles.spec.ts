import { ADA, BEN, CLEO, DAN, expect, signIn, test } from "../support";
import {
  ban,
  button,
  choose,
  confirm,
  goTo,
  isLive,
  menuItem,
  open,
  rows,
  select,
  title,
  userPath,
} from "./dashboard";

test("a change of role reaches an open tab", async ({ page: ada, anotherPage }) => {
  const ben = await anotherPage();
  await signIn(ben, BEN, userPath(DAN.id));
  await isLive(ben);
  await signIn(ada, ADA, "/staff/team");
  const member = rows(ada, "Staff members").filter({ hasText: BEN.name });
  const become = async (role: string) => {
    await button(member, "Change").click();
    await select(ada, "Role").selectOption(role);
    await confirm(ada, "Change access", "Reorganised");
  };

  await become("viewer");
  await expect(member).toContainText("Viewer");
  for (const action of ["Ban", "Add note"]) await expect(button(ben, action)).toBeDisabled();
  for (const action of ["Delete", "Delete later", "Export data"]) {
    await expect(await menuItem(ben, action)).toBeDisabled();
  }
  await ben.keyboard.press("Escape");

  await become("support");
  await expect(button(ben, "Ban")).toBeEnabled();
  await ban(ben, "Spam");
  await expect(await menuItem(ben, "Delete")).toBeDisabled();
  await goTo(ben, "Users");
  await expect(button(ben, "Export CSV")).toBeDisabled();
});

test("access that runs out ends an open tab", async ({ page: ada, anotherPage, app, problems }) => {
  problems.allowFailedLoad(404, "/staff");
  await signIn(ada, ADA, userPath(CLEO.id));
  await choose(ada, "Grant staff access");
  await select(ada, "Role").selectOption("support");
  await select(ada, "Access lasts").selectOption("time");
  await ada.getByLabel("End, in your time zone").fill("2036-01-31T09:30");
  await confirm(ada, "Grant access", "Covers the launch");
  await open(ada, "/staff/team");
  const member = rows(ada, "Staff members").filter({ hasText: CLEO.name });
  await expect(member).toHaveText(/Support.*Until.*2036.*09:30/);
  const cleo = await anotherPage();
  await signIn(cleo, CLEO, "/staff/users");
  await isLive(cleo);

  await app.cli("role", CLEO.email, "support", "--until", "2s", "--reason", "The launch is over");

  await expect(title(cleo)).not.toHaveText("Users");
  await expect(cleo.getByText("@example.com")).toHaveCount(0);
  await expect(member).toBeHidden();
});
