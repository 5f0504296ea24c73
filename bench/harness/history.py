"""A year of audit entries, chained as docs/audit.md describes."""

import hashlib
import itertools
import random
from collections.abc import Callable, Iterator
from typing import NamedTuple

from .database import Database, Row, last_seq
from .failure import require_equal
from .population import User, with_email

YEAR_MS = 365 * 86_400_000
ENTRIES_PER_COMMIT = 100_000
USER_AGENT = "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 Chrome/140.0.0.0 Safari/537.36"
# The first is the busiest, and the last the least busy.
ACTORS = [("user_sample_ada", "ada@do.dev"), ("user_sample_ben", "ben@do.dev")] + [
    (f"user_former_{number}", f"former{number}@do.dev") for number in range(3, 21)
]
ENTRIES_PER_WATCHED_ENTRY = 500
LISTS = {"list_users", "view_audit_log"}

CHAIN_COLUMNS = (
    *("seq", "time", "action", "outcome", "code", "actor_id", "actor_email", "target_id"),
    *("ip", "user_agent", "request_id", "intent_seq", "payload_hash", "prev_hash"),
)
LOG_COLUMNS = (*CHAIN_COLUMNS, "hash", "version")
DETAILS_COLUMNS = ("seq", "salt", "reason", "details")


class Kind(NamedTuple):
    per_thousand: int
    action: str
    has_target: bool = False
    details: str = "{}"
    reason: str | None = None
    at_clerk: bool = False
    outcome: str = "success"
    code: str | None = None


BAN = '{"after":{"banned":true},"before":{"banned":false}}'
UNBAN = '{"after":{"banned":false},"before":{"banned":true}}'
KINDS = [
    Kind(330, "list_users", details='{"q":"smith"}'),
    Kind(260, "view_user", True),
    Kind(100, "view_sessions", True),
    Kind(100, "view_organizations", True),
    Kind(50, "view_timeline", True),
    Kind(70, "view_overview"),
    Kind(25, "view_audit_log"),
    Kind(10, "view_team"),
    Kind(15, "add_note", True),
    Kind(15, "add_tag", True, '{"after":{"tag":"refund"}}'),
    Kind(10, "ban_user", True, BAN, "Sends spam", at_clerk=True),
    Kind(3, "unban_user", True, UNBAN, "Appeal upheld", at_clerk=True),
    Kind(11, "access_denied", outcome="denied", code="NOT_STAFF"),
    Kind(1, "request_error", outcome="failure", code="CLERK_UNAVAILABLE"),
]


def watched_user(users: list[User]) -> User:
    """The one with a long timeline."""
    return with_email(users, 0.75)


def append_history(
    database: Database,
    users: list[User],
    count: int,
    list_details: Callable[[int], str] | None = None,
) -> None:
    """The entries end at the last sign-up. `list_details` gives a list's, by its entry's number.

    They count as indexed for who was shown, as after an upgrade.
    """
    require_equal("entries in a new database", last_seq(database), 0)
    entries = itertools.islice(_chain(users, count, list_details), count)
    while batch := list(itertools.islice(entries, ENTRIES_PER_COMMIT)):
        database.append("audit_log", LOG_COLUMNS, [entry for entry, _ in batch])
        database.append("audit_details", DETAILS_COLUMNS, [details for _, details in batch])
    database.append("state", ("name", "value"), [("audit_seen", f'{{"indexed":{count}}}')])


def _chain(
    users: list[User], count: int, list_details: Callable[[int], str] | None
) -> Iterator[tuple[Row, Row]]:
    chance = random.Random(1)
    kinds = [kind for kind in KINDS for _ in range(kind.per_thousand)]
    actors = [actor for rank, actor in enumerate(ACTORS, 1) for _ in range(100 // rank)]
    watched, began = watched_user(users), users[0].created_at - YEAR_MS
    seq, previous = 0, "0" * 64
    while True:
        kind = chance.choice(kinds)
        actor = (None, None) if kind.outcome == "denied" else chance.choice(actors)
        is_watched = chance.randrange(ENTRIES_PER_WATCHED_ENTRY) == 0
        target = (watched if is_watched else chance.choice(users)).id if kind.has_target else None
        request = (f"192.0.2.{seq % 250}", USER_AGENT, chance.randbytes(8).hex())
        steps = (
            [("intent", None), ("success", seq + 1)] if kind.at_clerk else [(kind.outcome, None)]
        )
        for outcome, intent_seq in steps:
            seq += 1
            details = kind.details
            if list_details and kind.action in LISTS:
                details = list_details(seq)
            payload = (chance.randbytes(16).hex(), kind.reason, details)
            fields = (
                *(seq, began + YEAR_MS * seq // count, kind.action, outcome, kind.code),
                *(*actor, target, *request, intent_seq),
                *(_digest("staffroom-audit-payload-v1", *payload), previous),
            )
            previous = _digest("staffroom-audit-entry-v1", *fields)
            yield (*fields, previous, 1), (seq, *payload)


def _digest(*fields: object) -> str:
    parts = []
    for field in fields:
        if field is None:
            parts.append(b"\0")
        else:
            text = str(field).encode()
            parts.append(b"\1" + len(text).to_bytes(8) + text)
    return hashlib.sha256(b"".join(parts)).hexdigest()
