"""The yardstick for a sync: fetching and parsing every page of users, and storing nothing."""

import time
from concurrent.futures import ThreadPoolExecutor

import orjson

from .client import Connection
from .failure import require_equal
from .population import User
from .staffroom import DEFAULT_SHARE_PERCENT
from .stand_in import StandIn

PAGE = 500
# Clerk allows a production instance 100 calls a second.
CALLS_PER_SECOND = 100 * DEFAULT_SHARE_PERCENT / 100
CONNECTIONS = 8


def seconds_to_fetch(stand_in: StandIn, users: list[User]) -> float:
    """The cursors are known beforehand, so only the limit sets the pace."""
    cursors = ["", *(f"&starting_after={user.id}" for user in users[PAGE - 1 : -1 : PAGE])]
    backend, started = stand_in.backend(), time.monotonic()

    def fetch_every_nth(first: int) -> int:
        count = 0
        with Connection(backend) as connection:
            for number in range(first, len(cursors), CONNECTIONS):
                time.sleep(max(0, started + number / CALLS_PER_SECOND - time.monotonic()))
                reply = connection.fetch(f"/v1/users?limit={PAGE}{cursors[number]}")
                count += len(orjson.loads(reply.body))
        return count

    with ThreadPoolExecutor(CONNECTIONS) as pool:
        require_equal(
            "the users fetched", sum(pool.map(fetch_every_nth, range(CONNECTIONS))), len(users)
        )
    return time.monotonic() - started
