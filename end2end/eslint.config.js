// Run from the repository's root, so that it also covers the scripts that pages load.
import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

export default defineConfig(
  globalIgnores(["**/test-results", "**/playwright-report", "**/.clerk-js"]),
  js.configs.recommended,
  {
    files: ["public/*.js", "crates/fake-clerk/assets/*.js"],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ["end2end/**/*.js"],
    languageOptions: { globals: globals.node },
  },
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.recommended],
    languageOptions: {
      parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname },
    },
    rules: {
      // An assertion that is not awaited checks nothing.
      "@typescript-eslint/no-floating-promises": "error",
      // Playwright reads a fixture's dependencies from this pattern, even when it has none.
      "no-empty-pattern": ["error", { allowObjectPatternsAsParameters: true }],
    },
  },
);
