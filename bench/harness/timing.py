"""Samples of a page's time, in milliseconds."""

import math
import time
from collections.abc import Sequence
from contextlib import ExitStack
from functools import partial

from .client import Connection, Visitor

WARM_UPS = 2
FEWEST_SAMPLES = 5
MOST_SAMPLES = 60
SECONDS_PER_PAGE = 1.0


def sample(visitor: Visitor, path: str) -> list[float]:
    return interleaved([(visitor, path)])[0]


def interleaved(
    pages: Sequence[tuple[Visitor, str]], most: int = MOST_SAMPLES
) -> list[list[float]]:
    """Fetches the pages in turn, so that a slow spell of the machine falls on all alike.

    Slow pages get fewer samples, which bounds the run.
    """
    times: list[list[float]] = [[] for _ in pages]
    with ExitStack() as stack:
        fetches = [partial(stack.enter_context(Connection(who)).fetch, path) for who, path in pages]
        for fetch in fetches * WARM_UPS:
            fetch()
        deadline = time.monotonic() + SECONDS_PER_PAGE * len(pages)
        while len(times[0]) < (most if time.monotonic() < deadline else FEWEST_SAMPLES):
            for own, fetch in zip(times, fetches, strict=True):
                own.append(fetch().milliseconds)
    return times


def percentile(times: Sequence[float], percent: int) -> float:
    """By nearest rank."""
    return sorted(times)[math.ceil(len(times) * percent / 100) - 1]
