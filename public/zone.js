// The server writes times in the viewer's zone, and only the browser knows which that is.
document.cookie = `staffroom_zone=${Intl.DateTimeFormat().resolvedOptions().timeZone}; Path=/staff; Max-Age=31536000; SameSite=Lax`;
