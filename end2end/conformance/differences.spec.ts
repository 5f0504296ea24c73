// Where the gate departs from Clerk's SDK on purpose. docs/clerk-conformance.md gives the reasons.
import { BEN, expect, serverTest } from "../support";
import { askGate, askSdk, type Outcome, type Probe } from "./probe";
import { Visitor } from "./visitor";

type Both<T> = { sdk: T; gate: T };

const test = serverTest.extend<{
  visitor: Visitor;
  outcomes: (probe: Probe) => Promise<Both<Outcome>>;
  verdicts: (probe: Probe) => Promise<Both<string>>;
}>({
  visitor: ({ clerk, app }, use) => use(new Visitor(clerk, app.url)),
  outcomes: ({ clerk, app }, use) =>
    use(async (probe) => ({
      sdk: await askSdk(clerk, app, probe),
      gate: await askGate(app, probe),
    })),
  verdicts: ({ outcomes }, use) =>
    use(async (probe) => {
      const { sdk, gate } = await outcomes(probe);
      return { sdk: sdk.verdict, gate: gate.verdict };
    }),
});

const STRICTER = { sdk: "signed in", gate: "signed out" };

test("the gate always checks the issuer", async ({ visitor, verdicts }) => {
  const token = await visitor.token({ iss: "https://clerk.example.com" });

  expect(await verdicts({ headers: { authorization: `Bearer ${token}` } })).toEqual(STRICTER);
});

test("the gate refuses an impersonated session", async ({ visitor, verdicts }) => {
  const probe = await visitor.holding(visitor.token({ act: { sub: BEN.id } }));

  expect(await verdicts(probe)).toEqual(STRICTER);
});

test("the gate refuses a token that names no session", async ({ visitor, verdicts }) => {
  const probe = await visitor.holding(visitor.token({ sid: null }));

  expect(await verdicts(probe)).toEqual(STRICTER);
});

test("the gate accepts a token without azp", async ({ visitor, verdicts }) => {
  const probe = await visitor.holding(visitor.token({ azp: null }));

  expect(await verdicts(probe)).toEqual({ sdk: "signed out", gate: "signed in" });
});

test("the gate ignores a token that has no scheme", async ({ visitor, verdicts }) => {
  expect(await verdicts({ headers: { authorization: await visitor.token() } })).toEqual(STRICTER);
});

test("the gate goes to the handshake without trying a refresh", async ({ clerk, app, visitor }) => {
  const cookies = await visitor.cookies({ token: await visitor.expiredToken() });
  const probe = { cookies: { ...cookies, [visitor.suffixed("__refresh")]: "refresh_token" } };
  const refreshes = async () => (await clerk.calls()).filter((call) => call.includes("/refresh"));

  expect((await askGate(app, probe)).verdict).toMatch(/^handshake session-token-expired/);
  expect(await refreshes()).toHaveLength(0);

  expect((await askSdk(clerk, app, probe)).verdict).toMatch(/^handshake session-token-expired/);
  expect(await refreshes()).toHaveLength(1);
});

test("the gate asks whether a pending session still is", async ({ visitor, verdicts }) => {
  const probe = await visitor.holding(visitor.token({ sts: "pending" }));

  expect(await verdicts(probe)).toEqual({ sdk: "signed out", gate: "handshake session-pending" });
});

test("the gate replaces the cookie of another port's application", async ({
  visitor,
  verdicts,
}) => {
  const probe = await visitor.holding(visitor.token({ azp: "http://127.0.0.1:1" }));

  expect(await verdicts(probe)).toEqual({
    sdk: "signed out",
    gate: "handshake token-invalid-authorized-parties",
  });
});

test("the gate needs no handshake after a link from another site", async ({
  visitor,
  verdicts,
}) => {
  const probe = {
    cookies: await visitor.cookies(),
    headers: { referer: "https://help.example.com/tickets/1" },
  };

  expect(await verdicts(probe)).toEqual({
    sdk: "handshake primary-domain-cross-origin-sync",
    gate: "signed in",
  });
});

test("the gate returns to its public URL whatever the headers say", async ({
  app,
  visitor,
  outcomes,
}) => {
  const headers = { "x-forwarded-host": "other.example.com", "x-forwarded-proto": "https" };

  const { sdk, gate } = await outcomes(await visitor.needingHandshake({ headers }));

  expect(sdk.location?.query.redirect_url).toBe("https://other.example.com/staff");
  expect(gate.location?.query.redirect_url).toBe(`${app.url}/staff`);
});

test("a spent nonce does not hide a valid session from the gate", async ({ visitor, verdicts }) => {
  const probe = { cookies: { ...(await visitor.cookies()), __clerk_handshake_nonce: "spent" } };

  expect(await verdicts(probe)).toEqual({ sdk: "signed out", gate: "signed in" });
});

test("the gate falls back from a spent nonce to a token", async ({ visitor, verdicts }) => {
  const probe = await visitor.returning({
    nonce: "spent",
    token: await visitor.handshake("token"),
  });

  expect(await verdicts(probe)).toEqual({ sdk: "signed out", gate: "signed in" });
});

test("the gate asks for a token when it may not redeem a nonce", async ({
  clerk,
  visitor,
  outcomes,
}) => {
  await clerk.addFault({ path_contains: "handshake_payload", effect: { status: 429 } });

  const { sdk, gate } = await outcomes(
    await visitor.returning({ nonce: await visitor.handshake("nonce") }),
  );

  expect(sdk.verdict).toBe("signed out");
  expect(gate.location?.query.format).toBe("token");
});

test.describe("in development", () => {
  test.use({ clerkOptions: { development: true } });

  test("the gate stops at a spent nonce", async ({ visitor, verdicts }) => {
    const probe = await visitor.returning({ nonce: "spent" });

    expect(await verdicts(probe)).toEqual({ sdk: "redirect", gate: "signed out" });
  });

  test("a forged result gets the 404, not an error", async ({ visitor, verdicts }) => {
    const probe = await visitor.returning({ token: await visitor.forgedToken({ handshake: [] }) });

    expect(await verdicts(probe)).toEqual({ sdk: "throws", gate: "signed out" });
  });

  test("a result's session token is judged after the redirect", async ({ visitor, verdicts }) => {
    const forged = await visitor.forgedToken();
    const probe = await visitor.returning({ token: await visitor.handshakeSetting(forged) });

    expect(await verdicts(probe)).toEqual({
      sdk: "handshake client-uat-but-no-session-token",
      gate: "redirect",
    });
    expect((await verdicts(await visitor.holding(forged))).gate).toBe("signed out");
  });
});
