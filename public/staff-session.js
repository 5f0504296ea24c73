// The Clerk session in the browser: fresh tokens for requests, and leaving when it ends.
(() => {
  const CLERK_PATIENCE_MS = 4000;
  const REQUEST_PATIENCE_MS = 60000;

  /** @type {<T>(promise: Promise<T>) => Promise<T>} */
  const patiently = (promise) =>
    new Promise((resolve, reject) => {
      promise.then(resolve, reject);
      setTimeout(() => reject(new Error("Clerk did not answer")), CLERK_PATIENCE_MS);
    });

  const pageLoaded = new Promise((resolve) => {
    if (window.Clerk || document.readyState === "complete") resolve(undefined);
    else window.addEventListener("load", resolve);
  });
  // Requests fall back to the cookie when clerk-js does not load.
  const loadClerk = () => patiently(pageLoaded.then(() => window.Clerk?.load())).catch(() => {});
  let clerkSettled = loadClerk();

  /**
   * Resolves to a current token, `null` without a session, or `undefined` if Clerk is silent.
   * @param {{ skipCache: boolean }} [options]
   */
  async function token(options) {
    await clerkSettled;
    const session = window.Clerk?.session;
    if (!session) return null;
    return patiently(session.getToken(options)).catch(() =>
      window.Clerk?.session ? undefined : null,
    );
  }

  function freshToken() {
    if (!window.Clerk?.loaded) clerkSettled = loadClerk();
    return token({ skipCache: true });
  }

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
    const reply = await send(url, body, await token());
    if (!isTurnedAway(reply)) return reply;

    const bearer = await freshToken();
    // The token may only have lapsed, which is no reason to throw away what was typed.
    if (bearer === undefined) throw new Error("The session could not be renewed");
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

  async function signOut() {
    await clerkSettled;
    if (!window.Clerk) throw new Error("clerk-js is not loaded");
    // Set first, or the live stream's end could navigate away before Clerk has been told.
    hasLeft = true;
    try {
      await window.Clerk.signOut({ redirectUrl: "/" });
    } catch (error) {
      hasLeft = false;
      throw error;
    }
    clearPage();
    window.dispatchEvent(new Event("staffroom:signed-out"));
  }

  // A page restored by the Back button has not been through the gate.
  window.addEventListener("pageshow", (event) => {
    if (!event.persisted) return;
    clearPage();
    location.reload();
  });

  window.staffroom = {
    ...window.staffroom,
    post,
    freshToken,
    leave,
    signOut,
    copy: async (text) => navigator.clipboard.writeText(text),
  };
})();
