"""Many clients that each fetch page after page."""

import itertools
import time
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from . import report
from .client import Connection, Visitor
from .failure import Failure, require

CLIENTS = 50
SECONDS = 10
WARM_UP_SECONDS = 1

# A path, and what its page must contain.
Request = tuple[str, bytes]


class Tally(NamedTuple):
    pages: int
    errors: int
    per_second: float


def keep_busy(visitors: list[Visitor], requests: list[Request], seconds: float) -> Tally:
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
