// Clerk's SDK uses the stand-in for support work: profiles, organisations, sign-up and billing.
import { BAKERY, DAN, expect, serverTest as test } from "../support";
import { sdkFor } from "./sdk";

const refusal = (status: number, code: string) => ({ status, errors: [{ code }] });

test("the SDK edits a profile, and removes a picture and a number", async ({ clerk }) => {
  const { users, phoneNumbers, emailAddresses } = sdkFor(clerk);
  await clerk.updateUser(DAN.id, {
    has_image: true,
    phone_numbers: [{ id: "idn_phone", phone_number: "+12025550142", linked_to: [] }],
  });
  expect(await users.updateUser(DAN.id, { firstName: "Daniel", username: "daniel" })).toMatchObject(
    { firstName: "Daniel", lastName: "Sample", username: "daniel" },
  );
  expect((await users.deleteUserProfileImage(DAN.id)).hasImage).toBe(false);
  await phoneNumbers.deletePhoneNumber("idn_phone");
  const dan = await users.getUser(DAN.id);
  expect(dan.phoneNumbers).toEqual([]);
  await expect(emailAddresses.deleteEmailAddress(dan.emailAddresses[0].id)).rejects.toMatchObject(
    refusal(400, "identification_deletion_failed"),
  );
});

test("the SDK finds, changes and deletes an organization", async ({ clerk }) => {
  const { organizations } = sdkFor(clerk);
  const organizationId = BAKERY.id;
  expect(
    await organizations.getOrganizationList({ query: "bakery", includeMembersCount: true }),
  ).toMatchObject({ totalCount: 1, data: [{ id: organizationId, membersCount: 3 }] });
  expect(await organizations.getOrganizationDomainList({ organizationId })).toMatchObject({
    data: [{ name: "bakery.example", verification: { status: "verified" } }],
  });
  expect(
    await organizations.updateOrganization(organizationId, {
      name: "Sample Bread",
      maxAllowedMemberships: 4,
    }),
  ).toMatchObject({
    name: "Sample Bread",
    maxAllowedMemberships: 4,
    privateMetadata: { secret: await clerk.privateMarker() },
  });
  // Three members and a pending invitation take the four seats.
  await expect(
    organizations.createOrganizationMembership({ organizationId, userId: DAN.id, role: "org:member" }),
  ).rejects.toMatchObject(refusal(403, "organization_membership_quota_exceeded"));
  await organizations.deleteOrganization(organizationId);
  await expect(organizations.getOrganization({ organizationId })).rejects.toMatchObject(
    refusal(404, "resource_not_found"),
  );
});

test("the SDK adds, promotes, lists and removes a member", async ({ clerk }) => {
  const { organizations } = sdkFor(clerk);
  const dan = { organizationId: BAKERY.id, userId: DAN.id };
  await organizations.createOrganizationMembership({ ...dan, role: "org:member" });
  await organizations.updateOrganizationMembership({ ...dan, role: "org:admin" });
  expect(
    await organizations.getOrganizationMembershipList({ ...dan, userId: [DAN.id] }),
  ).toMatchObject({ data: [{ role: "org:admin", publicUserData: { identifier: DAN.email } }] });
  await organizations.deleteOrganizationMembership(dan);
  const { totalCount } = await organizations.getOrganizationMembershipList({
    organizationId: BAKERY.id,
  });
  expect(totalCount).toBe(3);
});

test("the SDK invites to an organization, gets the link, and revokes", async ({ clerk }) => {
  const { organizations } = sdkFor(clerk);
  const organizationId = BAKERY.id;
  const { id: invitationId, url } = await organizations.createOrganizationInvitation({
    organizationId,
    emailAddress: "pat@example.org",
    role: "org:member",
  });
  expect(url).toContain(await clerk.ticketMarker());
  const revoke = () => organizations.revokeOrganizationInvitation({ organizationId, invitationId });
  expect((await revoke()).status).toBe("revoked");
  await expect(revoke()).rejects.toMatchObject(refusal(404, "organization_invitation_not_pending"));
  expect(
    await organizations.getOrganizationInvitationList({ organizationId, status: ["revoked"] }),
  ).toMatchObject({ data: [{ id: invitationId, emailAddress: "pat@example.org" }] });
});

test("the SDK invites and revokes, and meets the hourly limit", async ({ clerk }) => {
  const { invitations } = sdkFor(clerk);
  const invite = (mailbox: string) =>
    invitations.createInvitation({ emailAddress: `${mailbox}@example.org` });
  const { id, url } = await invite("pat");
  expect(url).toContain(await clerk.ticketMarker());
  await expect(invite("pat")).rejects.toMatchObject(refusal(400, "duplicate_record"));
  await invitations.revokeInvitation(id);
  expect((await invitations.getInvitationList({ query: id })).totalCount).toBe(0);
  expect((await invitations.getInvitationList({ query: id, status: "revoked" })).totalCount).toBe(1);

  for (let sent = 2; sent < 100; sent++) await invite(`guest${sent}`);
  const error = await invite("late").catch((error: { retryAfter: number }) => error);
  expect(error).toMatchObject(refusal(429, "too_many_requests"));
  expect("retryAfter" in error && error.retryAfter).toBeGreaterThan(3_000);
});

test("the SDK admits from the waitlist, and rejects", async ({ clerk }) => {
  const { waitlistEntries } = sdkFor(clerk);
  const [first, second] = (await waitlistEntries.list({ status: "pending" })).data;
  expect(await waitlistEntries.invite(first.id)).toMatchObject({
    status: "invited",
    invitation: { url: expect.stringContaining(await clerk.ticketMarker()) },
  });
  expect((await waitlistEntries.reject(second.id)).status).toBe("rejected");
  await expect(waitlistEntries.invite(second.id)).rejects.toMatchObject(
    refusal(409, "waitlist_entry_already_rejected"),
  );
});

test("the SDK adds to both lists, and removes", async ({ clerk }) => {
  const { blocklistIdentifiers: block, allowlistIdentifiers: allow } = sdkFor(clerk);
  const identifier = "*@new.example";
  const blocked = await block.createBlocklistIdentifier({ identifier });
  const allowed = await allow.createAllowlistIdentifier({ identifier, notify: false });
  const lists = () =>
    Promise.all([block.getBlocklistIdentifierList(), allow.getAllowlistIdentifierList()]);
  expect((await lists()).map(({ data }) => data[0].identifier)).toEqual([identifier, identifier]);
  await block.deleteBlocklistIdentifier(blocked.id);
  await allow.deleteAllowlistIdentifier(allowed.id);
  expect((await lists()).map(({ totalCount }) => totalCount)).toEqual([3, 1]);
});

test("the SDK reads a user's and an organization's subscription", async ({ clerk }) => {
  const { billing } = sdkFor(clerk);
  expect(await billing.getUserBillingSubscription(DAN.id)).toMatchObject({
    status: "active",
    nextPayment: { amount: { amount: 1200, amountFormatted: "12.00" } },
    subscriptionItems: [{ planPeriod: "month", plan: { name: "Pro" } }],
  });
  const { subscriptionItems } = await billing.getOrganizationBillingSubscription(BAKERY.id);
  expect(subscriptionItems[0].plan?.slug).toBe("team");
});
