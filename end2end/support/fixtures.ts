// Every test gets a stand-in, a server and a database of its own.
import { writeFile } from "node:fs/promises";

import {
  test as base,
  expect,
  type BrowserContext,
  type BrowserContextOptions,
  type Page,
} from "@playwright/test";

import type { ClerkOptions } from "./clerk-types";
import { FakeClerk } from "./fake-clerk";
import { Problems } from "./problems";
import type { Settings } from "./program";
import { Staffroom } from "./staffroom";

interface Servers {
  /** Set with `test.use({ clerkOptions: { development: true } })`. */
  clerkOptions: ClerkOptions;
  /** Set with `test.use({ settings: { STAFFROOM_WRITES_PER_MINUTE: "2" } })`. */
  settings: Settings;
  clerk: FakeClerk;
  app: Staffroom;
}

interface Browsers {
  /** Fails the test on anything a browser complained of, unless allowed here. */
  problems: Problems;
  /** Opens a page in a browser with its own cookies, for a second person. */
  anotherPage: (options?: BrowserContextOptions) => Promise<Page>;
}

/** For tests without a browser. It starts only the servers that a test names. */
export const serverTest = base.extend<Servers>({
  clerkOptions: [{}, { option: true }],
  settings: [{}, { option: true }],

  clerk: async ({ clerkOptions }, use) => {
    const clerk = await FakeClerk.start(clerkOptions);
    await use(clerk);
    await clerk.stop();
  },

  app: async ({ clerk, settings }, use, testInfo) => {
    const app = await Staffroom.start(clerk, settings);
    await use(app);
    await app.remove();
    if (testInfo.status !== testInfo.expectedStatus) {
      const path = testInfo.outputPath("staffroom.log");
      await writeFile(path, app.log);
      await testInfo.attach("staffroom.log", { path, contentType: "application/octet-stream" });
    }
    expect(app.log.match(/panicked at.*\n.*/g) ?? [], "the server panicked").toEqual([]);
  },
});

export const test = serverTest.extend<Browsers>({
  baseURL: ({ app }, use) => use(app.url),

  problems: async ({}, use) => {
    await use(new Problems());
  },

  context: async ({ context, problems }, use) => {
    await problems.watch(context);
    await use(context);
    expectNone(problems);
  },

  anotherPage: async ({ browser, baseURL, problems }, use) => {
    const contexts: BrowserContext[] = [];
    await use(async (options) => {
      const context = await browser.newContext({ baseURL, ...options });
      contexts.push(context);
      await problems.watch(context);
      return context.newPage();
    });
    await Promise.all(contexts.map((context) => context.close()));
    expectNone(problems);
  },
});

function expectNone(problems: Problems): void {
  expect(problems.unexpected(), "the browser reported problems").toEqual([]);
}
