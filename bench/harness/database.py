"""Direct access to Staffroom's database, to fill the audit log and to check its pages."""

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .postgres import Cluster, start_cluster

ENGINES = {"sqlite": "SQLite", "postgres": "PostgreSQL"}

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

    def settle(self) -> None:
        self.query("PRAGMA wal_checkpoint(TRUNCATE)")


class Postgres(Cluster):
    def query(self, sql: str) -> list[Row]:
        with self.connect() as connection:
            return connection.execute(sql).fetchall()

    def append(self, table: str, columns: Sequence[str], rows: Sequence[Row]) -> None:
        statement = f"COPY {table} ({','.join(columns)}) FROM STDIN"
        with self.connect() as connection, connection.cursor().copy(statement) as copy:
            for row in rows:
                copy.write_row(row)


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
