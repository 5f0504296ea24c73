// Builds the tokens, cookies and handshake results that a staff member's browser could hold.
import { createHash } from "node:crypto";

import { ADA, type FakeClerk, type Fields } from "../support";
import { CookieJar } from "./cookie-jar";
import type { Probe } from "./probe";
import { nowSeconds } from "./sdk";

export type CookieStyle = "plain" | "suffixed" | "plain and suffixed";
export type ReturnForm = "nonce" | "token";

export const DEV_BROWSER = "dvb_conformance";
export const RETURN_NAMES = { nonce: "__clerk_handshake_nonce", token: "__clerk_handshake" };

/** What a set of Clerk's cookies holds. A null leaves that cookie out. */
interface Held {
  token?: string | null;
  uat?: number | null;
  devBrowser?: string | null;
}

export class Visitor {
  readonly development: boolean;
  /** When the browser signed in: before any token made here was issued. */
  readonly signedInAt = nowSeconds() - 600;

  constructor(
    readonly clerk: FakeClerk,
    readonly origin: string,
    private readonly style: CookieStyle = "plain",
  ) {
    this.development = clerk.publishableKey.startsWith("pk_test_");
  }

  token(claims: Fields = {}, header: Fields = {}): Promise<string> {
    return this.clerk.token(ADA.id, { azp: this.origin, ...claims }, header);
  }

  expiredToken(): Promise<string> {
    const now = nowSeconds();
    return this.token({ iat: now - 120, nbf: now - 130, exp: now - 60 });
  }

  /** Valid in every claim, with the signature of another token. */
  async forgedToken(claims: Fields = {}): Promise<string> {
    const [genuine, other] = await Promise.all([this.token(claims), this.token()]);
    return genuine.replace(/[^.]+$/, other.split(".")[2]);
  }

  suffixed(name: string): string {
    const hash = createHash("sha1").update(this.clerk.publishableKey).digest("base64url");
    return `${name}_${hash.slice(0, 8)}`;
  }

  /** The cookies of a signed-in browser, but for what `held` says. */
  async cookies(held: Held = {}, style = this.style): Promise<Record<string, string>> {
    const {
      token = await this.token(),
      uat = this.signedInAt,
      devBrowser = this.development ? DEV_BROWSER : null,
    } = held;
    const values = { __session: token, __client_uat: uat, __clerk_db_jwt: devBrowser };
    const cookies: Record<string, string> = {};
    for (const [name, value] of Object.entries(values)) {
      if (value === null) continue;
      if (style !== "suffixed") cookies[name] = String(value);
      if (style !== "plain") cookies[this.suffixed(name)] = String(value);
    }
    return cookies;
  }

  /** A navigation whose session cookie holds this token. */
  async holding(token: string | Promise<string>): Promise<Probe> {
    return { cookies: await this.cookies({ token: await token }) };
  }

  /** A navigation with no session cookie, which starts a handshake. */
  async needingHandshake(rest: Probe = {}): Promise<Probe> {
    return { ...rest, cookies: { ...(await this.cookies({ token: null })), ...rest.cookies } };
  }

  /** Runs a handshake at the stand-in, and gives the nonce or token that it returns. */
  async handshake(form: ReturnForm, { signedIn = true } = {}): Promise<string> {
    const jar = new CookieJar();
    if (signedIn) await jar.signIn(this.clerk.url, ADA.id, this.origin);
    const query = new URLSearchParams({
      redirect_url: this.origin,
      format: form,
      suffixed_cookies: String(this.style !== "plain"),
    });
    const back = new URL(await jar.follow(`${this.clerk.url}/v1/client/handshake?${query}`));
    const result = back.searchParams.get(RETURN_NAMES[form]) ?? jar.cookies.get(RETURN_NAMES[form]);
    if (!result) throw new Error(`The handshake returned no ${form}`);
    return result;
  }

  /** A handshake token whose only directive sets this session token. */
  async handshakeSetting(token: string | Promise<string>, header: Fields = {}): Promise<string> {
    return this.token({ sub: null, handshake: [`__session=${await token}; Path=/`] }, header);
  }

  /** The navigation that comes back from a handshake, with its result where Clerk puts it. */
  returning(results: Partial<Record<ReturnForm, string>>, inQuery = this.development) {
    const named = Object.fromEntries(
      Object.entries(results).map(([form, value]) => [RETURN_NAMES[form as ReturnForm], value]),
    );
    return this.needingHandshake(inQuery ? { query: { tab: "2", ...named } } : { cookies: named });
  }
}
