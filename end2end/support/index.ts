export { expect } from "@playwright/test";

export type * from "./clerk-types";
export { FakeClerk } from "./fake-clerk";
export { serverTest, test } from "./fixtures";
export { ADA, BAKERY, BEN, CLEO, DAN, type Person } from "./people";
export { hydrated, signIn } from "./sign-in";
export { Staffroom } from "./staffroom";
