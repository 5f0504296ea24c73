// Clerk's own SDK, pointed at the stand-in.
import { createClerkClient, type ClerkClient } from "@clerk/backend";

import type { FakeClerk } from "../support";

export function sdkFor(clerk: FakeClerk): ClerkClient {
  return createClerkClient({
    apiUrl: clerk.url,
    secretKey: clerk.secretKey,
    publishableKey: clerk.publishableKey,
    telemetry: { disabled: true },
  });
}

/** The SDK takes the Frontend API to be on HTTPS, and the stand-in has none. */
export function withoutTls(url: string): string {
  return url.replace(/^https:/, "http:");
}

export function nowSeconds(): number {
  return Math.floor(Date.now() / 1000);
}
