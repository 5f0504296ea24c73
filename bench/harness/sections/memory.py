"""Peak resident memory, at both sizes."""

from collections.abc import Iterator

from .. import report
from ..database import ENGINES
from ..failure import require_equal
from ..processes import peak_megabytes
from ..staffroom import run_audit_command
from ..workbench import Workbench

LIMIT_MEGABYTES = 150
MOST_GROWTH = 1.25


def measure(bench: Workbench) -> None:
    report.section(
        "Memory",
        f"Peak resident memory (VmHWM). Target, on SQLite: under {LIMIT_MEGABYTES} MB, and flat, "
        f"taken as at most {MOST_GROWTH}× for ten times the data. `verify` must find the chain "
        "intact.",
    )
    sizes = (f"{size:,} users" for size in bench.sizes)
    report.table(["Database", "Process", *sizes, "Growth", "Result"], _rows(bench))


def _rows(bench: Workbench) -> Iterator[list[str]]:
    for engine in bench.engines:
        peaks = [bench.backfill_figures(engine, size)["megabytes"] for size in bench.sizes]
        yield _row(engine, "the server, through the backfill", peaks)
        if engine == "sqlite":
            peaks = [_through_export_and_verify(bench, engine, size) for size in bench.sizes]
            yield _row(engine, "the server, through a CSV of all users and a verification", peaks)
        for command in ("export", "verify") if engine == "sqlite" else ("verify",):
            databases = (bench.server(engine, size).database for size in bench.sizes)
            peaks = [run_audit_command(bench.binaries, database, command) for database in databases]
            yield _row(engine, f"`audit {command}`", peaks)


def _through_export_and_verify(bench: Workbench, engine: str, size: int) -> float:
    """The peak also covers every page that earlier sections asked of this server."""
    server = bench.server(engine, size)
    require_equal("rows in the CSV", server.export_users(), size)
    server.verify_log()
    return peak_megabytes(server.process)


def _row(engine: str, process: str, peaks: list[float]) -> list[str]:
    small, large = peaks
    is_met = large < LIMIT_MEGABYTES and large <= small * MOST_GROWTH
    return [
        *(ENGINES[engine], process, f"{small:.0f} MB", f"{large:.0f} MB", f"{large / small:.2f}×"),
        report.verdict(is_met) if engine == "sqlite" else "no target",
    ]
