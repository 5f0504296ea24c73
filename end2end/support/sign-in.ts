// Signs in the way a person does.
import { expect, type Page, type Response } from "@playwright/test";

import type { Person } from "./people";
import { Problems } from "./problems";

/**
 * Opens `path` signed out, follows the 404 page's link, picks `person` and comes back. If that
 * leads to a staff page it waits for hydration, unless told not to. An outsider ends on the 404.
 */
export async function signIn(
  page: Page,
  person: Person,
  path = "/staff",
  { waitForHydration = true } = {},
): Promise<void> {
  let status = 0;
  const noteNavigation = (response: Response) => {
    if (!response.request().isNavigationRequest()) return;
    status = response.status();
    if (status === 404) Problems.of(page.context())?.excuse(response);
  };
  // An open staff page would write its session cookie back.
  await page.goto("about:blank");
  await page.context().clearCookies();

  page.on("response", noteNavigation);
  await page.goto(path);
  const { origin } = new URL(page.url());
  await page.getByRole("link", { name: "Sign in" }).click();
  await page.getByRole("button", { name: person.name }).click();
  await page.waitForURL((url) => url.origin === origin);
  page.off("response", noteNavigation);

  if (waitForHydration && status === 200) await hydrated(page);
}

export async function hydrated(page: Page): Promise<void> {
  await expect(page.locator("html")).toHaveAttribute("data-hydrated", "true", { timeout: 20_000 });
}
