// The session in the browser: requests with a current token, signing out, and leaving at the end.
(() => {
  const REQUEST_PATIENCE_MS = 60000;
  const NOT_RENEWED = {
    status: 503,
    body: JSON.stringify({
      code: "CLERK_UNAVAILABLE",
      message:
        "Your session could not be renewed. Open the dashboard in a new tab, then try again here.",
    }),
  };

  /** @param {string} url @param {string} body @param {string | null} [bearer] */
  async function send(url, body, bearer) {
    const response = await fetch(url, {
      method: "POST",
      body,
      signal: AbortSignal.timeout(REQUEST_PATIENCE_MS),
      headers: {
        Accept: "application/json",
        "Content-Type": "application/x-www-form-urlencoded",
        ...(bearer && { Authorization: `Bearer ${bearer}` }),
      },
    });
    return { status: response.status, body: await response.text() };
  }

  /**
   * Staff get their errors as JSON; the plain 404 is what outsiders get.
   * @param {{ status: number, body: string }} reply
   */
  const isTurnedAway = (reply) => reply.status === 404 && !reply.body.startsWith("{");

  /** @param {string} url @param {string} body */
  async function post(url, body) {
    const reply = await send(url, body, await window.staffroom.token());
    if (!isTurnedAway(reply)) return reply;

    const bearer = await window.staffroom.freshToken();
    // The token may only have lapsed, which is no reason to throw away what was typed.
    if (bearer === undefined) return NOT_RENEWED;
    const retried = await send(url, body, bearer);
    if (!isTurnedAway(retried)) return retried;
    leave();
    return new Promise(() => {});
  }

  let hasLeft = false;

  function clearPage() {
    hasLeft = true;
    document.title = "";
    document.body.replaceChildren();
  }

  function leave() {
    if (hasLeft) return;
    clearPage();
    location.replace("/");
  }

  /** Has clerk-js end the session. Unlike its `signOut`, this shows whether that worked. */
  async function removeSession() {
    const session = window.Clerk?.session;
    const removed = session && (await window.staffroom.patiently(session.remove()).catch(() => {}));
    return removed?.status === "removed";
  }

  /** @param {string} body @returns {{ code?: string, message?: string }} */
  function errorIn(body) {
    try {
      return JSON.parse(body);
    } catch {
      return {};
    }
  }

  /** Rejects with a message if the session lives on; resolves to one if Clerk did not confirm. */
  async function signOut() {
    // Set first, or the live stream's end would navigate away before the outcome is known.
    hasLeft = true;
    const bearer = window.Clerk?.loaded ? await window.staffroom.token() : undefined;
    const reply = await send("/staff/api/sign_out", "", bearer).catch(() => undefined);
    if (reply && isTurnedAway(reply)) {
      hasLeft = false;
      if (bearer === null) return leave();
      // The token has lapsed. The plain form can renew it without clerk-js.
      return document.forms.namedItem("sign-out")?.submit();
    }
    const hasEnded = reply?.status === 200 || (await removeSession());
    const error = errorIn(reply?.body ?? "{}");
    if (!hasEnded && error.code !== "UNCONFIRMED") {
      hasLeft = false;
      const why = error.message ?? "The server could not be reached. Try again.";
      throw `You are still signed in. ${why}`;
    }
    clearPage();
    window.dispatchEvent(new Event("staffroom:signed-out"));
    if (!hasEnded) return error.message ?? "";
    // This clears Clerk's cookies, so that the company's application notices at once.
    const tidied = window.Clerk?.loaded && window.Clerk.signOut(() => {});
    await window.staffroom.patiently(Promise.resolve(tidied)).catch(() => {});
    location.replace("/");
  }

  // A page restored by the Back button has not been through the gate.
  window.addEventListener("pageshow", (event) => {
    if (!event.persisted) return;
    clearPage();
    location.reload();
  });

  window.staffroom = { ...window.staffroom, post, leave, signOut };
})();
