// Gives one request to Clerk's SDK or to Staffroom, and says what came of it in the same terms.
import { once } from "node:events";
import { request as httpRequest, type IncomingMessage } from "node:http";
import { text } from "node:stream/consumers";

import type { FakeClerk, Staffroom } from "../support";
import { sdkFor, withoutTls } from "./sdk";

type Pairs = Record<string, string | undefined>;

/** Unless it says otherwise, a browser's navigation to `/staff`. */
export interface Probe {
  /** Makes it a POST to a server function. */
  form?: Record<string, string>;
  query?: Record<string, string>;
  cookies?: Pairs;
  headers?: Pairs;
}

export interface Outcome {
  /** `signed in`, `signed out`, `handshake REASON`, `redirect`, or what went wrong. */
  verdict: string;
  location?: { page: string; query: Record<string, string> };
  cookies: string[];
}

function build(app: Staffroom, { form, query, cookies, headers }: Probe) {
  const url = new URL(form ? "/staff/api/add_note" : "/staff", app.url);
  url.search = new URLSearchParams(query).toString();
  const cookie = present(cookies).map(([name, value]) => `${name}=${value}`);
  const usual = form
    ? { origin: app.url, "content-type": "application/x-www-form-urlencoded" }
    : { accept: "text/html", "sec-fetch-dest": "document" };
  return {
    url,
    method: form ? "POST" : "GET",
    headers: Object.fromEntries(
      present({ ...usual, cookie: cookie.join("; ") || undefined, ...headers }),
    ),
    body: form && new URLSearchParams(form).toString(),
  };
}

function present(pairs: Pairs = {}): [string, string][] {
  return Object.entries(pairs).filter((pair): pair is [string, string] => pair[1] !== undefined);
}

function redirect(location: string, cookies: string[]): Outcome {
  const url = new URL(location);
  const reason = url.searchParams.get("__clerk_hs_reason");
  const page = withoutTls(url.origin + url.pathname);
  return {
    verdict: reason ? `handshake ${reason}` : "redirect",
    location: { page, query: Object.fromEntries(url.searchParams) },
    cookies,
  };
}

export async function askSdk(clerk: FakeClerk, app: Staffroom, probe: Probe): Promise<Outcome> {
  const { url, ...init } = build(app, probe);
  const state = await quietly(() =>
    sdkFor(clerk).authenticateRequest(new Request(url, init), { authorizedParties: [app.url] }),
  ).catch(() => undefined);
  if (!state) return { verdict: "throws", cookies: [] };
  const cookies = state.headers.getSetCookie();
  const location = state.headers.get("location");
  if (location) return redirect(location, cookies);
  return { verdict: state.toAuth()?.userId ? "signed in" : "signed out", cookies };
}

/** Uses `node:http` because `fetch` adds headers that the handshake looks at. */
export async function askGate(app: Staffroom, probe: Probe): Promise<Outcome> {
  const { url, body, ...options } = build(app, probe);
  const [response] = (await once(httpRequest(url, options).end(body), "response")) as [
    IncomingMessage,
  ];
  await text(response);
  const { location, "set-cookie": cookies = [] } = response.headers;
  const status = response.statusCode ?? 0;
  if (status === 307 && location) return redirect(new URL(location, url).href, cookies);
  const verdicts: Record<number, string> = { 200: "signed in", 404: "signed out" };
  return { verdict: verdicts[status] ?? `status ${status}`, cookies };
}

/** The SDK prints a stack trace for each bad request, and these requests are bad on purpose. */
async function quietly<T>(work: () => Promise<T>): Promise<T> {
  const { error, log } = console;
  console.error = console.log = () => {};
  try {
    return await work();
  } finally {
    Object.assign(console, { error, log });
  }
}
