// The people on the stand-in's sign-in page.

export interface Person {
  id: string;
  name: string;
  email: string;
}

/** Staff. */
export const ADA: Person = { id: "user_sample_ada", name: "Ada Sample", email: "ada@do.dev" };
/** Staff. */
export const BEN: Person = { id: "user_sample_ben", name: "Ben Sample", email: "ben@do.dev" };
/** Has a staff address but not the flag. */
export const CLEO: Person = { id: "user_sample_cleo", name: "Cleo Sample", email: "cleo@do.dev" };
/** A customer. */
export const DAN: Person = { id: "user_sample_dan", name: "Dan Sample", email: "dan@example.com" };

/** A sample organisation with three members, an invitation and a domain. */
export const BAKERY = { id: "org_sample_bakery", name: "Sample Bakery" };
