// An application built on Clerk's SDK completes its handshake with the stand-in.
import { ADA, expect, serverTest as test, type FakeClerk } from "../support";
import { CookieJar } from "./cookie-jar";
import { sdkFor, withoutTls } from "./sdk";

// Nothing listens here: the SDK is handed each request for it.
const APP = "http://127.0.0.1:1";
const PAGE = `${APP}/page?tab=2`;
const MAX_REDIRECTS = 6;

/** Follows redirects between the SDK and the stand-in, as a browser would. */
async function navigate(clerk: FakeClerk, jar: CookieJar, url: string) {
  const handshakes = [];
  for (let redirects = 0; redirects < MAX_REDIRECTS; redirects++) {
    const request = new Request(url, {
      headers: { cookie: jar.header, "sec-fetch-dest": "document" },
    });
    const state = await sdkFor(clerk).authenticateRequest(request, { authorizedParties: [APP] });
    jar.store(state.headers);
    const location = state.headers.get("location");
    if (!location) return { url, handshakes, userId: state.toAuth()?.userId };
    if (state.status === "handshake") handshakes.push(state.reason);
    url = state.status === "handshake" ? await jar.follow(withoutTls(location)) : location;
  }
  throw new Error(`The redirects do not end: ${handshakes.join(", ")}`);
}

for (const development of [false, true]) {
  for (const form of ["nonce", "token"]) {
    test.describe(`${development ? "development" : "production"}, returning a ${form}`, () => {
      test.use({ clerkOptions: { development } });
      test.beforeEach(({ clerk }) => clerk.setQuirks({ handshake_as_token: form === "token" }));

      test("the SDK signs in after one handshake, and needs no second", async ({ clerk }) => {
        const jar = new CookieJar();

        const first = await navigate(clerk, jar, await jar.signIn(clerk.url, ADA.id, PAGE));
        const second = await navigate(clerk, jar, PAGE);

        const reason = development ? "dev-browser-sync" : "client-uat-but-no-session-token";
        expect(first).toEqual({ url: PAGE, handshakes: [reason], userId: ADA.id });
        expect(second).toEqual({ url: PAGE, handshakes: [], userId: ADA.id });
        const redeemed = (await clerk.calls()).filter((call) => call.includes("handshake_payload"));
        expect(redeemed).toHaveLength(form === "nonce" ? 1 : 0);
      });

      test("the SDK learns from a handshake that a session has ended", async ({ clerk }) => {
        const jar = new CookieJar();
        const returnTo = await jar.signIn(clerk.url, ADA.id, PAGE);
        await clerk.revokeSessionsOf(ADA.id);

        const first = await navigate(clerk, jar, returnTo);
        const second = await navigate(clerk, jar, PAGE);

        expect(first).toEqual({ url: PAGE, handshakes: [expect.any(String)], userId: null });
        expect(second).toEqual({ url: PAGE, handshakes: [], userId: null });
      });
    });
  }
}
