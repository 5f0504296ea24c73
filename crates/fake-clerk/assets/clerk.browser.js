// The little of clerk-js that Staffroom uses, for the demo: it keeps the session cookie fresh, checks
// a second factor and signs out. The browser tests run the real script.
(() => {
  /**
   * @typedef {object} Client
   * @property {{ id: string, user_id: string, last_active_token: { jwt: string } }[]} sessions
   * @property {number | null} updated_at
   */
  /**
   * @typedef {object} Session
   * @property {string} id
   * @property {string} status
   * @property {typeof getToken} getToken
   * @property {typeof remove} remove
   * @property {typeof startVerification} startVerification
   * @property {typeof attemptSecondFactorVerification} attemptSecondFactorVerification
   */
  /** @typedef {{ session?: Session | null, user?: { id: string } | null }} Resources */

  const YEAR_SECONDS = 365 * 24 * 60 * 60;
  // Clerk renews a 60-second token at about 43 seconds.
  const RENEW_AT_SHARE_OF_LIFETIME = 0.7;

  const script = /** @type {HTMLScriptElement} */ (document.currentScript);
  const frontendApi = new URL(script.src).origin;
  const publishableKey = script.dataset.clerkPublishableKey ?? "";

  /** @type {Set<(resources: Resources) => void>} */
  const listeners = new Set();
  /** @type {Promise<void> | undefined} */
  let loading;
  /** @type {Promise<void> | undefined} */
  let renewing;
  /** @type {string | null} */
  let token = null;
  let renewAt = 0;
  let suffix = "";

  async function cookieSuffix() {
    const hash = await crypto.subtle.digest("SHA-1", new TextEncoder().encode(publishableKey));
    const base64 = btoa(String.fromCharCode(...new Uint8Array(hash)));
    return base64.replaceAll("+", "-").replaceAll("/", "_").slice(0, 8);
  }

  /** @param {string} name @param {string | null} value */
  function writeCookie(name, value) {
    const maxAge = value === null ? 0 : YEAR_SECONDS;
    for (const fullName of [name, `${name}_${suffix}`]) {
      document.cookie = `${fullName}=${value ?? ""}; Path=/; Max-Age=${maxAge}; SameSite=Lax`;
    }
  }

  /** @param {string} method @param {string} path @returns {Promise<Client>} */
  async function call(method, path) {
    const response = await fetch(frontendApi + path, { method, credentials: "include" });
    if (!response.ok) throw new Error(`Clerk answered ${response.status}`);
    return (await response.json()).response;
  }

  /** @param {string} jwt */
  function lifetimeMs(jwt) {
    const { iat, exp } = JSON.parse(atob(jwt.split(".")[1].replaceAll("-", "+").replaceAll("_", "/")));
    return (exp - iat) * 1000;
  }

  /** @param {Client} client */
  function adopt({ sessions: [session], updated_at }) {
    token = session?.last_active_token.jwt ?? null;
    renewAt = Date.now() + (token ? lifetimeMs(token) : 0) * RENEW_AT_SHARE_OF_LIFETIME;
    writeCookie("__session", token);
    writeCookie("__client_uat", String((updated_at ?? 0) / 1000));
    const methods = { getToken, remove, startVerification, attemptSecondFactorVerification };
    clerk.session = session ? { id: session.id, status: "active", ...methods } : null;
    clerk.user = session ? { id: session.user_id } : null;
  }

  function notify() {
    for (const listener of listeners) listener({ session: clerk.session, user: clerk.user });
  }

  function renew() {
    renewing ??= call("GET", "/v1/client")
      .then(adopt)
      .then(notify)
      .finally(() => (renewing = undefined));
    return renewing;
  }

  /** @param {{ skipCache?: boolean }} [options] @returns {Promise<string | null>} */
  async function getToken(options) {
    if (options?.skipCache || Date.now() >= renewAt) await renew();
    return token;
  }

  async function remove() {
    // A renewal in flight would otherwise bring the cookie back.
    await renewing?.catch(() => undefined);
    adopt(await call("POST", "/v1/client/sessions?_method=DELETE"));
    notify();
    return { status: "removed" };
  }

  /** @param {string} step @param {Record<string, string>} fields */
  async function verify(step, fields) {
    const url = `${frontendApi}/v1/client/sessions/${clerk.session?.id}/verify${step}`;
    const body = new URLSearchParams(fields);
    const reply = await fetch(url, { method: "POST", credentials: "include", body });
    const { response, errors } = await reply.json();
    if (errors) throw Object.assign(new Error("Clerk refused"), { errors });
    return { status: response.status, supportedSecondFactors: response.supported_second_factors };
  }

  /** @param {Record<string, string>} fields */
  const startVerification = (fields) => verify("", fields);
  /** @param {Record<string, string>} fields */
  const attemptSecondFactorVerification = (fields) => verify("/attempt_second_factor", fields);

  function keepFresh() {
    // A failure is left for the next check to mend.
    if (token) getToken().catch(() => undefined);
  }

  async function start() {
    suffix = await cookieSuffix();
    await renew();
    clerk.loaded = true;
    setInterval(keepFresh, 1000);
    addEventListener("focus", keepFresh);
  }

  const clerk = {
    loaded: false,
    /** @type {Resources["session"]} */
    session: undefined,
    /** @type {Resources["user"]} */
    user: undefined,

    setActive: renew,

    load() {
      loading ??= start().catch((error) => {
        loading = undefined;
        throw error;
      });
      return loading;
    },

    /** @param {(resources: Resources) => void} listener */
    addListener(listener) {
      listeners.add(listener);
      if (clerk.loaded) listener({ session: clerk.session, user: clerk.user });
      return () => listeners.delete(listener);
    },

    /** @param {(() => void) | { redirectUrl?: string }} [afterwards] */
    async signOut(afterwards) {
      await clerk.load();
      await remove();
      if (typeof afterwards === "function") afterwards();
      else location.assign(afterwards?.redirectUrl ?? "/");
    },
  };

  Object.assign(window, { Clerk: clerk });
})();
