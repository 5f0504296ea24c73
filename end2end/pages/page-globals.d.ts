// What the page's scripts find on `window`. This file is only for type checking.

interface Window {
  /** Absent when clerk-js could not be fetched. */
  Clerk?: {
    loaded: boolean;
    session?: { getToken(options?: { skipCache: boolean }): Promise<string | null> } | null;
    load(): Promise<void>;
    signOut(options: { redirectUrl: string }): Promise<void>;
  };

  /** Shared by the scripts, and called by the WASM. */
  staffroom: {
    zoneIsNew: boolean;
    post(url: string, body: string): Promise<unknown>;
    freshToken(): Promise<string | null | undefined>;
    leave(): void;
    signOut(): Promise<void>;
    copy(text: string): Promise<void>;
    follow(viewerId: string, renderedAt: number): void;
  };
}
