"""A PostgreSQL cluster of the benchmark's own, on loopback, with durable commits."""

import os
import secrets
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import psycopg
from psycopg.rows import TupleRow

from .client import HOST
from .failure import require
from .processes import free_port

# Django and Staffroom get the same. Everything else, fsync included, is at its default.
SETTINGS = f"""
listen_addresses = '{HOST}'
unix_socket_directories = ''
shared_buffers = 1GB
maintenance_work_mem = 512MB
max_wal_size = 4GB
random_page_cost = 1.1
"""


@dataclass(frozen=True)
class Cluster:
    port: int
    password: str

    @property
    def url(self) -> str:
        return f"postgres://postgres:{self.password}@{HOST}:{self.port}/postgres"

    def connect(self) -> psycopg.Connection[TupleRow]:
        return psycopg.connect(self.url, autocommit=True)

    def settle(self) -> None:
        """Does now what autovacuum and the checkpointer would do while pages are timed."""
        with self.connect() as connection:
            connection.execute("VACUUM ANALYZE")
            connection.execute("CHECKPOINT")


def program(name: str) -> Path:
    return Path(os.environ["POSTGRES_PROGRAMS"], name)


@contextmanager
def start_cluster(folder: Path) -> Iterator[Cluster]:
    if not (folder / "data").exists():
        _create(folder)
    cluster = Cluster(free_port(), (folder / "password").read_text())
    _run(
        folder, "pg_ctl", f"start --wait --pgdata data --log postgres.log -o --port={cluster.port}"
    )
    try:
        yield cluster
    finally:
        _run(folder, "pg_ctl", "stop --wait --timeout 600 --pgdata data --mode fast")


def _owner() -> str | None:
    """PostgreSQL refuses to run as root."""
    return "postgres" if os.geteuid() == 0 else None


def _create(folder: Path) -> None:
    password = folder / "password"
    password.touch(0o600)
    password.write_text(secrets.token_hex(16))
    if owner := _owner():
        shutil.chown(folder, owner)
        shutil.chown(password, owner)
    options = "--username postgres --pwfile password --auth scram-sha-256 --locale C.UTF-8"
    _run(folder, "initdb", f"--pgdata data --no-sync {options}")
    with (folder / "data/postgresql.conf").open("a") as settings:
        settings.write(SETTINGS)


def _run(folder: Path, name: str, arguments: str) -> None:
    command = [str(program(name)), *arguments.split()]
    done = subprocess.run(command, cwd=folder, user=_owner(), capture_output=True, text=True)
    require(done.returncode == 0, f"{name} failed in {folder}: {done.stderr}")
