import type { Page } from "@playwright/test";

import { ADA, CLEO, DAN, expect, signIn, test } from "../support";
import {
  addNote,
  addTag,
  ban,
  button,
  dialog,
  fact,
  field,
  open,
  panel,
  recordCalls,
  searchField,
  select,
  title,
  userPath,
} from "./dashboard";

const MARKUP = `</title></script><img src=x id=planted>"'&amp;`;
const RIGHT_TO_LEFT = "\u202eمرحبا שלום";
const AWKWARD = `${MARKUP} ${RIGHT_TO_LEFT} 👩‍👩‍👧 `.padEnd(2_000, "W");

async function expectIntact(page: Page): Promise<void> {
  await expect(page.locator("#planted")).toHaveCount(0);
  for (const width of [390, 1280]) {
    await page.setViewportSize({ width, height: 800 });
    const overflow = await page.evaluate(() =>
      [document.documentElement, ...document.querySelectorAll("dialog[open], .panel")].map(
        (box) => box.scrollWidth - box.clientWidth,
      ),
    );
    expect(Math.max(...overflow), `${page.url()} at ${width} px`).toBeLessThanOrEqual(0);
  }
}

test.use({ userAgent: `${MARKUP}${"W".repeat(2_000)}` });

test("markup, right-to-left, emoji and long text stay text", async ({ page, clerk, app }) => {
  const tag = `<img id=planted src=x>${RIGHT_TO_LEFT}👩‍👩‍👧wwwwwww`;
  await clerk.updateUser(DAN.id, {
    first_name: AWKWARD,
    last_name: null,
    public_metadata: { [MARKUP]: AWKWARD },
  });
  await app.cli("grant", CLEO.email, "--reason", AWKWARD);
  await signIn(page, ADA, userPath(DAN.id));
  await expect(title(page)).toHaveText(AWKWARD);
  await expect(page).toHaveTitle(/^<\/title>/);
  await addNote(page, AWKWARD);
  await addTag(page, tag);
  await button(page, "Ban").click();
  await expect(dialog(page)).toContainText(MARKUP);
  await expectIntact(page);
  await page.keyboard.press("Escape");
  await ban(page, AWKWARD);

  // Each is loaded afresh, so the server's HTML and its hydration are both tried.
  for (const [path, shown] of [
    [userPath(DAN.id), panel(page, "Notes")],
    [userPath(DAN.id, "metadata"), panel(page, "Public metadata")],
    [userPath(DAN.id, "timeline"), panel(page, "Timeline")],
    [`/staff/users?${new URLSearchParams({ tag, q: "planted" })}`, page.getByRole("table")],
    ["/staff", panel(page, "Staff actions")],
    ["/staff/team", page.getByRole("table")],
    ["/staff/audit-logs?action=ban_user", page.getByRole("table")],
  ] as const) {
    await open(page, path);
    await expect(shown).toContainText(RIGHT_TO_LEFT);
    await expectIntact(page);
  }
  await page.locator("summary").click();
  await expect(fact(page, "Reason")).toHaveText(AWKWARD);
  await expect(fact(page, "User agent")).toContainText(MARKUP);
  await expectIntact(page);

  await open(page, `/staff/users?${new URLSearchParams({ q: MARKUP })}`);
  await expect(searchField(page)).toHaveValue(MARKUP);
  await expectIntact(page);
});

test("text past a limit is refused before it is sent", async ({ page }) => {
  await signIn(page, ADA, userPath(DAN.id));
  const calls = recordCalls(page);

  await select(page, "New tag").fill("x".repeat(51));
  await button(page, "Add tag").click();
  await expect(panel(page, "Tags").getByRole("alert")).toContainText("at most 50 characters");
  await field(page, "New note").fill("x".repeat(10_001));
  await button(page, "Add note").click();
  await expect(panel(page, "Notes").getByRole("alert")).toContainText("at most 10000 characters");
  await button(page, "Ban").click();
  await field(dialog(page), "Reason").fill("x".repeat(2_001));
  await button(dialog(page), "Ban user").click();
  await expect(dialog(page).getByRole("alert")).toContainText("at most 2000 characters");

  expect(calls).toEqual([]);
});
