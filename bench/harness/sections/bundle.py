"""What the browser downloads, as it is served."""

import re

from .. import report
from ..failure import require_equal
from ..pages import html
from ..workbench import Workbench

# An alarm for an accident, such as a server crate in the browser's half. It is not a budget.
ALARM_KILOBYTES = 900


def measure(bench: Workbench) -> None:
    report.section(
        "Bundle",
        f"The WASM, JS and CSS that a page names. Alarm: over {ALARM_KILOBYTES} KB. Each file is "
        "in Brotli, with a hash in its address, and privately cached.",
    )
    server = bench.server(bench.engines[0], bench.size)
    browser = server.signed_in().adding({"Accept-Encoding": "gzip, deflate, br"})
    files = re.findall(r'"/staff/pkg/([\w.-]+\.(wasm|js|css))([^"]*)"', html(server, "/staff"))
    require_equal("the kinds of file", {kind for _, kind, _ in files}, {"wasm", "js", "css"})
    rows, total = [], 0.0
    for name, _, query in sorted(set(files)):
        reply = browser.fetch(f"/staff/pkg/{name}{query}")
        encoding = reply.headers.get("content-encoding", "none")
        caching = reply.headers.get("cache-control", "")
        is_cached = query.startswith("?v=") and "private" in caching and "immutable" in caching
        kilobytes = len(reply.body) / 1000
        total += kilobytes
        result = report.verdict(encoding == "br" and is_cached)
        rows.append([f"`{name}{query}`", f"{kilobytes:,.1f} KB", encoding, f"`{caching}`", result])
    rows.append(["All", f"{total:,.1f} KB", "", "", report.verdict(total <= ALARM_KILOBYTES)])
    report.table(["File", "Size", "Encoding", "Cache-Control", "Result"], rows)
