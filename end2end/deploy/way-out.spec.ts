// The server's way out to Clerk: the stand-in behind TLS with a private certificate, and a proxy.
import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";

import { expect, serverTest } from "../support";
import { close, forwardTo, listen } from "../support/local-server";
import { Program, type Settings } from "../support/program";

/** 127.0.0.1 in a spelling that Staffroom does not take for loopback, which skips the proxy. */
const ADDRESS = "::ffff:7f00:1";
const HOST = `[${ADDRESS}]`;

interface Network {
  port: number;
  proxyUrl: string;
  /** What the proxy was asked to connect to. */
  tunnels: string[];
  /** Runs a command with this `.env`, and resolves to all that it printed. */
  run(command: string, envFile: string, environment?: Settings): Promise<string>;
}

const test = serverTest.extend<{ network: Network }>({
  network: async ({ clerk }, use) => {
    const cwd = await mkdtemp(path.join(tmpdir(), "staffroom-way-out-"));
    const request = `req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=stand-in
      -addext subjectAltName=DNS:clerk.localhost,IP:127.0.0.1 -addext basicConstraints=critical,CA:FALSE
      -keyout key.pem -out cert.pem`;
    await promisify(execFile)("openssl", request.split(/\s+/), { cwd });
    const read = (name: string) => readFile(path.join(cwd, name));
    const keys = { key: await read("key.pem"), cert: await read("cert.pem") };
    const front = createTlsServer(keys, forwardTo(clerk.url));
    const port = await listen(front);
    const tunnels: string[] = [];
    const proxy = createServer().on("connect", ({ url = "" }, socket) => {
      tunnels.push(url);
      const onward = connect(port, "127.0.0.1", () => socket.write("HTTP/1.1 200 OK\r\n\r\n"));
      socket.on("error", () => onward.destroy()).pipe(onward);
      onward.on("error", () => socket.destroy()).pipe(socket);
    });
    const run: Network["run"] = async (command, envFile, environment) => {
      await writeFile(path.join(cwd, ".env"), envFile, { mode: 0o600 });
      const api = { CLERK_API_URL: `https://${HOST}:${port}` };
      const settings = { ...clerk.settings, ...api, ...environment };
      const program = new Program("staffroom", [command], settings, cwd);
      await program.exited;
      return program.stdout + program.stderr;
    };
    await use({ port, proxyUrl: `http://127.0.0.1:${await listen(proxy)}`, tunnels, run });
    [front, proxy].forEach(close);
    await rm(cwd, { recursive: true });
  },
});

test("an untrusted certificate is named, with the mend", async ({ network: { port, run } }) => {
  const direct = { CLERK_API_URL: `https://127.0.0.1:${port}` };

  for (const command of ["doctor", "sync"]) {
    expect(await run(command, "", direct)).toMatch(/invalid peer certificate.*SSL_CERT_FILE/);
  }

  expect(await run("doctor", "SSL_CERT_FILE=cert.pem", direct)).toContain("ok    Clerk API");
  expect(await run("doctor", "SSL_CERT_FILE=key.pem", direct)).toContain("no PEM certificate");
});

test("Clerk is reached through a proxy named in .env", async ({ network }) => {
  const { port, proxyUrl, tunnels, run } = network;
  const envFile = `HTTPS_PROXY=${proxyUrl}\nSSL_CERT_FILE=cert.pem`;

  const report = await run("doctor", envFile, { CLERK_API_URL: `https://clerk.localhost:${port}` });

  expect(report).toContain("ok    Clerk API");
  expect(tunnels).toContain(`clerk.localhost:${port}`);
});

test("a proxy counts in .env as it does in the environment", async ({ network }) => {
  const { port, proxyUrl, tunnels, run } = network;
  const isProxied = async (envFile: string, environment?: Settings) => {
    await run("doctor", envFile, environment);
    return tunnels.splice(0).includes(`${HOST}:${port}`);
  };

  expect(await isProxied(`HTTPS_PROXY=${proxyUrl}`)).toBe(true);
  expect(await isProxied(`all_proxy="${proxyUrl}"`)).toBe(true);
  expect(await isProxied(`HTTPS_PROXY=${proxyUrl}\nNO_PROXY=${ADDRESS}`)).toBe(false);
  expect(await isProxied(`NO_PROXY=${ADDRESS}`, { HTTPS_PROXY: proxyUrl })).toBe(false);
  expect(await isProxied("HTTPS_PROXY=http://127.0.0.1:1", { https_proxy: proxyUrl })).toBe(true);
});

test("a mistyped proxy is named, and its password is not", async ({ network }) => {
  const report = await network.run("sync", "HTTPS_PROXY=http://me:hunter2@127.0.0.1:port");

  expect(report).toContain("HTTPS_PROXY must be a URL");
  expect(report).not.toContain("hunter2");
});
