import { ADA, expect, signIn, test } from "../support";
import { link, panel, rows, searchField, title } from "./dashboard";

test("a whole address finds its owner alone, and a link widens it", async ({ page, clerk }) => {
  await clerk.createUser({ first_name: "Al", email: "al@shop.example" });
  await clerk.createUser({ first_name: "Val", email: "val@shop.example" });
  await signIn(page, ADA, "/staff/users");

  await searchField(page).fill("E-mail: al@shop.example");
  await expect(rows(page, "Users")).toHaveText([/Al/]);
  await link(page, "Include addresses that contain it").click();
  await expect(rows(page, "Users")).toHaveText([/Val/, /Al/]);
  await link(page, "Show only its owner").click();
  await expect(rows(page, "Users")).toHaveText([/Al/]);
  await expect(searchField(page)).toHaveValue("E-mail: al@shop.example");
});

test("the palette finds a connected account, and the page shows it", async ({ page, clerk }) => {
  const account = { provider: "oauth_github", email_address: "noor@example.com" };
  await clerk.createUser({
    first_name: "Noor",
    last_name: "Sample",
    external_accounts: [{ ...account, username: "pine-otter", provider_user_id: "5550123" }],
  });
  await signIn(page, ADA);

  await page.keyboard.press("ControlOrMeta+k");
  await page.getByRole("combobox", { name: "Command" }).fill("@pine-otter");
  await page.getByRole("option", { name: "Noor Sample" }).click();

  await expect(title(page)).toHaveText("Noor Sample");
  await expect(panel(page, "Connected accounts").getByRole("listitem")).toHaveText([
    /GitHub\s*noor@example.com/,
    /GitHub username\s*pine-otter/,
    /GitHub ID\s*5550123/,
  ]);
});
