"""The cost of the access check, warm and cold."""

import time
from collections import Counter
from statistics import median

from .. import report
from ..client import Connection, Visitor
from ..database import ENGINES
from ..failure import require, require_equal
from ..staffroom import Server
from ..stand_in import STAFF
from ..timing import percentile
from ..workbench import Workbench

GUARDED, OPEN = "/staff/pkg/icon.svg", "/healthz"
WARM_SAMPLES = 3000
COLD_ROUNDS = 4
# Staffroom trusts Clerk's answer for five seconds.
SECONDS_TO_GO_COLD = 5.2
# One request in five minutes also makes this call. The cold rounds take far less than that.
KEY_REFRESH = "GET /v1/jwks"
WARM_TARGET_MS, COLD_TARGET_MS = 1, 5


def measure(bench: Workbench) -> None:
    report.section(
        "Access check",
        f"Warm is the p99 of the smallest guarded request, `{GUARDED}`, less that of `{OPEN}`. "
        "Cold is its median once Clerk's answer has expired, less one direct call to the stand-in.",
    )
    servers = {ENGINES[engine]: bench.server(engine, bench.size) for engine in bench.engines}
    rows = [[name, *_warm(server)] for name, server in servers.items()]
    rows += [[name, *row] for name, row in _cold(servers).items()]
    headings = ["Database", "Check", "Guarded", "Baseline", "Difference", "Target", "Result"]
    report.table(headings, rows)


def _warm(server: Server) -> list[str]:
    guarded, unguarded = [], []
    with Connection(server.signed_in()) as staff, Connection(Visitor(server.port)) as anyone:
        staff.fetch(GUARDED)
        for _ in range(WARM_SAMPLES):
            guarded.append(staff.fetch(GUARDED).milliseconds)
            unguarded.append(anyone.fetch(OPEN).milliseconds)
    return _row("warm", percentile(guarded, 99), percentile(unguarded, 99), WARM_TARGET_MS)


def _cold(servers: dict[str, Server]) -> dict[str, list[str]]:
    samples: dict[str, list[tuple[float, float]]] = {name: [] for name in servers}
    key_refreshes: Counter[str] = Counter()
    for _ in range(COLD_ROUNDS):
        time.sleep(SECONDS_TO_GO_COLD)
        for name, server in servers.items():
            for user_id in STAFF:
                cold, direct, refreshes = _cold_check(server, user_id)
                samples[name].append((cold, direct))
                key_refreshes[name] += refreshes
    for name, count in key_refreshes.items():
        require(count <= 1, f"the server on {name} fetched the signing keys {count} times")
    return {
        name: _row(
            "cold",
            median(cold for cold, _ in pairs),
            median(direct for _, direct in pairs),
            COLD_TARGET_MS,
        )
        for name, pairs in samples.items()
    }


def _cold_check(server: Server, user_id: str) -> tuple[float, float, int]:
    """Its time, that of a direct call, and how often it fetched the signing keys."""
    at_clerk = f"/v1/users/{user_id}"
    with Connection(server.signed_in(user_id)) as staff:
        server.stand_in.control("clear_calls")
        cold = staff.fetch(GUARDED).milliseconds
    calls = server.stand_in.control("calls")
    others = [call for call in calls if call != KEY_REFRESH]
    require_equal("the calls of a cold check", others, [f"GET {at_clerk}"])
    direct = server.stand_in.backend().fetch(at_clerk).milliseconds
    return cold, direct, calls.count(KEY_REFRESH)


def _row(check: str, guarded: float, baseline: float, target: int) -> list[str]:
    cost = guarded - baseline
    figures = map(report.ms, (guarded, baseline, cost))
    return [check, *figures, f"under {target} ms", report.verdict(cost < target)]
