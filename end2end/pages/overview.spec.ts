import { ADA, CLEO, DAN, expect, signIn, test } from "../support";
import { ban, goTo, open, panel, userPath } from "./dashboard";

test.use({ clerkOptions: { users: 300 } });

test("each figure links to a list of exactly that many users", async ({ page }) => {
  await signIn(page, ADA);
  const cards = panel(page, "Figures").getByRole("link");
  await expect(cards).toHaveCount(8);

  for (const card of await cards.all()) {
    const figure = await card.getByRole("strong").innerText();
    await card.click();
    await expect(page.getByText(new RegExp(`^${figure} users?$`))).toBeVisible();
    await page.goBack();
  }
});

test("the chart and feeds show what happened lately", async ({ page, clerk }) => {
  await signIn(page, ADA, userPath(DAN.id));
  await ban(page, "Spam");
  await clerk.updateUser(CLEO.id, { first_name: "Cleopatra" });
  await clerk.createUser({ first_name: "Nova", last_name: "Newcomer", email: "nova@example.com" });
  await goTo(page, "Overview");

  const feed = (name: string) => panel(page, name).getByRole("listitem");
  await expect(feed("Newest users")).toHaveCount(10);
  await expect(feed("Newest users").first()).toContainText("Nova Newcomer");
  await expect(feed("Staff actions").first()).toHaveText(/Banned.*Dan Sample.*ada@do\.dev/);
  await expect(feed("Profile updates").first()).toHaveText(/Cleopatra Sample.*Changed name/);

  await open(page, "/staff");
  const chart = page.getByRole("img", { name: /sign-ups in the last 90 days/ });
  await expect(chart.locator("title")).toHaveCount(90);
});
