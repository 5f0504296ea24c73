// The live stream. Browsers allow six HTTP/1.1 connections to a host, so one tab holds the
// stream and relays it to the others.
(() => {
  /**
   * A change, or news of the stream itself.
   * @typedef {{ id: number, change: string } | { connected: boolean } | { ended: true }} Message
   */
  /** @typedef {(message: Message) => void} Publish */
  /** @typedef {"renew" | "end" | "refused" | "lost" | "stopped"} Reason */

  const REMEMBERED_CHANGES = 200;
  const FIRST_RETRY_MS = 500;
  const LONGEST_RETRY_MS = 10000;
  /** Stands in for changes that can no longer be listed. */
  const ANYTHING = "";

  /** @param {string} name @param {string | boolean} detail */
  const announce = (name, detail) =>
    window.dispatchEvent(new CustomEvent(`staffroom:${name}`, { detail }));

  /** @param {number} ms */
  const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

  /**
   * Listens until the connection is over, and resolves to the reason.
   * @param {number} after @param {Publish} publish @param {AbortSignal} [signal]
   * @returns {Promise<{ reason: Reason, opened: boolean }>}
   */
  function listen(after, publish, signal) {
    return new Promise((resolve) => {
      const source = new EventSource(`/staff/live?after=${after}`);
      let opened = false;
      /** @type {string[]} */
      const batch = [];
      /** @param {Reason} reason */
      const finish = (reason) => {
        source.close();
        signal?.removeEventListener("abort", stop);
        resolve({ reason, opened });
      };
      const stop = () => finish("stopped");
      signal?.addEventListener("abort", stop);
      source.onopen = () => {
        opened = true;
        publish({ connected: true });
      };
      // Only the last change of a batch moves the id on.
      source.onmessage = (event) => {
        batch.push(event.data);
        const id = Number(event.lastEventId);
        if (id === after) return;
        after = id;
        batch.splice(0).forEach((change) => publish({ id, change }));
      };
      source.onerror = () => {
        finish(!opened && source.readyState === EventSource.CLOSED ? "refused" : "lost");
      };
      source.addEventListener("renew", () => finish("renew"));
      source.addEventListener("end", () => finish("end"));
    });
  }

  /** @param {() => number} lastId @param {Publish} publish @param {AbortSignal} [signal] */
  async function stayConnected(lastId, publish, signal) {
    let retryMs = FIRST_RETRY_MS;
    while (!signal?.aborted) {
      const { reason, opened } = await listen(lastId(), publish, signal);
      if (reason === "stopped") return;
      if (reason === "end") return publish({ ended: true });
      if (opened) retryMs = FIRST_RETRY_MS;
      if (reason === "renew") {
        await Promise.all([window.staffroom.freshToken(), sleep(FIRST_RETRY_MS)]);
        continue;
      }
      publish({ connected: false });
      // Leaving the page also looks like a refusal, so wait before asking why.
      await sleep(retryMs);
      if (reason === "refused") {
        // The cookie may have lapsed, or hold the token of an application on another port.
        await window.staffroom.freshToken();
        // EventSource hides the status. This call leaves if access is gone.
        await window.staffroom.post("/staff/api/get_shell", "").catch(() => {});
      }
      retryMs = Math.min(retryMs * 2, LONGEST_RETRY_MS);
    }
  }

  /**
   * Without Web Locks (plain HTTP off loopback), only tabs in view hold a connection.
   * @param {(signal: AbortSignal) => void} connect
   */
  function whileVisible(connect) {
    /** @type {AbortController | undefined} */
    let current;
    const update = () => {
      current?.abort();
      current = new AbortController();
      if (!document.hidden) connect(current.signal);
    };
    document.addEventListener("visibilitychange", update);
    update();
  }

  /** @param {string} viewerId @param {number} renderedAt */
  function follow(viewerId, renderedAt) {
    // The page was written before the server knew the zone. The timer lets it start listening.
    if (window.staffroom.zoneIsNew) setTimeout(() => announce("change", ANYTHING));
    let lastId = renderedAt;
    /** @type {Publish} */
    const receive = (message) => {
      if ("ended" in message) window.staffroom.leave();
      if ("connected" in message) announce("connection", message.connected);
      if ("id" in message && message.id > renderedAt) {
        lastId = Math.max(lastId, message.id);
        announce("change", message.change);
      }
    };
    const name = `staffroom:${viewerId}`;
    const channel = new BroadcastChannel(name);
    const tab = Math.random();
    channel.onmessage = ({ data }) => {
      if ((data.to ?? tab) === tab) receive(data);
    };
    window.addEventListener("staffroom:signed-out", () => channel.postMessage({ ended: true }));

    if (!navigator.locks) {
      whileVisible((signal) => stayConnected(() => lastId, receive, signal));
      return;
    }
    channel.postMessage({ from: tab, joinedAt: renderedAt });
    navigator.locks.request(name, () => lead(channel, () => lastId, receive));
  }

  /**
   * Holds the stream for every tab, and tells a newcomer what it missed while it loaded.
   * @param {BroadcastChannel} channel @param {() => number} lastId @param {Publish} receive
   */
  function lead(channel, lastId, receive) {
    /** @type {{ id: number, change: string }[]} */
    const recent = [];
    let forgottenUpTo = lastId();
    /** @type {boolean | undefined} */
    let connected;
    channel.addEventListener("message", ({ data: { from, joinedAt } }) => {
      if (from === undefined) return;
      /** @type {Publish} */
      const reply = (message) => channel.postMessage({ ...message, to: from });
      if (joinedAt < forgottenUpTo) reply({ id: lastId(), change: ANYTHING });
      else recent.filter(({ id }) => id > joinedAt).forEach(reply);
      if (connected !== undefined) reply({ connected });
    });
    return stayConnected(lastId, (message) => {
      if ("connected" in message) connected = message.connected;
      if ("id" in message) recent.push(message);
      if (recent.length > REMEMBERED_CHANGES) forgottenUpTo = recent.splice(0, 1)[0].id;
      channel.postMessage(message);
      receive(message);
    });
  }

  /** @param {string} topic */
  const changed = (topic) => announce("change", JSON.stringify({ topic, user_id: null }));

  window.staffroom = { ...window.staffroom, follow, changed };
})();
