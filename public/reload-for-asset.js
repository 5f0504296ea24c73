// A page's assets are refused if its cookie lapses or is overwritten while it loads. Only a
// navigation can renew the cookie without them, so the page is loaded again.
window.reloadForAsset = async (url, error) => {
  const KEY = "staffroom:reloads";
  const MOST_IN_A_MINUTE = 3;
  // A file that is blocked, or a server that is down, would fail again.
  const reply = await fetch(url, { method: "HEAD" }).catch(() => undefined);
  if (!reply) return;
  /** @type {number[]} */
  const reloads = JSON.parse(sessionStorage.getItem(KEY) ?? "[]");
  const recent = reloads.filter((time) => Date.now() - time < 60000);
  if (recent.length >= MOST_IN_A_MINUTE) return console.error(`${url} did not load`, error);
  if (window.isReloading) return;
  window.isReloading = true;
  sessionStorage.setItem(KEY, JSON.stringify([...recent, Date.now()]));
  location.reload();
};

addEventListener(
  "error",
  ({ target }) => {
    if (!(target instanceof HTMLScriptElement || target instanceof HTMLLinkElement)) return;
    const url = target.getAttribute("src") ?? target.getAttribute("href");
    if (url?.startsWith("/staff/pkg/")) window.reloadForAsset(url);
  },
  true,
);
