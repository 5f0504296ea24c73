"""Direct access to Staffroom's database, to fill the audit log and to check its pages."""

import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .postgres import Cluster, start_cluster

ENGINES = {"sqlite": "SQLite", "postgres": "PostgreSQL"}
TIMED_COMMITS = 500

Row = tuple[Any, ...]


@dataclass(frozen=True)
class Sqlite:
    file: Path

    @property
    def url(self) -> str:
        return f"sqlite://{self.file}"

    def query(self, sql: str) -> list[Row]:
        with closing(sqlite3.connect(self.file)) as connection:
            return connection.execute(sql).fetchall()

    def append(self, table: str, columns: Sequence[str], rows: Sequence[Row]) -> None:
        marks = ",".join("?" * len(columns))
        with closing(sqlite3.connect(self.file)) as connection, connection:
            connection.execute("PRAGMA cache_size = -500000")
            connection.executemany(
                f"INSERT INTO {table} ({','.join(columns)}) VALUES ({marks})", rows
            )

    def execute(self, script: str) -> None:
        with closing(sqlite3.connect(self.file)) as connection:
            connection.executescript(script)

    def settle(self) -> None:
        self.query("PRAGMA wal_checkpoint(TRUNCATE)")

    def size(self) -> int:
        return int(
            self.query("SELECT * FROM pragma_page_count")[0][0]
            * self.query("PRAGMA page_size")[0][0]
        )


class Postgres(Cluster):
    def query(self, sql: str) -> list[Row]:
        with self.connect() as connection:
            return connection.execute(sql).fetchall()

    def append(self, table: str, columns: Sequence[str], rows: Sequence[Row]) -> None:
        statement = f"COPY {table} ({','.join(columns)}) FROM STDIN"
        with self.connect() as connection, connection.cursor().copy(statement) as copy:
            for row in rows:
                copy.write_row(row)

    def execute(self, script: str) -> None:
        with self.connect() as connection:
            connection.execute(script)

    def size(self) -> int:
        return int(self.query("SELECT pg_database_size(current_database())")[0][0])

    def time_locked_commits(self) -> list[float]:
        """Milliseconds for the round trips of an append: lock, read the head, insert, commit."""
        times = []
        with self.connect() as connection:
            connection.execute("CREATE TABLE commit_probe (LIKE audit_log INCLUDING ALL)")
            for seq in range(1, TIMED_COMMITS):
                started = time.perf_counter()
                connection.execute("BEGIN; SELECT pg_advisory_xact_lock(1)")
                connection.execute("SELECT hash FROM audit_log ORDER BY seq DESC LIMIT 1")
                connection.execute(
                    "INSERT INTO commit_probe SELECT * FROM audit_log WHERE seq = %s", [seq]
                )
                connection.execute("COMMIT")
                times.append((time.perf_counter() - started) * 1000)
            connection.execute("DROP TABLE commit_probe")
        return times


Database = Sqlite | Postgres


@contextmanager
def open_database(engine: str, folder: Path) -> Iterator[Database]:
    if engine == "sqlite":
        yield Sqlite(folder / "staffroom.db")
    else:
        with start_cluster(folder) as cluster:
            yield Postgres(cluster.port, cluster.password)


def last_seq(database: Database) -> int:
    return int(database.query("SELECT COALESCE(MAX(seq), 0) FROM audit_log")[0][0])
