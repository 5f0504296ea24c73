// A real browser gets through the stand-in's sign-in and handshake, in each of their forms.
import { ADA, DAN, expect, signIn, test } from "../support";

for (const development of [false, true]) {
  test.describe(development ? "development" : "production", () => {
    test.use({ clerkOptions: { development } });

    for (const form of ["nonce", "token"]) {
      test(`signing in returns to the page asked for, by ${form}`, async ({ page, clerk }) => {
        await clerk.setQuirks({ handshake_as_token: form === "token" });

        await signIn(page, ADA, "/staff/users?status=banned");

        await expect(page).toHaveURL("/staff/users?status=banned");
        await expect(page.locator("html")).toHaveAttribute("data-hydrated", "true");
      });
    }

    test("a customer who signs in after a staff member sees the 404", async ({ page }) => {
      await signIn(page, ADA);

      await signIn(page, DAN);

      expect((await page.request.get("/staff")).status()).toBe(404);
      await expect(page.getByRole("link", { name: "Sign in" })).toBeVisible();
    });
  });
}
