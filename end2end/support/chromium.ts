// The installed Chromium, kept to this machine.
import { existsSync } from "node:fs";
import path from "node:path";

import type { LaunchOptions } from "@playwright/test";

function onPath(program: string): string | undefined {
  const directories = (process.env.PATH ?? "").split(path.delimiter);
  return directories.map((directory) => path.join(directory, program)).find(existsSync);
}

export const chromiumOptions: LaunchOptions = {
  executablePath:
    process.env.CHROMIUM ??
    ["chromium", "chromium-browser", "google-chrome"].map(onPath).find(Boolean),
  args: [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-proxy-server",
    // clerk-js takes an automated browser to be offline, and then swallows its errors.
    "--disable-blink-features=AutomationControlled",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
  ],
};
