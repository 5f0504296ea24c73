// What the page's scripts find on `window`. This file is only for type checking.

interface Window {
  /** Absent when clerk-js could not be fetched. */
  Clerk?: {
    loaded: boolean;
    version?: string;
    status?: string;
    session?: {
      id: string;
      getToken(options?: { skipCache: boolean }): Promise<string | null>;
      remove(): Promise<{ status: string }>;
    } | null;
    load(options: { telemetry: false }): Promise<void>;
    setActive(options: { session?: string }): Promise<void>;
    signOut(afterwards: () => void): Promise<void>;
  };

  reloadForAsset(url: string, error?: unknown): Promise<void>;
  isReloading?: boolean;

  /** Shared by the scripts, and called by the WASM. */
  staffroom: {
    zoneIsNew: boolean;
    post(url: string, body: string): Promise<{ status: number; body: string }>;
    /** Rejects if Clerk takes more than a few seconds. */
    patiently<T>(promise: Promise<T>): Promise<T>;
    /** A current token, `null` without a session, or `undefined` if clerk-js cannot tell. */
    token(options?: { skipCache: boolean }): Promise<string | null | undefined>;
    clerkFault(): string | undefined;
    retryClerk(): void;
    adoptVerification(): Promise<void>;
    freshToken(): Promise<string | null | undefined>;
    leave(): void;
    signOut(): Promise<string | void>;
    follow(viewerId: string, renderedAt: number): void;
    changed(topic: string): void;
  };
}
