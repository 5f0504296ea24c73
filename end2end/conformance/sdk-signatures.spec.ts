// Clerk's SDK verifies the tokens and webhooks that the stand-in signs.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

import { verifyToken } from "@clerk/backend";
import { verifyWebhook } from "@clerk/backend/webhooks";

import { ADA, DAN, expect, serverTest as test, type FakeClerk } from "../support";
import { nowSeconds } from "./sdk";

function verify(clerk: FakeClerk, token: string) {
  return verifyToken(token, { apiUrl: clerk.url, secretKey: clerk.secretKey });
}

/** The request that the stand-in sends, over HTTP, when `change` happens. */
async function deliveryOf(clerk: FakeClerk, change: () => Promise<unknown>): Promise<Request> {
  const receiver = createServer().listen(0, "127.0.0.1");
  try {
    await once(receiver, "listening");
    const url = `http://127.0.0.1:${(receiver.address() as AddressInfo).port}/`;
    await clerk.sendWebhooksTo(url);
    const [[request, response]] = await Promise.all([once(receiver, "request"), change()]);
    const body = await text(request);
    response.end();
    return new Request(url, { method: request.method, headers: request.headers, body });
  } finally {
    receiver.close();
  }
}

test("the SDK verifies a session token, also after the key is rotated", async ({ clerk }) => {
  const claims = await verify(clerk, await clerk.token(ADA.id));
  expect(claims).toMatchObject({ sub: ADA.id, iss: clerk.url, v: 2, exp: claims.iat + 60 });
  expect(claims.sid).toMatch(/^sess_/);

  await clerk.rotateKey();

  expect(await verify(clerk, await clerk.token(DAN.id))).toMatchObject({ sub: DAN.id });
});

test("the SDK refuses forged and expired tokens for those reasons", async ({ clerk }) => {
  const forged = await clerk.forgedToken(ADA.id);
  const expired = await clerk.token(ADA.id, { exp: nowSeconds() - 10 });

  await expect(verify(clerk, forged)).rejects.toMatchObject({ reason: "token-invalid-signature" });
  await expect(verify(clerk, expired)).rejects.toMatchObject({ reason: "token-expired" });
});

test("the SDK verifies the webhook for each change to a user", async ({ clerk }) => {
  const changes = {
    "user.created": () => clerk.createUser({ id: "user_new", first_name: "美咲" }),
    "user.updated": () => clerk.api("POST", "/users/user_new/ban"),
    "user.deleted": () => clerk.api("DELETE", "/users/user_new"),
  };

  for (const [type, change] of Object.entries(changes)) {
    const request = await deliveryOf(clerk, change);
    const event = await verifyWebhook(request, { signingSecret: clerk.webhookSecret });
    expect(event).toMatchObject({ object: "event", type, data: { id: "user_new" } });
  }
});
