// Requests on which Staffroom's gate must agree with Clerk's SDK, and the verdict on each.
import { DAN } from "../support";
import type { Probe } from "./probe";
import { nowSeconds } from "./sdk";
import { DEV_BROWSER, type Visitor } from "./visitor";

export interface Case {
  name: string;
  probe: (visitor: Visitor) => Promise<Probe>;
  verdict: string;
  /** The verdict in development, where that differs. */
  inDevelopment?: string;
}

const IN = "signed in";
const OUT = "signed out";
const NO_TOKEN = "handshake client-uat-but-no-session-token";
const NO_UAT = "handshake session-token-but-no-client-uat";
const EXPIRED = "handshake session-token-expired-refresh-non-eligible-no-refresh-cookie";
const TEMPLATE_CATEGORY = "cl_B7d4PD222AAA";
const MACHINE_CATEGORY = "cl_B7d4PD333AAA";
const NOTE = { user_id: DAN.id, text: "Asked about an invoice" };

function row(name: string, verdict: string | [string, string], probe: Case["probe"]): Case {
  const [inProduction, inDevelopment] = [verdict].flat();
  return { name, probe, verdict: inProduction, inDevelopment };
}

async function bearer(token: Promise<string>, rest: Probe = {}): Promise<Probe> {
  return { ...rest, headers: { authorization: `Bearer ${await token}` } };
}

const returns = (["nonce", "token"] as const).flatMap((form) => [
  ...[true, false].map((inQuery) =>
    row(`a ${form} in ${inQuery ? "the query" : "a cookie"}`, [IN, "redirect"], async (v) =>
      v.returning({ [form]: await v.handshake(form) }, inQuery),
    ),
  ),
  row(`a ${form} for a signed-out browser`, [OUT, "redirect"], async (v) =>
    v.returning({ [form]: await v.handshake(form, { signedIn: false }) }),
  ),
]);

const handshakeResults = [
  ...returns,
  row("a nonce wins over a token", [OUT, "redirect"], async (v) =>
    v.returning({
      nonce: await v.handshake("nonce", { signedIn: false }),
      token: await v.handshake("token"),
    }),
  ),
  row("a result that sets a pending session's token", [OUT, "redirect"], async (v) =>
    v.returning({ token: await v.handshakeSetting(v.token({ sts: "pending" })) }),
  ),
  row("a result that sets an expired session token", [NO_TOKEN, "redirect"], async (v) =>
    v.returning({ token: await v.handshakeSetting(v.expiredToken()) }),
  ),
];

/** In development the two differ on these; see `differences.spec.ts`. */
export const BAD_RESULTS_IN_PRODUCTION = [
  row("an unknown nonce", OUT, (v) => v.returning({ nonce: "nonce_unknown" })),
  row("a forged result", NO_TOKEN, async (v) =>
    v.returning({ token: await v.forgedToken({ handshake: [`__session=${await v.token()}`] }) }),
  ),
  row("a result of another category", NO_TOKEN, async (v) =>
    v.returning({ token: await v.handshakeSetting(v.token(), { cat: TEMPLATE_CATEGORY }) }),
  ),
  row("a result that sets a forged session token", NO_TOKEN, async (v) =>
    v.returning({ token: await v.handshakeSetting(v.forgedToken()) }),
  ),
  row("a sibling application's result beside a valid session", IN, async (v) => ({
    cookies: {
      ...(await v.cookies()),
      __clerk_handshake: await v.handshakeSetting(v.token({ azp: "https://app.example.com" })),
    },
  })),
];

const cookieStates = [
  row("a dev browser token in the query", [IN, "handshake dev-browser-sync"], async (v) => ({
    query: { tab: "2", __clerk_db_jwt: `${DEV_BROWSER}_new` },
    cookies: await v.cookies(),
  })),
  row("no dev browser token", [IN, "handshake dev-browser-missing"], async (v) => ({
    cookies: await v.cookies({ devBrowser: null }),
  })),
  row("no cookies at all", [OUT, "handshake dev-browser-missing"], async () => ({})),
  row("no token and uat 0", OUT, async (v) => ({
    cookies: { __client_uat: "0", ...(await v.cookies({ token: null, uat: 0 })) },
  })),
  row("a token and uat 0", NO_UAT, async (v) => ({
    cookies: { __client_uat: "0", ...(await v.cookies({ uat: 0 })) },
  })),
  row("a token and no uat", NO_UAT, async (v) => ({
    cookies: await v.cookies({ uat: null }, "plain"),
  })),
  row("a uat and no token", NO_TOKEN, (v) => v.needingHandshake({ query: { q: "a b+é" } })),
  row("an empty token", NO_TOKEN, (v) => v.holding("")),
  row("a uat that is no number", NO_UAT, async (v) => ({
    cookies: { ...(await v.cookies({}, "plain")), __client_uat: "soon" },
  })),
  row("a token older than the uat", "handshake session-token-iat-before-client-uat", async (v) =>
    v.holding(v.token({ iat: v.signedInAt - 1 })),
  ),
  row("a token as old as the uat", IN, (v) => v.holding(v.token({ iat: v.signedInAt }))),
];

/** Judged alike in a cookie and in the `Authorization` header. */
const tokens: [string, string, (visitor: Visitor) => Promise<string>][] = [
  ["valid", IN, (v) => v.token()],
  ["undecodable", OUT, async () => "not.a.token"],
  ["from a template", OUT, (v) => v.token({}, { cat: TEMPLATE_CATEGORY })],
  ["for a machine", OUT, (v) => v.token({}, { cat: MACHINE_CATEGORY })],
  ["without a category", IN, (v) => v.token({}, { cat: null })],
  ["expired", EXPIRED, (v) => v.expiredToken()],
  ["expired within the skew", IN, (v) => v.token({ exp: nowSeconds() })],
  ["not valid yet", "handshake session-token-nbf", (v) => v.token({ nbf: nowSeconds() + 60 })],
  ["early within the skew", IN, (v) => v.token({ nbf: nowSeconds() + 4, iat: nowSeconds() + 4 })],
  [
    "issued in the future",
    "handshake session-token-iat-in-the-future",
    (v) => v.token({ iat: nowSeconds() + 60 }),
  ],
  ["forged", OUT, (v) => v.forgedToken()],
  ["forged and expired", OUT, (v) => v.forgedToken({ exp: nowSeconds() - 60 })],
  ["naming an unknown key", OUT, (v) => v.token({}, { kid: "ins_unknown" })],
  ["naming another algorithm", OUT, (v) => v.token({}, { alg: "HS256" })],
  ["of another type", OUT, (v) => v.token({}, { typ: "at+jwt" })],
  ["for another site", OUT, (v) => v.token({ azp: "https://app.example.com" })],
  ["without a subject", OUT, (v) => v.token({ sub: null })],
  ["without an expiry", OUT, (v) => v.token({ exp: null })],
  ["with an audience", IN, (v) => v.token({ aud: "convex" })],
  ["of version 1", IN, (v) => v.token({ v: null, sts: null, jti: null })],
];

const tokenChecks = [
  ...tokens.flatMap(([name, verdict, token]) => [
    row(`a cookie token ${name}`, verdict, (v) => v.holding(token(v))),
    row(`a bearer token ${name}`, verdict, (v) => bearer(token(v))),
  ]),
  row("a bearer token of a pending session", OUT, (v) => bearer(v.token({ sts: "pending" }))),
  row("a bad bearer token wins over good cookies", OUT, async (v) =>
    bearer(v.forgedToken(), { cookies: await v.cookies() }),
  ),
  row("another scheme of authorization leaves it to the cookies", IN, async (v) => ({
    headers: { authorization: "Basic dXNlcjpwYXNz" },
    cookies: await v.cookies(),
  })),
];

const eligibility = [
  ...(
    [
      ["an iframe", NO_TOKEN, { "sec-fetch-dest": "iframe" }],
      ["a script's fetch", OUT, { "sec-fetch-dest": "empty" }],
      ["an old browser's navigation", NO_TOKEN, { "sec-fetch-dest": undefined }],
      ["a program's request", OUT, { "sec-fetch-dest": undefined, accept: "*/*" }],
    ] as const
  ).map(([name, verdict, headers]) => row(name, verdict, (v) => v.needingHandshake({ headers }))),
  ...[1, 2, 3].map((count) =>
    row(`after ${count} redirects`, count < 3 ? NO_TOKEN : OUT, (v) =>
      v.needingHandshake({ cookies: { __clerk_redirect_count: String(count) } }),
    ),
  ),
  row("a POST with a valid token", IN, async (v) => ({ form: NOTE, cookies: await v.cookies() })),
  row("a form's POST with an expired token", OUT, async (v) => ({
    ...(await v.holding(v.expiredToken())),
    form: NOTE,
    headers: { "sec-fetch-dest": "document" },
  })),
  row("a link from one of our own pages", IN, async (v) => ({
    cookies: await v.cookies(),
    headers: { referer: `${v.origin}/staff/users` },
  })),
];

export const HANDSHAKE_TABLE = [
  ...handshakeResults,
  ...cookieStates,
  ...tokenChecks,
  ...eligibility,
];

type Held = Parameters<Visitor["cookies"]>[0];

function sets(
  name: string,
  verdict: string | [string, string],
  held: (visitor: Visitor) => Promise<{ plain: Held; suffixed: Held }>,
): Case {
  return row(name, verdict, async (v) => {
    const { plain, suffixed } = await held(v);
    return {
      cookies: { ...(await v.cookies(plain, "plain")), ...(await v.cookies(suffixed, "suffixed")) },
    };
  });
}

/** The two sets disagree, so the verdict shows which was read. */
export const COOKIE_CHOICE = [
  sets("the plain token is undecodable", OUT, async () => ({
    plain: { token: "not.a.token" },
    suffixed: {},
  })),
  sets("the plain token is another instance's", IN, async (v) => ({
    plain: { token: await v.forgedToken({ iss: "https://clerk.example.com" }) },
    suffixed: { token: await v.token({ iat: nowSeconds() - 30 }) },
  })),
  sets("the plain token is newer", IN, async (v) => ({
    plain: {},
    suffixed: { token: await v.expiredToken() },
  })),
  sets("the suffixed token is newer", IN, async (v) => ({
    plain: { token: await v.expiredToken() },
    suffixed: {},
  })),
  sets("only the suffixed uat is 0", IN, async () => ({
    plain: {},
    suffixed: { token: null, uat: 0 },
  })),
  sets("only the plain uat is 0", IN, async () => ({
    plain: { token: null, uat: 0 },
    suffixed: {},
  })),
  sets("only the plain uat is 0, and the suffixed token expired", [EXPIRED, OUT], async (v) => ({
    plain: { token: null, uat: 0 },
    suffixed: { token: await v.expiredToken() },
  })),
  sets("the suffixed token has no uat", NO_TOKEN, async () => ({
    plain: { token: null },
    suffixed: { uat: null },
  })),
];
