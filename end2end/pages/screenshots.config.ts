import { defineConfig } from "@playwright/test";

import tests from "../playwright.config";

export default defineConfig(tests, {
  testMatch: "screenshots.ts",
  outputDir: "../test-results",
  timeout: 180_000,
  use: { viewport: { width: 1360, height: 860 }, deviceScaleFactor: 1.5 },
});
