import type { Page } from "@playwright/test";

import { ADA, DAN, expect, signIn, test } from "../support";
import { button, dialog, field, open, panel, userPath } from "./dashboard";

const STORED = { plan: "free", limits: { seats: 1, trial: true } };

async function review(page: Page, json: string): Promise<void> {
  await field(dialog(page), "JSON").fill(json);
  await button(dialog(page), "Review changes").click();
}

async function save(page: Page): Promise<void> {
  await button(dialog(page), "Save").click();
  await expect(dialog(page)).toBeHidden();
}

test.beforeEach(async ({ page, clerk }) => {
  await clerk.updateUser(DAN.id, { public_metadata: STORED });
  await signIn(page, ADA, userPath(DAN.id, "metadata"));
  await expect(panel(page, "Public metadata")).toContainText("trial");
});

test("an edit shows its difference, and removed keys are removed", async ({ page, clerk }) => {
  const edited = { plan: "pro", limits: { seats: 1 } };
  await button(panel(page, "Public metadata"), "Edit").click();
  await review(page, JSON.stringify(edited));

  await expect(page.getByRole("deletion")).toHaveText(["limits.trial: true", 'plan: "free"']);
  await expect(page.getByRole("insertion")).toHaveText(['plan: "pro"']);
  await button(dialog(page), "Back").click();
  await expect(field(dialog(page), "JSON")).toHaveValue(JSON.stringify(edited));
  await button(dialog(page), "Review changes").click();
  await save(page);

  await expect(panel(page, "Public metadata")).not.toContainText("trial");
  expect((await clerk.user(DAN.id))?.public_metadata).toEqual(edited);
});

test("unsafe metadata goes to Clerk, and custom data stays here", async ({ page, clerk }) => {
  await button(panel(page, "Unsafe metadata"), "Edit").click();
  await review(page, '{"nickname": "D"}');
  await save(page);
  await button(panel(page, "Custom data"), "Edit").click();
  await review(page, '{"crm": "ACME-17"}');
  await save(page);

  await open(page, userPath(DAN.id, "metadata"));
  await expect(panel(page, "Custom data")).toContainText("ACME-17");
  const atClerk = await clerk.user(DAN.id);
  expect(atClerk?.unsafe_metadata).toEqual({ nickname: "D" });
  expect(JSON.stringify(atClerk)).not.toContain("ACME-17");
});

test("JSON that is broken or past a limit is refused clearly", async ({ page }) => {
  await button(panel(page, "Public metadata"), "Edit").click();

  for (const [json, refusal] of [
    ['{\n  "plan": pro\n}', "line 2 column 11"],
    ["[1, 2]", "must be an object"],
    [`{"a": "${"x".repeat(9_000)}"}`, "The limit is 8192 bytes"],
    [`{"a": ${"[".repeat(5_000)}${"]".repeat(5_000)}}`, "at most 20 levels"],
    [JSON.stringify(STORED), "Nothing has changed"],
  ]) {
    await review(page, json);
    await expect(dialog(page).getByRole("alert")).toContainText(refusal);
    await expect(field(dialog(page), "JSON")).toHaveValue(json);
  }
});

test("a change made meanwhile is shown, not overwritten", async ({ page, clerk, problems }) => {
  problems.allowFailedLoad(409, "update_metadata");
  const theirs = { ...STORED, referrer: "blog" };
  await button(panel(page, "Public metadata"), "Edit").click();
  await review(page, JSON.stringify({ ...STORED, plan: "pro" }));
  await clerk.holdWebhooks();
  await clerk.updateUser(DAN.id, { public_metadata: theirs });

  await button(dialog(page), "Save").click();

  await expect(dialog(page).getByRole("alert")).toContainText("Someone else changed this");
  await expect(page.getByRole("figure", { name: "Their changes" })).toContainText("referrer");
  expect((await clerk.user(DAN.id))?.public_metadata).toEqual(theirs);

  await button(dialog(page), "Apply mine on top").click();
  await button(dialog(page), "Review changes").click();
  await save(page);
  expect((await clerk.user(DAN.id))?.public_metadata).toEqual({ ...theirs, plan: "pro" });
});
