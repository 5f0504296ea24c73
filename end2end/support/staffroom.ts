// A running `staffroom serve` with a database of its own.
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { createServer, type AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";

import type { FakeClerk } from "./fake-clerk";
import { Program, type Settings } from "./program";

export interface CommandResult {
  code: number | null;
  stdout: string;
  stderr: string;
}

export class Staffroom {
  private server?: Program;

  private constructor(
    readonly url: string,
    /** The working directory, which holds `staffroom.db`. */
    readonly directory: string,
    private readonly settings: Settings,
  ) {}

  /** Resolves once the mirror is filled. An override of `undefined` removes that setting. */
  static async start(clerk: FakeClerk, overrides: Settings = {}): Promise<Staffroom> {
    const directory = await mkdtemp(path.join(tmpdir(), "staffroom-"));
    const address = `127.0.0.1:${await freePort()}`;
    const app = new Staffroom(`http://${address}`, directory, {
      ...clerk.settings,
      STAFFROOM_LISTEN: address,
      STAFFROOM_PUBLIC_URL: `http://${address}`,
      DATABASE_URL: `sqlite://${path.join(directory, "staffroom.db")}`,
      STAFFROOM_WRITES_PER_MINUTE: "10000",
      ...overrides,
    });
    try {
      const server = await app.serve();
      await server.waitUntil("finished a sweep", () => server.stderr.includes("sweep finished"));
      await clerk.sendWebhooksTo(`${app.url}/webhooks/clerk`);
    } catch (error) {
      await app.remove();
      throw error;
    }
    return app;
  }

  /** What the server has logged since it last started. */
  get log(): string {
    return this.server?.stderr ?? "";
  }

  /** Runs a command against the same database and Clerk: `cli("audit", "verify")`. */
  async cli(...args: string[]): Promise<CommandResult> {
    const command = new Program("staffroom", args, this.settings, this.directory);
    const code = await command.exited;
    return { code, stdout: command.stdout, stderr: command.stderr };
  }

  /** Starts the server, or after `stop` starts it again on the same port and database. */
  async serve(): Promise<Program> {
    this.server = new Program("staffroom", ["serve"], this.settings, this.directory);
    await this.server.waitUntil("became ready", () => this.isReady());
    return this.server;
  }

  async stop(): Promise<void> {
    await this.server?.stop();
  }

  async remove(): Promise<void> {
    await this.stop();
    await rm(this.directory, { recursive: true, force: true });
  }

  private isReady(): Promise<boolean> {
    return fetch(`${this.url}/readyz`).then(
      (response) => response.ok,
      () => false,
    );
  }
}

/** The server must know its public URL before it listens, so it cannot pick the port itself. */
export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}
