"""A sweep that finds no change, and a first sync with a distant Clerk and a crash."""

import time

from .. import report
from ..database import ENGINES, open_database
from ..failure import require_equal
from ..pages import user_list
from ..processes import bytes_written, peak_megabytes, wait_until
from ..staffroom import LONGEST_SWEEP_SECONDS, serve
from ..workbench import Workbench
from .load import MOST_SLOWDOWN

MOST_SLOWDOWN_UNCHANGED = 1.2
LATENCY_MS = 150


def measure_unchanged(bench: Workbench) -> None:
    report.section(
        "A sweep in which nothing changed", f"Target: {MOST_SLOWDOWN_UNCHANGED}× the fetch."
    )
    headings = ["Database", "Time", "Fetch", "Ratio", "Result", "Written"]
    report.table(headings, (_unchanged(bench, engine) for engine in bench.engines))


def _unchanged(bench: Workbench, engine: str) -> list[str]:
    server = bench.server(engine, bench.size)
    server.database.settle()
    written, started = bytes_written(), time.monotonic()
    server.call("sync_users")
    server.wait_for_sweep()
    seconds = time.monotonic() - started
    written = bytes_written() - written
    return [*_compared(bench, engine, seconds, MOST_SLOWDOWN_UNCHANGED), report.size(written)]


def measure_distant(bench: Workbench) -> None:
    report.section(
        f"First sync with {LATENCY_MS} ms of latency",
        "Into an empty database. The server is killed halfway, and the time includes its restart. "
        f"Target: {MOST_SLOWDOWN}× the fetch, which is taken without the latency.",
    )
    headings = ["Database", "Time", "Fetch", "Ratio", "Result", "Written", "Size", "Peak memory"]
    report.table(headings, (_distant(bench, engine) for engine in bench.engines))


def _distant(bench: Workbench, engine: str) -> list[str]:
    stand_in = bench.stand_in(bench.size)
    with (
        bench.scratch_folder() as folder,
        open_database(engine, folder) as database,
        stand_in.slow(LATENCY_MS),
    ):
        written, started = bytes_written(), time.monotonic()
        with serve(bench.binaries, database, stand_in, folder) as doomed:

            def is_halfway() -> bool:
                mirror = doomed.mirror()
                return bool(
                    mirror["filled"] or (mirror["sweep"] or {}).get("done", 0) >= bench.size / 2
                )

            wait_until("half of the sync", is_halfway, LONGEST_SWEEP_SECONDS, pause=1)
            doomed.process.kill()
        with serve(bench.binaries, database, stand_in, folder) as server:
            server.wait_for_sweep()
            seconds = time.monotonic() - started
            user_list(bench.users(bench.size)).check(server)
            server.wait_for_quiet()
            memory = f"{peak_megabytes(server.process):.0f} MB"
        sizes = map(report.size, (bytes_written() - written, database.size()))
        require_equal(
            "the mirrored users", database.query("SELECT COUNT(*) FROM users"), [(bench.size,)]
        )
    return [*_compared(bench, engine, seconds, MOST_SLOWDOWN), *sizes, memory]


def _compared(bench: Workbench, engine: str, seconds: float, most: float) -> list[str]:
    ratio = seconds / bench.fetch_seconds
    times = (f"{one:.0f} s" for one in (seconds, bench.fetch_seconds))
    return [ENGINES[engine], *times, f"{ratio:.2f}×", report.verdict(ratio <= most)]
