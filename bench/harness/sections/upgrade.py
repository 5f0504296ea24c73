"""How long an upgrade from the first release keeps the server away."""

import re
import shutil
import time
from pathlib import Path

from .. import report
from ..database import ENGINES, Database, open_database
from ..failure import require
from ..pages import user_list
from ..staffroom import serve
from ..timing import percentile, sample
from ..workbench import Workbench

RELEASED_SCHEMA = 3
MIGRATIONS = Path(__file__).parents[3] / "migrations"
# That release counted activity by the millisecond, and had none of these records.
RELEASED_DATA = """
DELETE FROM user_counts WHERE kind = 'active';
INSERT INTO user_counts SELECT 'active', active_at, COUNT(*) FROM users GROUP BY active_at;
DELETE FROM state WHERE name IN ('audit_seen', 'alerts_watched', 'search_outdated');
"""


def measure(bench: Workbench) -> None:
    report.section(
        "Upgrade",
        f"A copy of the loaded database is taken back to schema {RELEASED_SCHEMA}. The time runs "
        "from starting the server until it is ready. The list is timed while it re-indexes.",
    )
    headings = ["Database", "Unavailable for", "User list meanwhile, p95"]
    report.table(headings, (_row(bench, engine) for engine in bench.engines))


def _row(bench: Workbench, engine: str) -> list[str]:
    stand_in, page = bench.stand_in(bench.size), user_list(bench.users(bench.size))
    with bench.scratch_folder() as folder:
        _copy(bench.staffroom_folder(engine, bench.size), folder)
        with open_database(engine, folder) as database:
            _rewind(database, engine)
            started = time.monotonic()
            with serve(bench.binaries, database, stand_in, folder) as server:
                seconds = time.monotonic() - started
                page.check(server)
                slow = percentile(sample(server.signed_in(), page.path), 95)
                [(left,)] = database.query("SELECT value FROM state WHERE name = 'search_outdated'")
                require(re.search(r"\d", left), "re-indexing was over before the pages were timed")
    return [ENGINES[engine], f"{seconds:.1f} s", report.ms(slow)]


def _copy(source: Path, target: Path) -> None:
    """Keeps the owners, which PostgreSQL insists on."""
    shutil.copytree(source, target, dirs_exist_ok=True)
    for path in (source, *source.rglob("*")):
        shutil.chown(target / path.relative_to(source), path.owner())


def _rewind(database: Database, engine: str) -> None:
    """Undoes what each later migration adds, the latest first."""
    undoings = {
        r"^CREATE TABLE (\w+)": "DROP TABLE {};",
        r"^CREATE INDEX (\w+)": "DROP INDEX {};",
        r"^ALTER TABLE (\w+) ADD COLUMN (\w+)": "ALTER TABLE {} DROP COLUMN {};",
    }
    later = sorted((MIGRATIONS / engine).glob("*.sql"))[RELEASED_SCHEMA:]
    lines = [line for file in later for line in file.read_text().splitlines()]
    script = [
        undoing.format(*found.groups())
        for line in reversed(lines)
        for pattern, undoing in undoings.items()
        if (found := re.match(pattern, line))
    ]
    forget = f"DELETE FROM _sqlx_migrations WHERE version > {RELEASED_SCHEMA};"
    database.execute("\n".join([*script, RELEASED_DATA, forget]))
    database.settle()
