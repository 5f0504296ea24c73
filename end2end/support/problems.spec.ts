// Every browser test leans on the watch for problems, so the watch is tested too.
import { test as base, expect } from "@playwright/test";

import { Problems } from "./problems";

// Nothing listens here: the test answers each request itself.
const SITE = "http://localhost:4000";
const POLICY = "script-src 'unsafe-inline'";

const test = base.extend<{ problems: Problems; show: (body: string) => Promise<void> }>({
  problems: async ({ context }, use) => {
    const problems = new Problems();
    await problems.watch(context);
    await use(problems);
  },
  show: async ({ page }, use) => {
    await page.route("**/*", (route) => route.fulfill({ status: 404 }));
    await use(async (body) => {
      const headers = { "content-type": "text/html", "content-security-policy": POLICY };
      await page.route(`${SITE}/`, (route) => route.fulfill({ headers, body }));
      await page.goto(SITE);
    });
  },
});

for (const [kind, script, report] of [
  ["a console error", "console.error('broken')", "broken"],
  ["an uncaught error", "throw new Error('thrown')", "thrown"],
  ["a rejected promise", "Promise.reject(new Error('rejected'))", "rejected"],
  ["a hydration warning", "console.warn('Hydration mismatch')", "Hydration mismatch"],
  ["a silent CSP violation", "try { eval('1') } catch {}", "CSP violation"],
]) {
  test(`${kind} is a problem`, async ({ problems, show }) => {
    await show(`<script>${script}</script>`);

    await expect.poll(() => problems.unexpected()).toEqual([expect.stringContaining(report)]);
  });
}

test("a failed load is a problem unless its status and URL are allowed", async ({
  problems,
  show,
}) => {
  await show(`<img src="/a.png"><img src="/b.png">`);
  await expect.poll(() => problems.unexpected()).toHaveLength(2);

  problems.allowFailedLoad(404, "/a.png");
  problems.allowFailedLoad(500, "/b.png");

  expect(problems.unexpected()).toEqual([expect.stringContaining("/b.png")]);
});

test("a missing icon is a problem unless the icon itself is allowed", async ({
  problems,
  show,
}) => {
  problems.allowFailedLoad(404, "/a.png");
  await show(`<img src="/staff/pkg/icon.svg">`);
  await expect.poll(() => problems.unexpected()).toEqual([expect.stringContaining("icon.svg")]);

  problems.allowRefusedIcon();

  expect(problems.unexpected()).toEqual([]);
});
