"""How long the backfills took."""

from .. import report
from ..database import ENGINES
from ..workbench import Workbench


def measure(bench: Workbench) -> None:
    report.section("Backfill", "No target. The databases load side by side, sharing the cores.")
    report.table(
        ["Database", *(f"{size:,} users" for size in bench.sizes)],
        (
            [
                ENGINES[engine],
                *(f"{bench.backfill_figures(engine, n)['seconds']:.0f} s" for n in bench.sizes),
            ]
            for engine in bench.engines
        ),
    )
