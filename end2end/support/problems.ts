// Collects what a browser complains of: console, page and hydration errors, and CSP violations.
import type { BrowserContext, ConsoleMessage, Response } from "@playwright/test";

const FAILED_LOAD = "Failed to load resource";
const LOOPBACK = ["127.0.0.1", "localhost"];
const watchers = new WeakMap<BrowserContext, Problems>();

interface Problem {
  text: string;
  url: string;
}

interface Excuse {
  /** An HTTP status, or a network error such as `ERR_CONNECTION_REFUSED`. */
  cause: number | string;
  url: string | RegExp;
  times: number;
}

export class Problems {
  private readonly seen: Problem[] = [];
  private readonly excuses: Excuse[] = [];
  private readonly served = new Set<string>();

  static of(context: BrowserContext): Problems | undefined {
    return watchers.get(context);
  }

  async watch(context: BrowserContext): Promise<void> {
    watchers.set(context, this);
    context.on("console", (message) => {
      if (isProblem(message)) this.seen.push({ text: message.text(), url: message.location().url });
    });
    context.on("weberror", (error) => {
      this.seen.push({ text: `Uncaught ${error.error()}`, url: error.page()?.url() ?? "" });
    });
    // Chromium resolves no other name, so such a request goes nowhere. It must not be made at all.
    context.on("request", (request) => {
      const { protocol, hostname } = new URL(request.url());
      const isLocal = LOOPBACK.includes(hostname) || this.served.has(request.url());
      if (protocol.startsWith("http") && !isLocal) {
        this.seen.push({ text: "A request for another machine", url: request.url() });
      }
    });
    // Chromium does not log every violation: an `eval` that a script catches is silent.
    await context.addInitScript(() => {
      addEventListener("securitypolicyviolation", (event) => {
        console.error(`CSP violation: ${event.violatedDirective} blocked ${event.blockedURI}`);
      });
    });
  }

  /** Answers for a picture on another machine, so that no request for it leaves the browser. */
  async servePicture(context: BrowserContext, url: string): Promise<void> {
    this.served.add(url);
    const body = '<svg xmlns="http://www.w3.org/2000/svg"/>';
    await context.route(url, (route) => route.fulfill({ contentType: "image/svg+xml", body }));
  }

  /** Lets loads fail with this status or network error, where the URL contains or matches `url`. */
  allowFailedLoad(cause: Excuse["cause"], url: Excuse["url"]): void {
    this.excuses.push({ cause, url, times: Infinity });
  }

  /** Chromium asks for the icon when it likes, so the request may meet a session that was spoilt. */
  allowRefusedIcon(): void {
    this.allowFailedLoad(404, "/staff/pkg/icon.svg");
  }

  /** Excuses this one failed response, and no later one like it. */
  excuse(response: Response): void {
    this.excuses.push({ cause: response.status(), url: response.url(), times: 1 });
  }

  unexpected(): string[] {
    const excuses = this.excuses.map((excuse) => ({ ...excuse }));
    const isExcused = (problem: Problem) =>
      excuses.some((excuse) => covers(excuse, problem) && excuse.times-- > 0);
    return this.seen
      .filter((problem) => !isExcused(problem))
      .map(({ text, url }) => `${text} (${url})`);
  }
}

function isProblem(message: ConsoleMessage): boolean {
  const isHydrationWarning = message.type() === "warning" && /hydrat/i.test(message.text());
  return message.type() === "error" || isHydrationWarning;
}

function covers({ cause, url }: Excuse, problem: Problem): boolean {
  return (
    problem.text.startsWith(FAILED_LOAD) &&
    problem.text.includes(typeof cause === "number" ? `status of ${cause}` : cause) &&
    (typeof url === "string" ? problem.url.includes(url) : url.test(problem.url))
  );
}
