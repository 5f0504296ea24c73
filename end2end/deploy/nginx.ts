// Real nginx on loopback, running deploy/nginx.conf with only its ports, paths and name changed.
import { execFile, spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { chmod, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";

import { expect } from "../support";
import { freePort } from "../support/staffroom";

const SHIPPED = path.resolve(import.meta.dirname, "../../deploy/nginx.conf");
const HOST = "127.0.0.1";

// Every path is its own, so that an ordinary user can run it. `gzip on` is Debian's default.
const MAIN = `
daemon off;
pid nginx.pid;
events {}
http {
  access_log off;
  gzip on;
  ${["client_body", "proxy", "fastcgi", "scgi", "uwsgi"].map((kind) => `${kind}_temp_path ${kind};`).join("\n")}
  include site.conf;
}`;

export class Nginx {
  readonly url: string;
  readonly plainUrl: string;
  private child?: ChildProcess;

  private constructor(
    private readonly directory: string,
    private readonly port: number,
    private readonly plainPort: number,
  ) {
    this.url = `https://${HOST}:${port}`;
    this.plainUrl = `http://${HOST}:${plainPort}`;
  }

  /** Starting is a second step, since the server and its proxy each need the other's address. */
  static async prepare(): Promise<Nginx> {
    const directory = await mkdtemp(path.join(tmpdir(), "staffroom-nginx-"));
    // Started by root, the workers run as nobody, and keep large bodies in here.
    await chmod(directory, 0o711);
    const request = `req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=${HOST}`;
    const files = "-keyout privkey.pem -out fullchain.pem";
    await promisify(execFile)("openssl", `${request} ${files}`.split(" "), { cwd: directory });
    return new Nginx(directory, await freePort(), await freePort());
  }

  async start(serverUrl: string): Promise<void> {
    await writeFile(this.file("site.conf"), await this.site(serverUrl));
    await writeFile(this.file("nginx.conf"), MAIN);
    const args = ["-p", this.directory, "-c", this.file("nginx.conf"), "-e", "stderr"];
    const child = spawn("nginx", args, { stdio: ["ignore", "ignore", "pipe"] });
    let said = "";
    child.stderr.on("data", (text) => (said += text));
    await once(child, "spawn");
    this.child = child;
    // It writes this file once it listens.
    await expect(() => expect(existsSync(this.file("nginx.pid")), said).toBe(true)).toPass({
      timeout: 10_000,
    });
  }

  /** The access log, then the error log. */
  async logs(): Promise<string> {
    const read = (name: string) => readFile(this.file(name), "utf8");
    return (await read("staffroom.log")) + (await read("staffroom-error.log"));
  }

  async remove(): Promise<void> {
    if (this.child?.kill("SIGTERM")) await once(this.child, "exit");
    await rm(this.directory, { recursive: true, force: true });
  }

  private file(name: string): string {
    return path.join(this.directory, name);
  }

  private async site(serverUrl: string): Promise<string> {
    let site = await readFile(SHIPPED, "utf8");
    for (const [shipped, here] of [
      ["listen 80", `listen ${HOST}:${this.plainPort}`],
      ["listen 443", `listen ${HOST}:${this.port}`],
      // Not every machine has IPv6.
      ["listen [::]:80", `listen unix:${this.file("80")}`],
      ["listen [::]:443", `listen unix:${this.file("443")}`],
      ["http://127.0.0.1:3000", serverUrl],
      ["admin.example.com", HOST],
      ["/etc/ssl/staffroom", this.directory],
      ["/var/log/nginx", this.directory],
    ]) {
      expect(site).toContain(shipped);
      site = site.replaceAll(shipped, here);
    }
    return site;
  }
}
