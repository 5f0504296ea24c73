// Runs one of the workspace's binaries and collects what it prints.
import { spawn, type ChildProcess } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export type Settings = Record<string, string | undefined>;

const REPOSITORY = path.resolve(import.meta.dirname, "../..");
const BINARIES = path.resolve(REPOSITORY, process.env.CARGO_TARGET_DIR ?? "target", "debug");
const START_TIMEOUT_MS = 40_000;
const STOP_TIMEOUT_MS = 5_000;

export class Program {
  stdout = "";
  stderr = "";
  /** Resolves to the exit code, or to null if a signal ended the program. */
  readonly exited: Promise<number | null>;
  private readonly child: ChildProcess;
  private running = true;

  /** It sees only `settings`, so real keys in the caller's environment never reach it. */
  constructor(
    private readonly name: string,
    args: string[],
    settings: Settings = {},
    cwd?: string,
  ) {
    const binary = path.join(BINARIES, name);
    if (!existsSync(binary)) throw new Error(`${binary} is missing. Run: cargo build --workspace`);
    this.child = spawn(binary, args, { cwd, env: settings, stdio: ["ignore", "pipe", "pipe"] });
    this.child.stdout?.setEncoding("utf8").on("data", (text) => (this.stdout += text));
    this.child.stderr?.setEncoding("utf8").on("data", (text) => (this.stderr += text));
    this.child.on("error", (error) => (this.stderr += error.message));
    this.exited = new Promise((resolve) => {
      this.child.on("close", (code) => {
        this.running = false;
        resolve(code);
      });
    });
  }

  /** Stops the program and throws, quoting its output, if `holds` does not come true. */
  async waitUntil(description: string, holds: () => boolean | Promise<boolean>): Promise<void> {
    const deadline = Date.now() + START_TIMEOUT_MS;
    while (!(await holds())) {
      if (!this.running || Date.now() > deadline) {
        await this.stop();
        throw new Error(`${this.name} never ${description}:\n${this.stdout}${this.stderr}`);
      }
      await sleep(20);
    }
  }

  async stop(): Promise<void> {
    this.child.kill("SIGTERM");
    const force = setTimeout(() => this.child.kill("SIGKILL"), STOP_TIMEOUT_MS);
    await this.exited;
    clearTimeout(force);
  }
}
