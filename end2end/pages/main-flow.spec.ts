import type { Locator, Page } from "@playwright/test";

import { ADA, DAN, expect, signIn, test } from "../support";
import {
  ban,
  button,
  dialog,
  fact,
  field,
  goTo,
  link,
  rows,
  searchField,
  select,
  title,
  toasts,
  userCard,
} from "./dashboard";

test("sign in, find a user, ban them and find the entry", async ({ page, clerk }) => {
  await signIn(page, ADA);
  await goTo(page, "Users");
  await searchField(page).pressSequentially("sample dan");
  await expect(rows(page, "Users")).toHaveCount(1);
  await link(page, DAN.name).click();
  await expect(title(page)).toHaveText(DAN.name);

  await ban(page, "Chargeback fraud");

  await expect(toasts(page)).toContainText("User banned");
  await expect(userCard(page)).toContainText("Banned");
  expect((await clerk.user(DAN.id))?.banned).toBe(true);

  await goTo(page, "Audit log");
  await select(page, "Action").selectOption("Banned");
  const entry = rows(page, "Audit log");
  await expect(entry.getByRole("cell")).toHaveText([
    "Banned",
    ADA.email,
    DAN.name,
    "Chargeback fraud",
    "Succeeded",
    "just now",
  ]);
  await entry.getByText("Banned").click();
  await expect(fact(page, "Address")).toHaveText("127.0.0.1");
  await expect(fact(page, "User agent")).toContainText("Chrome");
  await expect(page.getByRole("figure")).toHaveText([/Before.*false/s, /After.*true/s]);
});

async function tabTo(page: Page, target: Locator): Promise<void> {
  await expect(target).toBeVisible();
  const hasFocus = () => target.evaluate((element) => element === document.activeElement);
  for (let presses = 0; presses < 40 && !(await hasFocus()); presses++) {
    await page.keyboard.press("Tab");
  }
  await expect(target).toBeFocused();
  await expect(target).toHaveCSS("outline-style", "solid");
}

test("the main flow works by keyboard alone", async ({ page, clerk }) => {
  const { keyboard } = page;
  await signIn(page, ADA);

  await keyboard.press("/");
  await keyboard.type(DAN.email);
  await keyboard.press("Enter");
  await expect(rows(page, "Users")).toHaveCount(1);
  await tabTo(page, link(page, DAN.name));
  await keyboard.press("Enter");

  await tabTo(page, button(page, "Ban"));
  await keyboard.press("Enter");
  await expect(field(dialog(page), "Reason")).toBeFocused();
  await keyboard.press("Escape");
  await expect(button(page, "Ban")).toBeFocused();
  await keyboard.press("Enter");
  await expect(field(dialog(page), "Reason")).toBeFocused();
  await keyboard.type("Spam");
  await tabTo(page, button(dialog(page), "Ban user"));
  await keyboard.press("Enter");
  await expect(button(page, "Unban")).toBeFocused();
  expect((await clerk.user(DAN.id))?.banned).toBe(true);

  await tabTo(page, link(page, "Audit log"));
  await keyboard.press("Enter");
  await tabTo(page, page.locator("summary", { hasText: "Banned" }));
  await keyboard.press("Enter");
  await expect(fact(page, "Reason")).toBeVisible();
});
