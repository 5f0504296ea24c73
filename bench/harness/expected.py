"""What a user list should show, worked out from the stand-in's data alone."""

import heapq
import re
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cached_property
from operator import attrgetter

from .failure import require, require_equal
from .folding import fold
from .population import User, tagged

PAGE_SIZE = 50
DAY_MS = 86_400_000
BLANK_SORTS_LAST = "\U0010ffff"

SortKey = Callable[[User], tuple[int, str]]

SORT_KEYS: dict[str, SortKey] = {
    "created": lambda user: (user.created_at, ""),
    "active": lambda user: (user.active_at, ""),
    "name": lambda user: (0, user.folded_name or BLANK_SORTS_LAST),
    "email": lambda user: (0, user.email or BLANK_SORTS_LAST),
}
STATUSES: dict[str, Callable[[User], bool]] = {
    "active": lambda user: not user.banned and not user.locked,
    "banned": lambda user: user.banned,
    "locked": lambda user: user.locked,
    "staff": lambda user: user.staff,
    "unverified": lambda user: user.unverified,
}
ACTIVE_DAYS = {"24h": 1, "7d": 7, "30d": 30}


@dataclass(frozen=True)
class Listing:
    total: int
    candidates: list[User]
    sort: str = "-created"

    @cached_property
    def first_page(self) -> list[User]:
        first = heapq.nlargest if self.sort.startswith("-") else heapq.nsmallest
        return first(PAGE_SIZE, self.candidates, key=SORT_KEYS[self.sort.lstrip("-")])

    def check_ids(self, what: str, ids: list[str]) -> None:
        """Users with equal sort keys may come in any order."""
        key, wanted = SORT_KEYS[self.sort.lstrip("-")], set(ids)
        shown = {user.id: user for user in self.candidates if user.id in wanted}
        require(len(shown) == len(ids), f"{what} repeats a user, or shows one who does not match")
        keys = [key(shown[id]) for id in ids]
        require_equal(f"the rows of {what}", keys, [key(user) for user in self.first_page])


def matching(users: list[User], query: Mapping[str, str]) -> list[User]:
    if "tag" in query:
        users = tagged(users)
    if "status" in query:
        users = list(filter(STATUSES[query["status"]], users))
    if "active" in query:
        since = time.time() * 1000 - ACTIVE_DAYS[query["active"]] * DAY_MS
        users = [user for user in users if user.active_at >= since]
    if "joined" in query:
        since = _start_of(query["joined"]).timestamp() * 1000
        users = [user for user in users if user.created_at >= since]
    if "domain" in query:
        users = [user for user in users if f"@{query['domain']} " in f"{user.searchable} "]
    if "meta_value" in query:
        users = [user for user in users if user.plan == query["meta_value"]]
    for name in query.keys() & {"joined_to", "active_to"}:
        end = datetime.fromisoformat(f"{query[name]}T00:00Z").timestamp() * 1000 + DAY_MS
        time_of = attrgetter("created_at" if name == "joined_to" else "active_at")
        users = [user for user in users if 0 < time_of(user) < end]
    for term in fold(query.get("q", "")).split():
        users = [user for user in users if term in user.searchable]
        # A whole address finds its owner alone.
        if re.fullmatch(r".+@.+\..+", term):
            users = [user for user in users if term in user.searchable.split()]
    return users


def matching_in_django(users: list[User], term: str) -> list[User]:
    """Django has no second emails, phones or ids to search, and minds accents."""
    return [
        user
        for user in users
        if term in f"{user.email} {user.first_name} {user.last_name} {user.username}".lower()
    ]


def _start_of(period: str) -> datetime:
    today = datetime.now(UTC).replace(hour=0, minute=0, second=0, microsecond=0)
    days_ago = {"today": 0, "week": today.weekday(), "month": today.day - 1}[period]
    return today - timedelta(days=days_ago)
