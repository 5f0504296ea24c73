"""The first sync, as it went when the databases were loaded, and their size."""

from .. import report
from ..database import ENGINES
from ..workbench import Workbench

MOST_SLOWDOWN = 2
MOST_AMPLIFICATION = 10


def measure(bench: Workbench) -> None:
    report.section(
        "First sync",
        f"At the default share of Clerk's limit. Fetching and parsing alone takes "
        f"{bench.fetch_seconds:.0f} s. Target: at most {MOST_SLOWDOWN}× that, and writes of at "
        f"most {MOST_AMPLIFICATION}× what the users add to the database, counted until the "
        "server is idle.",
    )
    headings = ["Database", "Time", "Ratio", "Idle after", "Written", "Added", "Ratio", "Result"]
    report.table(
        [*headings, "A user", "An entry"], (_row(bench, engine) for engine in bench.engines)
    )


def _row(bench: Workbench, engine: str) -> list[str]:
    figures = bench.backfill_figures(engine, bench.size)
    slowdown = figures["seconds"] / bench.fetch_seconds
    added = figures["bytes"] - figures["log_bytes"]
    amplification = figures["written"] / added
    return [
        *(ENGINES[engine], f"{figures['seconds']:.0f} s", report.times(slowdown)),
        f"{figures['seconds_to_idle']:.0f} s",
        *(
            report.size(figures["written"]),
            report.size(added),
            report.times(amplification),
        ),
        report.verdict(slowdown <= MOST_SLOWDOWN and amplification <= MOST_AMPLIFICATION),
        f"{added / bench.size:,.0f} B",
        f"{figures['log_bytes'] / bench.size:,.0f} B",
    ]
