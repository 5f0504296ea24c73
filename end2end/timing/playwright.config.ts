import { defineConfig } from "@playwright/test";

import tests from "../playwright.config";

export default defineConfig(tests, {
  testMatch: "interactions.ts",
  outputDir: "../test-results",
  timeout: 300_000,
  use: { baseURL: process.env.TIMED_URL },
});
