import { ADA, CLEO, DAN, expect, signIn, test } from "../support";
import { ban, goTo, link, open, panel, userPath } from "./dashboard";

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

test("figures and feeds follow changes, and keep the focus", async ({ page, clerk }) => {
  await signIn(page, ADA);
  const newest = panel(page, "Newest users").getByRole("listitem");
  const href = await newest.first().getByRole("link").getAttribute("href");
  const focused = panel(page, "Newest users").locator(`a[href="${href}"]`);
  await focused.focus();

  for (const name of ["a", "b"]) await clerk.createUser({ email: `${name}@example.com` });

  await expect(link(page, "Total users 302")).toBeVisible();
  await expect(newest.nth(2).getByRole("link")).toHaveAttribute("href", String(href));
  await expect(focused).toBeFocused();
});

test("relative times move on without a read", async ({ page, clerk }) => {
  await page.clock.install();
  await signIn(page, ADA);
  await clerk.createUser({ email: "new@example.com" });
  const newest = panel(page, "Newest users").getByRole("listitem").first();
  await expect(newest).toHaveText(/new@example.com.*just now/);
  await page.route("**/api/get_overview", () => {});

  await page.clock.fastForward("02:30");

  await expect(newest).toContainText("2 min ago");
});
