// Clerk's SDK uses the stand-in's Backend API as it would use Clerk's.
import { ADA, DAN, expect, serverTest as test } from "../support";
import { sdkFor } from "./sdk";

test("the SDK reads every user, a page at a time", async ({ clerk }) => {
  const { users } = sdkFor(clerk);
  const listed = [];
  for (const offset of [0, 20, 40]) {
    const page = await users.getUserList({ limit: 20, offset, orderBy: "+created_at" });
    expect(page.totalCount).toBe(50);
    listed.push(...page.data);
  }

  expect(listed.map((user) => [user.id, user.createdAt, user.emailAddresses.length])).toEqual(
    (await clerk.users()).map((user) => [user.id, user.created_at, user.email_addresses.length]),
  );
});

test("the SDK gets ten users by default, newest first", async ({ clerk }) => {
  const { data } = await sdkFor(clerk).users.getUserList();

  const newest = (await clerk.users()).reverse().slice(0, 10);
  expect(data.map((user) => user.id)).toEqual(newest.map((user) => user.id));
});

test("the SDK's filters narrow the list and its count", async ({ clerk }) => {
  const id = await clerk.createUser({ email: "pat+tag@example.com", last_name: "Quillfeather" });
  const { users } = sdkFor(clerk);

  for (const filter of [
    { emailAddress: ["pat+tag@example.com", "nobody@example.com"] },
    { userId: [id] },
    { query: "QUILLF" },
  ]) {
    const found = await users.getUserList(filter);
    expect(found, JSON.stringify(filter)).toMatchObject({ data: [{ id }], totalCount: 1 });
  }
});

test("the SDK finds in a user what the admission rule needs", async ({ clerk }) => {
  const ada = await sdkFor(clerk).users.getUser(ADA.id);

  expect(ada.fullName).toBe(ADA.name);
  expect(ada.primaryEmailAddress?.emailAddress).toBe(ADA.email);
  expect(ada.primaryEmailAddress?.verification?.status).toBe("verified");
  expect(ada.privateMetadata.staffDashboardAccess).toBe(true);
  expect([ada.banned, ada.locked]).toEqual([false, false]);
});

test("a ban through the SDK revokes sessions, and an unban leaves them so", async ({ clerk }) => {
  const { users, sessions } = sdkFor(clerk);
  const activeSessions = async () =>
    (await sessions.getSessionList({ userId: DAN.id, status: "active" })).totalCount;
  await clerk.token(DAN.id);
  expect(await activeSessions()).toBeGreaterThan(0);

  expect((await users.banUser(DAN.id)).banned).toBe(true);
  expect((await users.unbanUser(DAN.id)).banned).toBe(false);

  expect(await activeSessions()).toBe(0);
});

test("the SDK locks and unlocks", async ({ clerk }) => {
  const { users } = sdkFor(clerk);

  expect((await users.lockUser(DAN.id)).locked).toBe(true);
  expect((await users.unlockUser(DAN.id)).locked).toBe(false);
});

test("metadata from the SDK merges at every depth, and a null deletes", async ({ clerk }) => {
  const id = await clerk.createUser({
    public_metadata: { plan: "pro", limits: { seats: 3, projects: 5 } },
    unsafe_metadata: { theme: "dark" },
  });

  const user = await sdkFor(clerk).users.updateUserMetadata(id, {
    publicMetadata: { limits: { seats: null, storageGb: 10 } },
    privateMetadata: { staffDashboardAccess: true },
  });

  expect(user.publicMetadata).toEqual({ plan: "pro", limits: { projects: 5, storageGb: 10 } });
  expect(user.unsafeMetadata).toEqual({ theme: "dark" });
  expect(user.privateMetadata).toEqual({
    secret: await clerk.privateMarker(),
    staffDashboardAccess: true,
  });
});

test("the SDK reads a user's organizations", async ({ clerk }) => {
  const found = await sdkFor(clerk).users.getOrganizationMembershipList({ userId: DAN.id });

  const membership = {
    role: expect.stringMatching(/^org:/),
    organization: { name: expect.stringMatching(/\w/) },
  };
  expect(found).toMatchObject({ totalCount: 2, data: [membership, membership] });
});

test("a user deleted through the SDK is not found", async ({ clerk }) => {
  const { users } = sdkFor(clerk);

  await users.deleteUser(DAN.id);

  await expect(users.getUser(DAN.id)).rejects.toMatchObject({
    status: 404,
    errors: [{ code: "resource_not_found" }],
  });
});

test("the SDK understands a rate limit", async ({ clerk }) => {
  await clerk.addFault({ path_contains: "/ban", effect: { status: 429 } });

  await expect(sdkFor(clerk).users.banUser(DAN.id)).rejects.toMatchObject({
    status: 429,
    retryAfter: 1,
    errors: [{ code: "too_many_requests" }],
  });
});
