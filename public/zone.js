// The server writes times in the viewer's zone, and only the browser knows which that is.
(() => {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const sent = document.cookie.match(/(?:^|; )staffroom_zone=([^;]*)/)?.[1] ?? "UTC";
  document.cookie = `staffroom_zone=${zone}; Path=/staff; Max-Age=31536000; SameSite=Lax`;
  window.staffroom = { ...window.staffroom, zoneIsNew: zone !== sent };
})();
