// Tests that run against `staffroom demo`, which brings its own stand-in.
import { test } from "./fixtures";
import { Program } from "./program";

export const demoTest = (users: number) =>
  test.extend({
    baseURL: async ({}, use) => {
      const options = ["--users", String(users), "--listen", "127.0.0.1:0"];
      const demo = new Program("staffroom", ["demo", ...options]);
      await demo.waitUntil("started", () => demo.stdout.includes("Sign in as"));
      await use(demo.stdout.match(/http:\S+/)?.[0]);
      await demo.stop();
    },
  });
