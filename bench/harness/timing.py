"""Samples of a page's time, in milliseconds."""

import math
import time
from collections.abc import Sequence

from .client import Connection, Visitor

WARM_UPS = 2
FEWEST_SAMPLES = 5
MOST_SAMPLES = 60
SECONDS_PER_PAGE = 1.5


def sample(visitor: Visitor, path: str) -> list[float]:
    """A slow page gets fewer samples, which bounds the run."""
    times: list[float] = []
    with Connection(visitor) as connection:
        for _ in range(WARM_UPS):
            connection.fetch(path)
        deadline = time.monotonic() + SECONDS_PER_PAGE
        while len(times) < (MOST_SAMPLES if time.monotonic() < deadline else FEWEST_SAMPLES):
            times.append(connection.fetch(path).milliseconds)
    return times


def percentile(times: Sequence[float], percent: int) -> float:
    """By nearest rank."""
    return sorted(times)[math.ceil(len(times) * percent / 100) - 1]
