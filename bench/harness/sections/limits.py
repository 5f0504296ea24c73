"""Peak memory under many inputs at once, each as large as a limit allows."""

import threading
import time
from base64 import b64encode
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import mkdtemp
from urllib.parse import urlencode

import orjson

from .. import report
from ..client import HOST, Visitor
from ..crowd import CUT_OFF, Statuses, at_once
from ..database import ENGINES, open_database
from ..failure import Failure, require_equal
from ..processes import Process, peak_megabytes
from ..staffroom import Server, serve
from ..stand_in import OUTSIDER, STAFF, start_stand_in
from ..workbench import Workbench
from .memory import LIMIT_MEGABYTES

# A server without bounds is stopped here, before it harms the machine.
STOP_AT_MEGABYTES = 1000
SAMPLE_USERS, LARGE_USERS = 50, 500
NOTES, EDITS = 900, 200
KB, MB = 1024, 1024 * 1024
BUSY = 429

LONG_METADATA = {"text": "x" * 80_000}
# Clerk's limit of 8 KB, in the shape that takes the most memory once parsed.
DENSE_METADATA = {"items": [{"": 0}] * 1_150}


@dataclass(frozen=True)
class Case:
    title: str
    run: Callable[[Server], Statuses]
    accepted: set[int]
    # Of each of LARGE_USERS more users, who are there from the start.
    metadata: object = None


def measure(bench: Workbench) -> None:
    report.section(
        "Memory at the limits",
        "Peak resident memory (VmHWM) of a fresh server for each row. Clients hold back their last "
        f"byte, and read late. Target: under {LIMIT_MEGABYTES} MB, and no server error. {BUSY} "
        "is the answer to a request that waited too long for its turn.",
    )
    rows = (_row(bench, engine, case) for engine in bench.engines for case in CASES)
    report.table(["Database", "Input", "Answers", "Peak", "Result"], rows)


def _row(bench: Workbench, engine: str, case: Case) -> list[str]:
    folder = Path(mkdtemp(prefix="limits-", dir=bench.folder))
    # PostgreSQL may run as another user.
    folder.chmod(0o711)
    with (
        start_stand_in(bench.binaries, SAMPLE_USERS, folder) as stand_in,
        open_database(engine, folder) as database,
    ):
        for _ in range(LARGE_USERS if case.metadata else 0):
            stand_in.control("create_user", fields={"unsafe_metadata": case.metadata})
        with (
            serve(bench.binaries, database, stand_in, folder) as server,
            _watching(server.process) as stopped,
        ):
            try:
                server.wait_for_sweep()
                statuses = case.run(server)
                server.signed_in().fetch("/staff/users")
                peak = peak_megabytes(server.process)
            except (Failure, OSError):
                if not stopped.is_set():
                    raise
    if stopped.is_set():
        over = f"over {STOP_AT_MEGABYTES:,} MB"
        return [ENGINES[engine], case.title, "stopped", over, report.verdict(False)]
    answers = ", ".join(
        f"{count} × {'cut off' if status == CUT_OFF else status}"
        for status, count in sorted(statuses.items())
    )
    verdict = report.verdict(peak < LIMIT_MEGABYTES and statuses.keys() <= case.accepted)
    return [ENGINES[engine], case.title, answers, f"{peak:.0f} MB", verdict]


@contextmanager
def _watching(process: Process) -> Iterator[threading.Event]:
    """Yields an event that is set if the process had to be stopped."""
    stopped, done = threading.Event(), threading.Event()

    def watch() -> None:
        while not done.wait(0.05) and process.poll() is None:
            if peak_megabytes(process) > STOP_AT_MEGABYTES:
                stopped.set()
                process.kill()
                return

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield stopped
    finally:
        done.set()
        watcher.join()


def _staff(server: Server, count: int) -> list[Visitor]:
    origin = {"Origin": f"http://{HOST}:{server.port}"}
    people = [server.signed_in(user_id).adding(origin) for user_id in STAFF]
    return [people[number % len(people)] for number in range(count)]


def _calls(server: Server, count: int, function: str, **arguments: str | bytes) -> Statuses:
    return at_once(_staff(server, count), f"/staff/api/{function}", urlencode(arguments).encode())


def _longest_pages(server: Server) -> None:
    for person in _staff(server, len(STAFF)):
        person.fetch("/staff/api/update_preferences", b"theme=system&page_size=200")


def _one_page(server: Server) -> Statuses:
    return at_once(_staff(server, 1), "/staff/users")


def _lists(server: Server) -> Statuses:
    return _calls(server, 32, "preview_bulk", action="ban", file=b64encode(b"," * 5 * MB))


def _full_lists(server: Server) -> Statuses:
    rows = (f"sample{number}@example.com,{'x' * 490}\n" for number in range(10_000))
    return _calls(server, 16, "preview_bulk", action="ban", file=b64encode("".join(rows).encode()))


def _bodies(server: Server) -> Statuses:
    return _calls(server, 400, "add_note", user_id=OUTSIDER, text="x" * 511 * KB)


def _webhooks(server: Server, header_bytes: int, body_bytes: int) -> Statuses:
    headers = {
        "svix-id": "msg_unsigned",
        "svix-timestamp": str(int(time.time())),
        "svix-signature": "v1," + "A" * header_bytes,
    }
    return at_once([Visitor(server.port, headers)] * 880, "/webhooks/clerk", b" " * body_bytes)


def _large_users(server: Server) -> Statuses:
    require_equal("rows in the CSV", server.export_users(), SAMPLE_USERS + LARGE_USERS)
    _longest_pages(server)
    pages = at_once(_staff(server, 40), "/staff/users")
    exports = at_once(_staff(server, 8), "/staff/users.csv")
    for user in server.stand_in.control("users"):
        server.stand_in.control("update_user", id=user["id"], fields={"unsafe_metadata": {}})
    server.call("sync_users")
    server.wait_for_sweep()
    return pages + exports


def _notes(server: Server) -> Statuses:
    for _ in range(NOTES):
        server.call("add_note", user_id=OUTSIDER, text="🎉" * 10_000)
    exported = server.call("export_user", user_id=OUTSIDER)["notes"]
    require_equal("notes in the export", len(exported), NOTES)
    pages = at_once(_staff(server, 100), f"/staff/users/{OUTSIDER}")
    return pages + _calls(server, 8, "export_user", user_id=OUTSIDER)


def _large_entries(server: Server) -> Statuses:
    base = orjson.dumps(LONG_METADATA).decode()
    for _ in range(EDITS):
        fields = {"unsafe_metadata": LONG_METADATA}
        server.stand_in.control("update_user", id=OUTSIDER, fields=fields)
        server.call("update_metadata", user_id=OUTSIDER, field="unsafe", base=base, json="{}")
    server.verify_log()
    _longest_pages(server)
    pages = at_once(_staff(server, 40), "/staff/audit-logs?action=update_metadata")
    return pages + at_once(_staff(server, 8), "/staff/audit-logs.csv")


CASES = [
    Case("One page, for comparison", _one_page, {200}),
    Case("32 bulk lists of 5 MB of commas", _lists, {400, BUSY}),
    Case("16 bulk lists of 10,000 rows in 5 MB", _full_lists, {200, BUSY}),
    Case("400 bodies of 512 KB", _bodies, {400, BUSY}),
    # Sending 880 MB can take longer than the server waits.
    Case(
        "880 unsigned webhooks of 1 MB",
        lambda server: _webhooks(server, 44, MB),
        {401, 408, CUT_OFF},
    ),
    Case(
        "880 unsigned webhooks with 60 KB of headers",
        lambda server: _webhooks(server, 60 * KB, 8 * KB),
        {401},
    ),
    Case(
        f"{LARGE_USERS} users with 80 KB of metadata: sweeps, a poll, 40 pages, 8 exports",
        _large_users,
        {200, BUSY},
        LONG_METADATA,
    ),
    Case("The same with 8 KB of tiny objects", _large_users, {200, BUSY}, DENSE_METADATA),
    Case(f"A user with {NOTES} notes of 40 KB: 100 pages, 8 exports", _notes, {200, BUSY}),
    Case(
        f"{EDITS} edits of 80 KB in the log: a verification, 40 pages, 8 exports",
        _large_entries,
        {200, BUSY},
    ),
]
