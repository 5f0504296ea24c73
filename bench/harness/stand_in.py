"""The stand-in for Clerk, on loopback."""

import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import orjson

from .client import Visitor
from .processes import Process, free_port, running, wait_for_port

STAFF = ("user_sample_ada", "user_sample_ben")
OUTSIDER = "user_sample_dan"
TOKEN_SECONDS = 86_400


@dataclass(frozen=True)
class StandIn:
    port: int
    process: Process

    def control(self, method: str, **arguments: object) -> Any:
        visitor = Visitor(self.port, {"Content-Type": "application/json"})
        return orjson.loads(visitor.fetch(f"/__control/{method}", orjson.dumps(arguments)).body)

    def backend(self) -> Visitor:
        key = self.control("settings")["CLERK_SECRET_KEY"]
        headers = {"Authorization": f"Bearer {key}", "Clerk-API-Version": "2025-11-10"}
        return Visitor(self.port, headers)

    def unavailable(self) -> AbstractContextManager[None]:
        return self._failing({"status": 503})

    def slow(self, milliseconds: int) -> AbstractContextManager[None]:
        return self._failing({"delay": milliseconds})

    @contextmanager
    def _failing(self, effect: dict[str, int]) -> Iterator[None]:
        self.control("add_fault", fault={"path_contains": "/v1/users", "effect": effect})
        try:
            yield
        finally:
            self.control("clear_faults")


@contextmanager
def start_stand_in(binaries: Path, size: int, folder: Path) -> Iterator[StandIn]:
    """The keys follow from the port and the users from the time, so both are kept for reuse."""
    kept = folder / f"stand-in-{size}.json"
    if not kept.exists():
        kept.write_bytes(orjson.dumps([free_port(), int(time.time() * 1000)]))
    port, history_ends_at = orjson.loads(kept.read_bytes())
    options = (
        f"--users {size} --listen 127.0.0.1:{port} --token-lifetime {TOKEN_SECONDS} "
        f"--history-ends-at {history_ends_at}"
    )
    log = kept.with_suffix(".log")
    with running([binaries / "fake-clerk", *options.split()], {}, log) as process:
        wait_for_port(process, Visitor(port), log)
        yield StandIn(port, process)
