"""Staff's pages while the server backfills, or turns outsiders away."""

import multiprocessing
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

from .. import report
from ..client import Connection, Visitor
from ..database import ENGINES, open_database
from ..pages import COUNT_CAP, embedded, user_list
from ..staffroom import DEFAULT_SHARE_PERCENT, Server, serve
from ..stand_in import OUTSIDER
from ..timing import percentile
from ..workbench import Workbench

PATH = "/staff/users"
SECONDS = 6
PAUSE_SECONDS = 0.01
FEWEST_SAMPLES = 20
MOST_SLOWDOWN = 3
SYNC_SHARES_PERCENT = (DEFAULT_SHARE_PERCENT, 100)
OUTSIDERS_PER_SECOND = 1000
CONNECTIONS_PER_OUTSIDER = 4
# The flood begins this long before the samples, and ends this long after.
MARGIN_SECONDS = 1


def measure(bench: Workbench) -> None:
    report.section(
        "Staff latency under other work",
        f"p95 of `{PATH}` over {SECONDS} s. The backfill is the start of one into an empty "
        "database. Outsiders are signed out, signed in, or hold a token signed with another key, "
        f"and each must get a 404. Target: at most {MOST_SLOWDOWN}× idle.",
    )
    report.table(["Database", "During", "Idle", "Busy", "Ratio", "Result"], _rows(bench))


def _rows(bench: Workbench) -> Iterator[list[str]]:
    for engine in bench.engines:
        server, name = bench.server(engine, bench.size), ENGINES[engine]
        user_list(bench.users(bench.size)).check(server)
        idle = percentile(_browse(server), 95)
        for share in SYNC_SHARES_PERCENT:
            times = _during_backfill(bench, engine, share)
            yield [name, f"a backfill at a {share}% share", *_compared(idle, times)]
        times, rate = _among_outsiders(server)
        is_full_rate = rate >= OUTSIDERS_PER_SECOND * 0.95
        during = f"{rate:,.0f} outsider requests a second"
        yield [name, during, *_compared(idle, times, is_full_rate)]


def _compared(idle: float, times: list[float], is_full_load: bool = True) -> list[str]:
    if len(times) < FEWEST_SAMPLES:
        return [report.ms(idle), "", "", f"only {len(times)} samples"]
    busy = percentile(times, 95)
    is_met = is_full_load and busy <= idle * MOST_SLOWDOWN
    return [report.ms(idle), report.ms(busy), report.times(busy / idle), report.verdict(is_met)]


def _browse(server: Server, while_filling: bool = False) -> list[float]:
    times = []
    with Connection(server.signed_in()) as connection:
        connection.fetch(PATH)
        deadline = time.monotonic() + SECONDS
        while time.monotonic() < deadline:
            time.sleep(PAUSE_SECONDS)
            reply = connection.fetch(PATH)
            shell = embedded(reply.body.decode(), "shell")["shell"]
            if shell["mirror"]["filled"] and while_filling:
                break
            times.append(reply.milliseconds)
    return times


def _during_backfill(bench: Workbench, engine: str, share_percent: int) -> list[float]:
    with bench.scratch_folder() as folder:
        stand_in = bench.stand_in(bench.size)
        with (
            open_database(engine, folder) as database,
            serve(bench.binaries, database, stand_in, folder, share_percent) as server,
        ):
            # From the cap on, the page has as much to count as the idle one.
            server.wait_for_users(min(COUNT_CAP, bench.size // 4))
            return _browse(server, while_filling=True)


def _among_outsiders(server: Server) -> tuple[list[float], float]:
    outsiders = [
        Visitor(server.port),
        server.signed_in(OUTSIDER),
        server.holding(server.stand_in.control("forged_token", user_id=OUTSIDER)),
    ]
    # In another process, so that its threads do not hold up the one that times.
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        pool.submit(_flood, outsiders, 0.1).result()
        flood = pool.submit(_flood, outsiders, SECONDS + 2 * MARGIN_SECONDS)
        time.sleep(MARGIN_SECONDS)
        return _browse(server), flood.result()


def _flood(outsiders: list[Visitor], seconds: float) -> float:
    """Returns the requests a second that were answered."""
    visitors = outsiders * CONNECTIONS_PER_OUTSIDER
    started = time.monotonic()

    def knock(number: int) -> int:
        answered = 0
        with Connection(visitors[number]) as connection:
            while (elapsed := time.monotonic() - started) < seconds:
                due = (answered * len(visitors) + number) / OUTSIDERS_PER_SECOND
                time.sleep(max(0, due - elapsed))
                connection.fetch(PATH, status=404)
                answered += 1
        return answered

    with ThreadPoolExecutor(len(visitors)) as pool:
        return sum(pool.map(knock, range(len(visitors)))) / (time.monotonic() - started)
