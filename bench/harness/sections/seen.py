"""How long it takes to learn who saw a user, and what the record of it weighs."""

import hashlib
import random
from array import array
from collections import defaultdict
from pathlib import Path
from statistics import median

import orjson

from .. import report
from ..database import ENGINES, Database, Sqlite, open_database
from ..failure import require_equal
from ..history import append_history, watched_user
from ..population import User
from ..staffroom import Server, serve
from ..timing import percentile, sample
from ..workbench import Workbench

# The size of the log is what matters here, and few users make each one's showings many.
USERS = 20_000
USERS_IN_A_LIST = 50
TARGET_MS = 50
ROWS_PER_COMMIT = 1_000_000


class Lists:
    """Makes up what each list showed, and remembers it for the index."""

    def __init__(self, users: list[User]) -> None:
        self.users = users
        # The newest user heads every list, which is the worst case for a lookup.
        self.ubiquitous = users[0].id
        self.showings: dict[str, array[int]] = defaultdict(lambda: array("q"))
        self.count = 0
        self.bytes = 0
        self._chance = random.Random(1)

    def details(self, seq: int) -> str:
        start = self._chance.randrange(1, len(self.users) - USERS_IN_A_LIST)
        others = self.users[start : start + USERS_IN_A_LIST - 1]
        ids = sorted([self.ubiquitous, *(user.id for user in others)])
        for user_id in ids:
            self.showings[user_id].append(seq)
        details = orjson.dumps({"shown": ids}).decode()
        self.count += 1
        self.bytes += len(details)
        return details

    def index(self, database: Database) -> None:
        """Fills the index as the server would have, over the year."""
        rows: list[tuple[int, int]] = []
        for user_id in sorted(self.showings, key=_hash):
            key = _hash(user_id)
            rows.extend((key, seq) for seq in self.showings[user_id])
            if len(rows) >= ROWS_PER_COMMIT:
                database.append("audit_seen", ("user_hash", "seq"), rows)
                rows = []
        database.append("audit_seen", ("user_hash", "seq"), rows)


def measure(bench: Workbench) -> None:
    report.section(
        "Who was shown",
        f"Whole pages at {bench.size:,} entries about {USERS:,} users. A third of the entries are "
        f"lists of {USERS_IN_A_LIST}.",
    )
    rows: list[list[str]] = []
    for engine in bench.engines:
        with bench.scratch_folder() as folder:
            rows += [[ENGINES[engine], *row] for row in _measure(bench, engine, folder)]
    report.table(["Database", "What", "Median", "p95", "Result"], rows)


def _measure(bench: Workbench, engine: str, folder: Path) -> list[list[str]]:
    stand_in, users = bench.stand_in(USERS), bench.users(USERS)
    lists = Lists(users)
    with open_database(engine, folder) as database:
        with stand_in.unavailable(), serve(bench.binaries, database, stand_in, folder):
            pass
        append_history(database, users, bench.size, lists.details)
        lists.index(database)
        # The index of the log's text plays no part here, and would take long to fill.
        database.append("state", ("name", "value"), [("audit_indexed", str(bench.size))])
        database.settle()
        per_list = f"{lists.bytes // lists.count} + {_index_bytes(database) // lists.count}"
        rows = [["Bytes for each list, in the entry and the index", per_list, "", ""]]
        with serve(bench.binaries, database, stand_in, folder) as server:
            server.wait_until_idle()
            people = {"a user": watched_user(users).id, "one in every list": lists.ubiquitous}
            for who, user_id in people.items():
                _check(server, lists, user_id)
                rows.append(_timed(server, f"Tab, {who}", f"/staff/users/{user_id}?tab=seen"))
                rows.append(_timed(server, f"Filter, {who}", f"/staff/audit-logs?seen={user_id}"))
    return rows


def _check(server: Server, lists: Lists, user_id: str) -> None:
    rows = server.call("list_seen", user_id=user_id)["page"]["rows"]
    listed = [row["seq"] for row in rows if not row["is_direct"]]
    wanted = [seq for seq in reversed(lists.showings[user_id]) if seq >= rows[-1]["seq"]]
    require_equal(f"the lists that showed {user_id}", listed[len(listed) - len(wanted) :], wanted)


def _timed(server: Server, what: str, path: str) -> list[str]:
    times = sample(server.signed_in(), path)
    slow = percentile(times, 95)
    return [what, report.ms(median(times)), report.ms(slow), report.verdict(slow < TARGET_MS)]


def _hash(user_id: str) -> int:
    return int.from_bytes(hashlib.sha256(user_id.encode()).digest()[:8], signed=True)


def _index_bytes(database: Database) -> int:
    if isinstance(database, Sqlite):
        size = "SELECT SUM(pgsize) FROM dbstat WHERE name = 'audit_seen'"
    else:
        size = "SELECT pg_total_relation_size('audit_seen')"
    return int(database.query(size)[0][0])
