// What the stand-in must do that Clerk's SDK has no call for: the cursor, its faults and quirks.
import { ADA, DAN, expect, serverTest as test, type ClerkUser, type FakeClerk } from "../support";

function pageAfter(clerk: FakeClerk, id: string, order = "-created_at"): Promise<ClerkUser[]> {
  const query = new URLSearchParams({ limit: "20", order_by: order, starting_after: id });
  return clerk.api("GET", `/users?${query}`);
}

test.describe("with a million users", () => {
  test.use({ clerkOptions: { users: 1_000_000 } });

  test("the cursor reaches from either end to the other without a scan", async ({ clerk }) => {
    const [newest] = await clerk.api<ClerkUser[]>("GET", "/users?limit=1");
    const started = performance.now();

    for (let round = 0; round < 20; round++) {
      expect(await pageAfter(clerk, DAN.id)).toHaveLength(3);
      expect(await pageAfter(clerk, newest.id, "+created_at")).toHaveLength(0);
    }

    // Forty scans would take a minute.
    expect(performance.now() - started).toBeLessThan(5000);
    expect(await clerk.api("GET", "/users/count")).toMatchObject({ total_count: 1_000_000 });
  });
});

test("a cursor on a deleted user carries on, ends or fails, as the quirks say", async ({
  clerk,
}) => {
  await clerk.deleteUser(DAN.id);
  expect(await pageAfter(clerk, DAN.id)).toHaveLength(3);

  await clerk.setQuirks({ deleted_cursor_is_empty: true });
  expect(await pageAfter(clerk, DAN.id)).toEqual([]);

  await clerk.setQuirks({ deleted_cursor_is_error: true });
  await expect(pageAfter(clerk, DAN.id)).rejects.toThrow("422");
});

test("a cursor is refused with any order but creation", async ({ clerk }) => {
  await expect(pageAfter(clerk, DAN.id, "-updated_at")).rejects.toThrow("422");
});

test("a fault strikes only as often as it is told to", async ({ clerk }) => {
  await clerk.addFault({ path_contains: ADA.id, skip: 1, times: 1, effect: { html: 502 } });
  const read = () => clerk.api("GET", `/users/${ADA.id}`);

  expect(await read()).toMatchObject({ id: ADA.id });
  await expect(read()).rejects.toThrow("502");
  expect(await read()).toMatchObject({ id: ADA.id });
});

test("a lost reply leaves its change behind", async ({ clerk }) => {
  await clerk.addFault({ path_contains: "/ban", effect: "lose_reply" });

  await expect(clerk.api("POST", `/users/${DAN.id}/ban`)).rejects.toThrow("fetch failed");

  expect(await clerk.user(DAN.id)).toMatchObject({ banned: true });
});
