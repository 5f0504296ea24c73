// Clerk's SDK and Staffroom's gate are given the same requests, and must answer alike.
import { expect, serverTest as test, type FakeClerk, type Staffroom } from "../support";
import {
  BAD_RESULTS_IN_PRODUCTION,
  COOKIE_CHOICE,
  HANDSHAKE_TABLE,
  type Case,
} from "./handshake-table";
import { askGate, askSdk } from "./probe";
import { Visitor, type CookieStyle } from "./visitor";

const STYLES: CookieStyle[] = ["plain", "suffixed", "plain and suffixed"];

async function compare(clerk: FakeClerk, app: Staffroom, cases: Case[], style?: CookieStyle) {
  // Both are to redeem the very same nonce.
  await clerk.setQuirks({ nonce_is_reusable: true });
  const visitor = new Visitor(clerk, app.url, style);
  for (const { name, probe, verdict, inDevelopment = verdict } of cases) {
    const request = await probe(visitor);
    const [sdk, gate] = await Promise.all([askSdk(clerk, app, request), askGate(app, request)]);
    expect.soft(sdk.verdict, `SDK: ${name}`).toBe(visitor.development ? inDevelopment : verdict);
    expect.soft(gate, `gate: ${name}`).toEqual(sdk);
  }
}

for (const development of [false, true]) {
  test.describe(development ? "development" : "production", () => {
    test.use({ clerkOptions: { development } });

    for (const style of STYLES) {
      test(`the gate agrees with the SDK, given ${style} cookies`, async ({ clerk, app }) => {
        await compare(clerk, app, HANDSHAKE_TABLE, style);
      });
    }

    test("the gate reads the same set of cookies as the SDK", async ({ clerk, app }) => {
      await compare(clerk, app, COOKIE_CHOICE);
    });
  });
}

test("the gate sets aside the same handshake results as the SDK", async ({ clerk, app }) => {
  await compare(clerk, app, BAD_RESULTS_IN_PRODUCTION);
});

test("neither signs anyone in without Clerk's keys", async ({ clerk, app }) => {
  await clerk.rotateKey();
  await clerk.addFault({ path_contains: "jwks", effect: "empty_list" });

  await compare(clerk, app, [
    { name: "a valid token", verdict: "signed out", probe: (v) => v.holding(v.token()) },
  ]);
});
