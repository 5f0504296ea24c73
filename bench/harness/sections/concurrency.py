"""Many staff at once, against tuned Django."""

import itertools
import time
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from .. import report
from ..client import Connection, Visitor
from ..database import ENGINES, last_seq
from ..django_site import list_path
from ..expected import matching, matching_in_django
from ..failure import Failure, require
from ..pages import user_list
from ..population import User
from ..queries import five_queries
from ..stand_in import STAFF
from ..workbench import Workbench

CLIENTS = 50
SECONDS = 10
WARM_UP_SECONDS = 1
TARGET_RATIO = 20

# A path, and what its page must contain.
Request = tuple[str, bytes]


class Tally(NamedTuple):
    pages: int
    errors: int
    per_second: float


def measure(bench: Workbench) -> None:
    report.section(
        f"{CLIENTS} concurrent clients",
        f"Each asks for the five queries in turn for {SECONDS} s. Target: {TARGET_RATIO}× tuned "
        "Django's pages a second, no error, and an audit entry for each page.",
    )
    users = bench.users(bench.size)
    texts = five_queries(users).values()
    servers = {ENGINES[engine]: bench.server(engine, bench.size) for engine in bench.engines}
    requests = [
        (list_path("tuned", text), _mark(matching_in_django(users, text))) for text in texts
    ]
    _crowd([bench.django], requests, WARM_UP_SECONDS)
    django = _crowd([bench.django], requests, SECONDS)
    require(django.errors == 0, f"Django failed {django.errors} times, which voids the comparison")
    rows = [["Tuned Django", f"{django.per_second:,.1f}", "", f"{django.pages:,}", "", "0", ""]]
    requests = [
        (user_list(users, q=text).path, _mark(matching(users, {"q": text}))) for text in texts
    ]
    for name, server in servers.items():
        staff = [server.signed_in(user_id) for user_id in STAFF]
        _crowd(staff, requests, WARM_UP_SECONDS)
        head = last_seq(server.database)
        own = _crowd(staff, requests, SECONDS)
        [(entries,)] = server.database.query(
            f"SELECT COUNT(*) FROM audit_log WHERE seq > {head} AND action = 'list_users'"
        )
        ratio = own.per_second / django.per_second
        is_met = ratio >= TARGET_RATIO and own.errors == 0 and entries == own.pages
        counts = (f"{count:,}" for count in (own.pages, entries, own.errors))
        rows.append(
            [name, f"{own.per_second:,.1f}", report.times(ratio), *counts, report.verdict(is_met)]
        )
    report.table(
        ["Server", "Pages a second", "Ratio", "Pages", "Entries", "Errors", "Result"], rows
    )


def _mark(found: list[User]) -> bytes:
    return found[0].id.encode() if found else b"</html>"


def _crowd(visitors: list[Visitor], requests: list[Request], seconds: float) -> Tally:
    started = time.monotonic()

    def client(number: int) -> tuple[int, int]:
        """Its pages and errors. It stops at the first error."""
        pages = 0
        try:
            with Connection(visitors[number % len(visitors)]) as connection:
                for path, mark in itertools.islice(itertools.cycle(requests), number, None):
                    if time.monotonic() - started > seconds:
                        break
                    require(mark in connection.fetch(path).body, f"{path} lacks {mark!r}")
                    pages += 1
        except (Failure, OSError) as error:
            report.progress(f"Client {number}: {error}")
            return pages, 1
        return pages, 0

    with ThreadPoolExecutor(CLIENTS) as pool:
        pages, errors = map(sum, zip(*pool.map(client, range(CLIENTS)), strict=True))
    return Tally(pages, errors, pages / (time.monotonic() - started))
