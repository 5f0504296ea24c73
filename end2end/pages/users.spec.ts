import { ADA, BEN, DAN, expect, hydrated, signIn, test } from "../support";
import {
  button,
  holdCalls,
  link,
  open,
  recordCalls,
  rows,
  searchField,
  select,
  title,
  userPath,
} from "./dashboard";

test.use({ clerkOptions: { users: 120 } });

test("search takes symbols literally and lives in the address", async ({ page, clerk }) => {
  await clerk.createUser({ first_name: "Zoë", last_name: "100%41", email: "z+tag@example.com" });
  await signIn(page, ADA, "/staff/users");

  for (const typed of ["z+tag@", "100%41 ZOE"]) {
    await searchField(page).fill(typed);
    await expect(page).toHaveURL((url) => url.searchParams.get("q") === typed);
    await expect(rows(page, "Users")).toHaveText([/Zoë 100%41/]);
  }
  await page.reload();
  await hydrated(page);
  await expect(searchField(page)).toHaveValue("100%41 ZOE");
  await expect(rows(page, "Users")).toHaveCount(1);

  await searchField(page).fill("nobody-is-called-this");
  await expect(page.getByText("No users match")).toBeVisible();
  await link(page, "Clear").click();
  await expect(searchField(page)).toHaveValue("");
  await expect(rows(page, "Users")).toHaveCount(50);
});

test("the filters stay in place when a search begins", async ({ page }) => {
  await signIn(page, ADA, "/staff/users");
  await expect(link(page, "Clear")).toHaveCount(0);
  const before = await searchField(page).boundingBox();
  await searchField(page).fill("a");
  await expect(link(page, "Clear")).toBeVisible();
  expect(await searchField(page).boundingBox()).toEqual(before);
});

test("a slow answer never replaces a later search's", async ({ page }) => {
  await signIn(page, ADA, "/staff/users");
  const release = await holdCalls(page, "list_users");
  const slowRequest = page.waitForRequest("**/list_users");
  await searchField(page).fill(BEN.email);
  const slow = await slowRequest;
  await page.route("**/list_users", (route) => route.continue());

  await searchField(page).fill(DAN.email);
  await expect(rows(page, "Users")).toHaveText([/Dan Sample/]);
  release();
  await (await slow.response())?.finished();

  await expect(rows(page, "Users")).toHaveText([/Dan Sample/]);
  await expect(searchField(page)).toBeFocused();
});

test("what is typed before the WASM arrives is searched for", async ({ page }) => {
  await signIn(page, ADA);
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route(/\.wasm/, (route) => released.then(() => route.continue()));
  await page.goto("/staff/users", { waitUntil: "domcontentloaded" });

  await searchField(page).fill(DAN.email);
  release();

  await expect(rows(page, "Users")).toHaveText([/Dan Sample/]);
});

test("filters, sorting and paging follow the address and Back", async ({ page }) => {
  const users = rows(page, "Users");
  await signIn(page, ADA, "/staff/users");
  await expect(link(page, "Previous")).toBeDisabled();
  const newest = await users.first().getByRole("link").innerText();

  await link(page, "Next").click();
  await expect(users.first()).not.toContainText(newest);
  await link(page, "Next").click();
  await expect(users).toHaveCount(20);
  await expect(link(page, "Next")).toBeDisabled();
  await link(page, "Previous").click();
  await expect(users).toHaveCount(50);

  await select(page, "Status").selectOption("Staff");
  await expect(page).toHaveURL("/staff/users?status=staff");
  await link(page, "Name").click();
  await expect(users).toHaveText([/Ada Sample/, /Ben Sample/]);
  await link(page, "Name").click();
  await expect(users).toHaveText([/Ben Sample/, /Ada Sample/]);
  const heading = page.getByRole("columnheader", { name: "Name" });
  await expect(heading).toHaveAttribute("aria-sort", "descending");

  for (let steps = 0; steps < 3; steps++) await page.goBack();
  await expect(select(page, "Status")).toHaveValue("");
  await expect(users).toHaveCount(50);
});

test("a list shows a skeleton, then its failure, then recovers", async ({ page, problems }) => {
  problems.allowFailedLoad("ERR_FAILED", "list_users");
  await signIn(page, ADA);
  await page.route("**/list_users", (route) => route.abort(), { times: 1 });
  const release = await holdCalls(page, "list_users");

  await link(page, "Search users").click();
  await expect(page.getByRole("status", { name: "Loading" })).toBeVisible();
  await expect(searchField(page)).toBeFocused();
  release();
  await expect(page.getByRole("alert")).toContainText("could not be reached");
  await button(page, "Try again").click();

  await expect(rows(page, "Users")).toHaveCount(50);
});

test("a filter that does not exist is refused and can be cleared", async ({ page, problems }) => {
  problems.allowFailedLoad(400, "status=asleep");
  await signIn(page, ADA);
  await open(page, "/staff/users?status=asleep");

  await expect(page.getByRole("alert")).toContainText("must be one of");
  await select(page, "Status").selectOption("Any status");
  await expect(rows(page, "Users")).toHaveCount(50);
});

test("unknown users and addresses get a not-found page", async ({ page, problems }) => {
  problems.allowFailedLoad(404, "/staff/");
  await signIn(page, ADA);

  for (const [path, heading] of [
    [userPath("user_nobody"), "User not found"],
    [userPath("%3Cb%3E%20'"), "User not found"],
    ["/staff/no/such/page", "Page not found"],
  ]) {
    expect((await page.goto(path))?.status()).toBe(404);
    await hydrated(page);
    await expect(title(page)).toHaveText(heading);
  }
});

test("a click anywhere on a row opens the user, with no further list read", async ({ page }) => {
  await signIn(page, ADA, `/staff/users?q=${DAN.email}`);
  const calls = recordCalls(page);

  await rows(page, "Users").getByText(DAN.email).click();

  await expect(title(page)).toHaveText(DAN.name);
  await expect(page).toHaveTitle(`${DAN.name} · Staffroom`);
  expect(calls).not.toContain("list_users");
});
