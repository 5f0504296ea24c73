import { ADA, DAN, expect, signIn, test } from "../support";
import { addNote, button, confirm, dialog, field, link, open, panel, userPath } from "./dashboard";

test("older notes are a link away, and a draft outlasts the look", async ({ page }) => {
  await signIn(page, ADA, userPath(DAN.id));
  const notes = panel(page, "Notes").getByRole("listitem");
  for (let number = 1; number <= 8; number++) {
    await expect(link(page, "Older notes")).toHaveCount(0);
    await addNote(page, `Note ${number}. ${"Sample text. ".repeat(760)}`);
    await expect(notes.first()).not.toContainText("Saving…");
  }
  await expect(notes).toHaveCount(7);

  await field(page, "New note").fill("A draft");
  await link(page, "Older notes").click();
  await expect(notes).toHaveText([/Note 1\./]);
  await expect(field(page, "New note")).toBeHidden();
  const older = page.url();

  await link(page, "Newest notes").click();
  await expect(notes.first()).toContainText("Note 8.");
  await expect(field(page, "New note")).toHaveValue("A draft");

  await open(page, older);
  await expect(notes).toHaveText([/Note 1\./]);
});

test("a note is struck out with a reason, and stays", async ({ page }) => {
  await signIn(page, ADA, userPath(DAN.id));
  const note = panel(page, "Notes").getByRole("listitem");
  await addNote(page, "Owes us money");

  await button(note, "Strike out this note").click();
  await expect(dialog(page)).toContainText("Owes us money");
  await confirm(page, "Strike out", "Wrong customer");

  await expect(note.locator("s")).toHaveText("Owes us money");
  await expect(note).toContainText("Struck out by ada@do.dev, just now: Wrong customer");
  await expect(button(note, "Strike out this note")).toHaveCount(0);
  await open(page, userPath(DAN.id, "timeline"));
  await expect(panel(page, "Timeline")).toContainText("Struck out a note");
});
