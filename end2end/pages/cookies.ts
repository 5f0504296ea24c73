// Reads and replaces the session token in a browser's cookies.
import type { BrowserContext } from "@playwright/test";

import { ADA, type FakeClerk, type Fields } from "../support";
import { Problems } from "../support/problems";

export async function cookieClaims(context: BrowserContext): Promise<Fields> {
  const token = (await context.cookies()).find(({ name }) => name === "__session")?.value;
  return JSON.parse(Buffer.from(token?.split(".")[1] ?? "e30", "base64url").toString());
}

/** Puts a token of Ada's present session, with these claims, in every session cookie. */
export async function replaceToken(
  context: BrowserContext,
  clerk: FakeClerk,
  claims: Fields,
): Promise<void> {
  Problems.of(context)?.allowRefusedIcon();
  const { sid, azp } = await cookieClaims(context);
  const value = await clerk.token(ADA.id, { sid, azp, ...claims });
  const cookies = (await context.cookies()).filter(({ name }) => name.startsWith("__session"));
  await context.addCookies(cookies.map((cookie) => ({ ...cookie, value })));
}

export function lapseToken(context: BrowserContext, clerk: FakeClerk): Promise<void> {
  return replaceToken(context, clerk, { exp: Math.floor(Date.now() / 1000) - 60 });
}
