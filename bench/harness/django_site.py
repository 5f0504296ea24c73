"""Loads and runs Django admin, on PostgreSQL under gunicorn."""

import os
import secrets
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from urllib.parse import urlencode

from .client import HOST, Visitor
from .population import User
from .postgres import Cluster, start_cluster
from .processes import free_port, running, wait_for_port

# Gunicorn's own advice. Its workers keep connections alive only when they have threads.
WORKERS = 2 * (os.cpu_count() or 1) + 1
GUNICORN_OPTIONS = f"--workers {WORKERS} --threads 2 --keep-alive 60 --timeout 300 --preload"
COLUMNS = "id, email, first_name, last_name, username, banned, created_at"


def list_path(text: str) -> str:
    return f"/admin/django_admin/tuned/?{urlencode({'q': text})}"


def load_django(folder: Path, users: list[User]) -> None:
    with start_cluster(folder) as cluster:
        environment = _environment(cluster)
        _step("create", environment)
        with cluster.connect() as connection:
            statement = f"COPY django_admin_tuned ({COLUMNS}) FROM STDIN"
            with connection.cursor().copy(statement) as copy:
                for user in reversed(users):
                    names = (user.first_name, user.last_name, user.username)
                    created = datetime.fromtimestamp(user.created_at / 1000, UTC)
                    copy.write_row((user.id, user.email, *names, user.banned, created))
        _step("index", environment)
        cluster.settle()


@contextmanager
def serve_django(folder: Path) -> Iterator[Visitor]:
    with start_cluster(folder) as cluster:
        environment, log = _environment(cluster), folder / "gunicorn.log"
        visitor = Visitor(free_port(), {"Cookie": f"sessionid={_step('sign-in', environment)}"})
        command = [
            *(sys.executable, "-B", "-m", "gunicorn", *GUNICORN_OPTIONS.split()),
            *("--bind", f"{HOST}:{visitor.port}", "django.core.wsgi:get_wsgi_application()"),
        ]
        with running(command, {**environment, "HOME": str(folder)}, log) as process:
            wait_for_port(process, visitor, log)
            yield visitor


def _environment(cluster: Cluster) -> dict[str, str]:
    return {
        "PYTHONPATH": str(Path(__file__).parent.parent),
        "DJANGO_SETTINGS_MODULE": "django_admin.settings",
        "DJANGO_SECRET_KEY": secrets.token_hex(32),
        "PGHOST": HOST,
        "PGPORT": str(cluster.port),
        "PGUSER": "postgres",
        "PGPASSWORD": cluster.password,
    }


def _step(name: str, environment: dict[str, str]) -> str:
    command = [sys.executable, "-B", "-m", "django_admin", name]
    return subprocess.check_output(command, env=environment, text=True).strip()
