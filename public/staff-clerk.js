// Loads clerk-js and asks it for tokens, keeping track of why that fails when it does.
(() => {
  const PATIENCE_MS = 4000;
  /** clerk-js can go on retrying for a minute before it gives up. */
  const SLOW_LOAD_MS = 10000;
  /** Each attempt to load starts another of clerk-js's timers, so unasked ones are rare. */
  const RELOAD_GAP_MS = 60000;

  /** @type {Window["staffroom"]["patiently"]} */
  const patiently = (promise) =>
    new Promise((resolve, reject) => {
      promise.then(resolve, reject);
      setTimeout(() => reject(new Error("Clerk did not answer")), PATIENCE_MS);
    });

  /** @type {string | undefined} */
  let fault;

  /** @param {string} [code] */
  function setFault(code) {
    if (code === fault) return;
    fault = code;
    window.dispatchEvent(new Event("staffroom:clerk"));
  }

  /** @param {{ errors?: { code: string }[] }} [error] */
  const noteError = (error) => setFault(error?.errors?.[0]?.code ?? "unreachable");

  const pageLoaded = new Promise((resolve) => {
    if (window.Clerk || document.readyState === "complete") resolve(undefined);
    else window.addEventListener("load", resolve);
  });

  /** A script element runs only once, so a new one takes the place of the one that failed. */
  function fetchScriptAgain() {
    const failed = document.querySelector("script[data-clerk-publishable-key]");
    const script = document.createElement("script");
    for (const { name, value } of failed?.attributes ?? []) script.setAttribute(name, value);
    return new Promise((resolve) => {
      script.onload = script.onerror = resolve;
      failed?.replaceWith(script);
    });
  }

  /** @type {Promise<void> | undefined} */
  let loading;
  let lastAttempt = 0;

  async function attemptLoad() {
    await pageLoaded;
    if (!window.Clerk && lastAttempt > 0) await fetchScriptAgain();
    if (!window.Clerk) return setFault("script");
    const slow = setTimeout(() => setFault(fault ?? "unreachable"), SLOW_LOAD_MS);
    await window.Clerk.load({ telemetry: false }).finally(() => clearTimeout(slow));
    // Offline, or with Clerk failing, `load` resolves all the same.
    setFault(window.Clerk.loaded && window.Clerk.status !== "degraded" ? undefined : "unreachable");
  }

  /** Waits a while for the attempt. Requests fall back to the cookie meanwhile. */
  function load() {
    loading ??= attemptLoad()
      .catch(noteError)
      .finally(() => {
        loading = undefined;
        lastAttempt = performance.now();
      });
    return patiently(loading).catch(() => {});
  }

  let settled = load();

  let hadSession = false;

  /** A degraded clerk-js guesses the session from the cookie, so finding none proves nothing. */
  function isSignedOut() {
    if (!window.Clerk?.loaded) return false;
    hadSession ||= Boolean(window.Clerk.session);
    return !window.Clerk.session && (hadSession || window.Clerk.status !== "degraded");
  }

  /** @type {Window["staffroom"]["token"]} */
  async function token(options) {
    await settled;
    if (isSignedOut()) return null;
    if (!window.Clerk?.session) return undefined;
    try {
      const current = await patiently(window.Clerk.session.getToken(options));
      if (current && (options?.skipCache || window.Clerk.status === "ready")) setFault(undefined);
      return current ?? (window.Clerk.session ? undefined : null);
    } catch (error) {
      if (!window.Clerk.session) return null;
      noteError(/** @type {object} */ (error));
      return undefined;
    }
  }

  async function freshToken() {
    const isDue = performance.now() - lastAttempt > RELOAD_GAP_MS;
    if (!window.Clerk?.loaded && (loading || isDue)) settled = load();
    const fresh = await token({ skipCache: true });
    if (fresh === undefined) setFault(fault ?? "unreachable");
    return fresh;
  }

  function retryClerk() {
    if (!window.Clerk?.loaded) settled = load();
    void freshToken();
  }

  /** After a factor is checked again, only a new token shows it. */
  async function adoptVerification() {
    await window.Clerk?.setActive({ session: window.Clerk.session?.id });
    await freshToken();
  }

  const clerkFault = () => fault;

  const api = { patiently, token, freshToken, adoptVerification, retryClerk, clerkFault };
  window.staffroom = { ...window.staffroom, ...api };
})();
