"""Runs Staffroom against the stand-in."""

import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import orjson

from .client import HOST, Visitor
from .database import Database
from .failure import require_equal
from .processes import (
    Process,
    free_port,
    peak_megabytes,
    processor_ticks,
    running,
    wait_for_port,
    wait_until,
)
from .stand_in import STAFF, StandIn

SETTINGS = {
    # The stand-in answers a poll by scanning all its users, on the cores being measured.
    "STAFFROOM_POLL_SECONDS": "3600",
    "STAFFROOM_SWEEP_MINUTES": "10080",
    "STAFFROOM_WRITES_PER_MINUTE": "1000",
}
DEFAULT_SHARE_PERCENT = 20
LONGEST_SWEEP_SECONDS = 4 * 3600
IDLE_TICKS_PER_SECOND = 3


@dataclass(frozen=True)
class Server:
    port: int
    process: Process
    database: Database
    stand_in: StandIn

    def holding(self, token: str) -> Visitor:
        return Visitor(self.port, {"Cookie": f"__session={token}; __client_uat=1"})

    def signed_in(self, user_id: str = STAFF[0]) -> Visitor:
        return self.holding(self.stand_in.control("token", user_id=user_id))

    def call(self, function: str, **arguments: str) -> Any:
        headers = {
            "Origin": f"http://{HOST}:{self.port}",
            "Content-Type": "application/x-www-form-urlencoded",
        }
        form = urlencode(arguments).encode()
        reply = self.signed_in().adding(headers).fetch(f"/staff/api/{function}", form)
        return orjson.loads(reply.body)

    def wait_for_users(self, count: int) -> None:
        wait_until(f"{count} users", lambda: self.call("list_users")["total"] >= count, 120)

    def mirror(self) -> Any:
        """The sync's progress. Asking the server would make an entry, and so force a commit."""
        saved = self.database.query("SELECT value FROM state WHERE name = 'mirror'")
        return orjson.loads(saved[0][0]) if saved else {"filled": False, "sweep": None}

    def wait_for_sweep(self) -> None:
        def is_over() -> bool:
            mirror = self.mirror()
            return bool(mirror["filled"] and not mirror["sweep"])

        wait_until("the sweep", is_over, LONGEST_SWEEP_SECONDS, pause=1)

    def export_users(self) -> int:
        """Returns how many rows the CSV has."""
        return self.signed_in().fetch("/staff/users.csv").body.count(b'\r\n"user_')

    def verify_log(self) -> None:
        verified = (
            "SELECT COUNT(*) FROM audit_log WHERE action = 'verify_audit_log' "
            "AND outcome = 'success'"
        )
        before = self.database.query(verified)
        self.call("request_verification")
        wait_until("an intact log", lambda: self.database.query(verified) != before, 600, pause=1)

    def wait_until_idle(self) -> None:
        self.wait_for_sweep()
        self.wait_for_quiet()

    def wait_for_quiet(self) -> None:
        """Polls and indexing show only as work in the server and the stand-in."""

        def ticks() -> int:
            return processor_ticks(self.process) + processor_ticks(self.stand_in.process)

        def is_idle() -> bool:
            before = ticks()
            time.sleep(1)
            return ticks() - before <= IDLE_TICKS_PER_SECOND

        wait_until("the server to be idle", is_idle, LONGEST_SWEEP_SECONDS)


@contextmanager
def serve(
    binaries: Path,
    database: Database,
    stand_in: StandIn,
    folder: Path,
    share_percent: int = DEFAULT_SHARE_PERCENT,
) -> Iterator[Server]:
    port, log = free_port(), folder / "staffroom.log"
    environment = {
        **stand_in.control("settings"),
        **SETTINGS,
        "DATABASE_URL": database.url,
        "STAFFROOM_LISTEN": f"{HOST}:{port}",
        "STAFFROOM_SYNC_SHARE_PERCENT": str(share_percent),
    }
    with running([binaries / "staffroom", "serve"], environment, log) as process:
        wait_for_port(process, Visitor(port), log)
        Visitor(port).fetch("/readyz")
        yield Server(port, process, database, stand_in)


def run_audit_command(binaries: Path, database: Database, command: str) -> float:
    """Returns its peak memory. That is polled, as `ru_maxrss` would include this process's."""
    peak = 0.0
    with subprocess.Popen(
        [binaries / "staffroom", "audit", command],
        env={"DATABASE_URL": database.url},
        cwd=binaries,
        stdout=subprocess.DEVNULL,
    ) as process:
        while process.poll() is None:
            peak = max(peak, peak_megabytes(process))
            time.sleep(0.002)
    require_equal(f"the exit code of `staffroom audit {command}`", process.returncode, 0)
    return peak
