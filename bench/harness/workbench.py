"""What the sections share. Each database is loaded, and each server started, on first use."""

import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from tempfile import TemporaryDirectory

import orjson

from .client import Visitor
from .database import open_database
from .django_site import load_django, serve_django
from .fetching import seconds_to_fetch
from .history import append_history
from .population import TAG, User, read_users, tagged
from .processes import bytes_written, peak_megabytes, side_by_side
from .report import progress
from .staffroom import Server, serve
from .stand_in import StandIn, start_stand_in

# Written last, so that a load cut short is done again.
LOADED = "loaded.json"

Figures = dict[str, float]


@dataclass
class Workbench:
    binaries: Path
    folder: Path
    size: int
    engines: list[str]
    cleanup: ExitStack
    _stand_ins: dict[int, StandIn] = field(default_factory=dict)
    _users: dict[int, list[User]] = field(default_factory=dict)
    _servers: dict[tuple[str, int], Server] = field(default_factory=dict)

    @property
    def sizes(self) -> tuple[int, int]:
        return self.size // 10, self.size

    def stand_in(self, size: int) -> StandIn:
        if size not in self._stand_ins:
            starting = start_stand_in(self.binaries, size, self.folder)
            self._stand_ins[size] = self.cleanup.enter_context(starting)
        return self._stand_ins[size]

    def users(self, size: int) -> list[User]:
        if size not in self._users:
            self._users[size] = read_users(self.stand_in(size), size, self.folder)
        return self._users[size]

    def server(self, engine: str, size: int) -> Server:
        if (engine, size) not in self._servers:
            folder = self.staffroom_folder(engine, size)
            progress(f"Starting {folder.name}")
            database = self.cleanup.enter_context(open_database(engine, folder))
            starting = serve(self.binaries, database, self.stand_in(size), folder)
            self._servers[engine, size] = self.cleanup.enter_context(starting)
            self._servers[engine, size].wait_until_idle()
        return self._servers[engine, size]

    @cached_property
    def fetch_seconds(self) -> float:
        return seconds_to_fetch(self.stand_in(self.size), self.users(self.size))

    @cached_property
    def django(self) -> Visitor:
        return self.cleanup.enter_context(serve_django(self._django_folder))

    def backfill_figures(self, engine: str, size: int) -> Figures:
        return dict(orjson.loads((self.staffroom_folder(engine, size) / LOADED).read_bytes()))

    def load(self, with_django: bool) -> None:
        """Loads whatever the folder lacks. Each sync is timed, so it has the machine to itself."""
        unloaded = [
            (engine, size)
            for size in self.sizes
            for engine in self.engines
            if _clear_unless_loaded(self.staffroom_folder(engine, size))
        ]
        jobs: list[Callable[[], None]] = []
        for engine, size in unloaded:
            self._migrate(engine, size)
            jobs.append(partial(self._write_history, engine, self.users(size)))
        if with_django and _clear_unless_loaded(self._django_folder):
            folder = self._django_folder
            jobs.append(partial(_load, folder, partial(load_django, folder, self.users(self.size))))
        side_by_side(jobs)
        for engine, size in unloaded:
            _load(
                self.staffroom_folder(engine, size), partial(self._fill, engine, self.users(size))
            )

    @contextmanager
    def scratch_folder(self) -> Iterator[Path]:
        with TemporaryDirectory(dir=self.folder) as name:
            # PostgreSQL may run as another user.
            Path(name).chmod(0o711)
            yield Path(name)

    @property
    def _django_folder(self) -> Path:
        return self.folder / f"django-{self.size}"

    def staffroom_folder(self, engine: str, size: int) -> Path:
        return self.folder / f"staffroom-{engine}-{size}"

    def _migrate(self, engine: str, size: int) -> None:
        """With Clerk away the server records nothing, so the history can come first."""
        folder, stand_in = self.staffroom_folder(engine, size), self.stand_in(size)
        with (
            stand_in.unavailable(),
            open_database(engine, folder) as database,
            serve(self.binaries, database, stand_in, folder),
        ):
            pass

    def _write_history(self, engine: str, users: list[User]) -> None:
        with open_database(engine, self.staffroom_folder(engine, len(users))) as database:
            append_history(database, users, len(users))

    def _fill(self, engine: str, users: list[User]) -> Figures:
        folder, stand_in = self.staffroom_folder(engine, len(users)), self.stand_in(len(users))
        with open_database(engine, folder) as database:
            # The server first indexes the log's text, which is no part of the sync.
            with stand_in.unavailable(), serve(self.binaries, database, stand_in, folder) as server:
                server.wait_for_quiet()
            database.settle()
            figures: Figures = {"log_bytes": database.size()}
            written, started = bytes_written(), time.monotonic()
            with serve(self.binaries, database, stand_in, folder) as server:
                server.wait_for_sweep()
                figures["seconds"] = time.monotonic() - started
                figures["bytes"] = database.size()
                server.wait_for_quiet()
                figures["seconds_to_idle"] = time.monotonic() - started
                for user in tagged(users):
                    server.call("add_tag", user_id=user.id, tag=TAG)
                figures["megabytes"] = peak_megabytes(server.process)
            database.settle()
            return {**figures, "written": bytes_written() - written}


def _clear_unless_loaded(folder: Path) -> bool:
    if (folder / LOADED).exists():
        return False
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir()
    return True


def _load(folder: Path, job: Callable[[], Figures | None]) -> None:
    progress(f"Loading {folder.name}")
    (folder / LOADED).write_bytes(orjson.dumps(job()))
    progress(f"Loaded {folder.name}")
