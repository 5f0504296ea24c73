// A running stand-in for Clerk, with its control routes and Backend API.
import { existsSync } from "node:fs";
import path from "node:path";
import { parseEnv } from "node:util";

import type {
  ClerkOptions,
  ClerkSession,
  ClerkUser,
  Fault,
  Fields,
  HeldWebhook,
  Quirk,
  UserFields,
} from "./clerk-types";
import { Program } from "./program";

const API_VERSION = "2026-05-12";
/** The real script, which `scripts/setup.sh` fetches. */
const CLERK_JS = path.resolve(import.meta.dirname, "../.clerk-js/dist");

export class FakeClerk {
  /** The settings that point Staffroom at this instance. */
  readonly settings: Record<string, string>;
  readonly url: string;
  readonly secretKey: string;
  readonly publishableKey: string;
  readonly webhookSecret: string;

  private constructor(private readonly program: Program) {
    this.settings = parseEnv(program.stdout.replace(/^ready$/m, "")) as Record<string, string>;
    this.url = this.settings.CLERK_API_URL;
    this.secretKey = this.settings.CLERK_SECRET_KEY;
    this.publishableKey = this.settings.CLERK_PUBLISHABLE_KEY;
    this.webhookSecret = this.settings.CLERK_WEBHOOK_SIGNING_SECRET;
  }

  static async start(options: ClerkOptions = {}): Promise<FakeClerk> {
    const { users = 50, seed = 1, tokenLifetimeSeconds = 60, development } = options;
    const args = ["--users", users, "--seed", seed, "--token-lifetime", tokenLifetimeSeconds];
    if (!existsSync(CLERK_JS)) throw new Error("clerk-js is missing. Run: scripts/test browser");
    args.push("--clerk-js", CLERK_JS);
    if (development) args.push("--development");
    const program = new Program("fake-clerk", args.map(String));
    await program.waitUntil("became ready", () => program.stdout.endsWith("ready\n"));
    return new FakeClerk(program);
  }

  stop(): Promise<void> {
    return this.program.stop();
  }

  /** Calls the Backend API as another application would: `api("POST", "/users/ID/ban")`. */
  api<T = ClerkUser>(method: string, path: string, body?: Fields): Promise<T> {
    const headers = { authorization: `Bearer ${this.secretKey}`, "clerk-api-version": API_VERSION };
    return this.send(method, `/v1${path}`, body, headers);
  }

  /** The value planted in every user's private metadata. */
  privateMarker(): Promise<string> {
    return this.control("private_marker");
  }

  /** The value planted in every invitation's link. */
  ticketMarker(): Promise<string> {
    return this.control("ticket_marker");
  }

  /** Logs a wrong password. Every tenth locks the user. */
  failSignIn(userId: string): Promise<void> {
    return this.control("fail_sign_in", { user_id: userId });
  }

  user(id: string): Promise<ClerkUser | null> {
    return this.control("user", { id });
  }

  /** Oldest first. */
  users(): Promise<ClerkUser[]> {
    return this.control("users");
  }

  /** Resolves to the new user's id. */
  createUser(fields: UserFields): Promise<string> {
    return this.control("create_user", { fields });
  }

  updateUser(id: string, fields: UserFields): Promise<void> {
    return this.control("update_user", { id, fields });
  }

  deleteUser(id: string): Promise<void> {
    return this.control("delete_user", { id });
  }

  sessions(userId: string): Promise<ClerkSession[]> {
    return this.control("sessions", { user_id: userId });
  }

  revokeSessionsOf(userId: string): Promise<void> {
    return this.control("revoke_sessions_of", { user_id: userId });
  }

  /** A valid session token, but for the overrides. A null removes its key. */
  token(userId: string, claims?: Fields, header?: Fields): Promise<string> {
    return this.control("token", { user_id: userId, claims, header });
  }

  forgedToken(userId: string): Promise<string> {
    return this.control("forged_token", { user_id: userId });
  }

  /** While a user has a task, their sessions are pending. */
  requireTask(userId: string, required: boolean): Promise<void> {
    return this.control("require_task", { user_id: userId, required });
  }

  /** Makes it this many minutes since the user's sign-in factors were checked. */
  ageFactors(userId: string, minutes: number): Promise<void> {
    return this.control("age_factors", { user_id: userId, minutes });
  }

  /** Answers clerk-js with 403 `subdomain_not_allowed`. */
  refuseSubdomain(refuse: boolean): Promise<void> {
    return this.control("refuse_subdomain", { refuse });
  }

  setIssuer(issuer: string): Promise<void> {
    return this.control("set_issuer", { issuer });
  }

  rotateKey(): Promise<void> {
    return this.control("rotate_key");
  }

  sendWebhooksTo(url: string | null): Promise<void> {
    return this.control("send_webhooks_to", { url });
  }

  /** While holding, events are kept for `takeWebhooks` and not delivered. */
  holdWebhooks(hold = true): Promise<void> {
    return this.control("hold_webhooks", { hold });
  }

  takeWebhooks(): Promise<HeldWebhook[]> {
    return this.control("take_webhooks");
  }

  signWebhook(id: string, timestampSeconds: number, body: string): Promise<string> {
    return this.control("sign_webhook", { id, timestamp_seconds: timestampSeconds, body });
  }

  addFault(fault: Fault): Promise<void> {
    return this.control("add_fault", { fault });
  }

  clearFaults(): Promise<void> {
    return this.control("clear_faults");
  }

  /** Quirks left out are switched off. */
  setQuirks(quirks: Partial<Record<Quirk, boolean>>): Promise<void> {
    return this.control("set_quirks", { quirks });
  }

  /** Backend API calls, oldest first, as `METHOD /v1/path?query`. */
  calls(): Promise<string[]> {
    return this.control("calls");
  }

  clearCalls(): Promise<void> {
    return this.control("clear_calls");
  }

  private control<T>(method: string, args: Fields = {}): Promise<T> {
    return this.send("POST", `/__control/${method}`, args);
  }

  private async send<T>(method: string, path: string, body?: Fields, headers = {}): Promise<T> {
    const response = await fetch(this.url + path, {
      method,
      headers: { "content-type": "application/json", ...headers },
      body: body && JSON.stringify(body),
    });
    if (!response.ok) {
      throw new Error(`${method} ${path} answered ${response.status}: ${await response.text()}`);
    }
    return response.json();
  }
}
