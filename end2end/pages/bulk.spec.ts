import type { Page } from "@playwright/test";

import { ADA, BEN, CLEO, DAN, expect, signIn, test } from "../support";
import {
  button,
  confirm,
  dialog,
  field,
  goTo,
  panel,
  rows,
  searchField,
  select,
  title,
} from "./dashboard";

const items = (page: Page) => rows(page, "Users in this action");

async function start(page: Page, label = "Start"): Promise<void> {
  await button(page, label).click();
  await confirm(page, "Start", "Spam ring");
}

async function upload(page: Page, buffer: Buffer): Promise<void> {
  const file = { name: "list.csv", mimeType: "text/csv", buffer };
  await dialog(page).getByLabel("Or a CSV or text file").setInputFiles(file);
  await button(dialog(page), "Preview").click();
}

test("rows ticked across searches are tagged", async ({ page }) => {
  await signIn(page, ADA, "/staff/users");
  for (const { name, email } of [DAN, CLEO]) {
    await searchField(page).fill(email);
    await expect(rows(page, "Users")).toHaveText([new RegExp(name)]);
    await page.getByRole("checkbox", { name: `Select ${name}` }).check();
  }
  await expect(panel(page, "Selection")).toContainText("2 users selected");
  await button(page, "Ban, unban or tag").click();
  await select(page, "Action").selectOption("tag");
  await field(dialog(page), "Tag").fill("wave 2");
  await button(dialog(page), "Preview").click();
  await expect(title(page)).toHaveText("Tag 2 users “wave 2”");

  await start(page);

  await expect(items(page)).toHaveText([/Dan Sample.*Done/, /Cleo Sample.*Done/]);
  await goTo(page, "Users");
  await select(page, "Tag").selectOption("wave 2");
  await expect(rows(page, "Users")).toHaveCount(2);
});

test("an uploaded list is previewed, run, and its failure retried", async ({
  page,
  clerk,
  problems,
}) => {
  problems.allowFailedLoad(400, "preview_bulk");
  await signIn(page, ADA, "/staff/bulk");
  await button(page, "Start from a list").click();
  await upload(page, Buffer.alloc(5 * 2 ** 20 + 1, "a"));
  await expect(dialog(page).getByRole("alert")).toContainText("at most 5 MB");
  await upload(page, Buffer.from(`From,To\n${DAN.email},${CLEO.email}`));
  await expect(dialog(page).getByRole("alert")).toContainText("“From” and “To”");
  const emails = [DAN.email.toUpperCase(), CLEO.email, BEN.email, "nobody@example.com"];
  const table = ["\ufeffName\tEmail", ...emails.map((email) => `Zoë\t${email}`)].join("\r\n");
  await upload(page, Buffer.from(table, "utf16le"));
  await expect(items(page)).toHaveText([/Matched/, /Matched/, /Protected/, /Unmatched/]);

  await clerk.addFault({ path_contains: `${CLEO.id}/ban`, effect: { status: 422 }, times: 1 });
  await start(page);
  await expect(items(page)).toHaveText([/Done/, /Failed/, /Protected/, /Unmatched/]);
  await page.getByRole("link", { name: "Failed 1" }).click();
  await expect(items(page)).toHaveText([/Cleo Sample/]);
  await start(page, "Retry failures");

  await expect(page.getByRole("link", { name: "Done 2" })).toBeVisible();
  expect((await clerk.user(CLEO.id))?.banned).toBe(true);
});

test("all that match are banned with live progress, until cancelled", async ({ page, clerk }) => {
  await clerk.addFault({ path_contains: "/ban", effect: { delay: 2_000 } });
  await signIn(page, ADA, "/staff/users?status=active");
  await button(page, "Act on all").click();
  await button(dialog(page), "Preview").click();
  await start(page);
  await expect(page.getByRole("link", { name: /^Done \d+$/ })).toBeVisible();
  await expect(page.getByRole("progressbar", { name: "Users tried" })).toBeVisible();

  await button(page, "Cancel").click();
  await button(dialog(page), "Cancel the rest").click();

  await expect(page.getByRole("link", { name: /^Left alone \d+$/ })).toBeVisible();
});
