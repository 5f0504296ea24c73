"""Measures Staffroom against its targets, and prints a Markdown report. Needs Linux.

Exits with 1 if an answer is wrong. A missed target is only reported.
"""

import argparse
import gc
import signal
import sys
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from . import report
from .database import ENGINES
from .failure import Failure
from .sections import (
    access,
    browser,
    bundle,
    concurrency,
    growth,
    interference,
    limits,
    load,
    machine,
    memory,
    scaling,
    search,
    seen,
    sweeps,
    upgrade,
)
from .workbench import Workbench

# The upgrade copies a database, so it comes before any server has that open. Those that add many
# audit entries come last, so the others see the log as it was loaded.
SECTIONS: dict[str, Callable[[Workbench], None]] = {
    "load": load.measure,
    "distant": sweeps.measure_distant,
    "upgrade": upgrade.measure,
    "unchanged": sweeps.measure_unchanged,
    "search": search.measure,
    "scaling": scaling.measure,
    "browser": browser.measure,
    "access": access.measure,
    "bundle": bundle.measure,
    "memory": memory.measure,
    "limits": limits.measure,
    "seen": seen.measure,
    "interference": interference.measure,
    "concurrency": concurrency.measure,
}
NEEDING_DJANGO = {"search", "concurrency"}
# These make their own small databases.
SELF_CONTAINED = {"limits", "seen"}
FEWEST_USERS = 2000


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    add = parser.add_argument
    add("--users", type=int, default=1_000_000, help="and audit entries; default: a million")
    add("--databases", default=",".join(ENGINES), help="default: %(default)s")
    add("--only", nargs="*", choices=SECTIONS, default=list(SECTIONS), help="sections to run")
    add("--grow-to", type=int, metavar="USERS", help="also time the searches at this size")
    add("--keep", type=Path, metavar="DIR", help="keep and reuse the databases, a folder each")
    add("--binaries", type=Path, metavar="DIR", help="use these instead of building them")
    arguments = parser.parse_args()
    arguments.databases = arguments.databases.split(",")
    if not set(arguments.databases) <= set(ENGINES):
        parser.error(f"--databases takes {' and '.join(ENGINES)}")
    if arguments.users < FEWEST_USERS:
        parser.error(f"--users must be at least {FEWEST_USERS}")
    return arguments


def run(arguments: argparse.Namespace, cleanup: ExitStack) -> bool:
    """Whether every answer was right."""
    folder = arguments.keep
    if folder is None:
        folder = Path(cleanup.enter_context(TemporaryDirectory(prefix="staffroom-bench-")))
        # PostgreSQL may run as another user.
        folder.chmod(0o711)
    folder.mkdir(parents=True, exist_ok=True)
    bench = Workbench(
        arguments.binaries.resolve(),
        folder.resolve(),
        arguments.users,
        arguments.databases,
        cleanup,
    )
    chosen = [measure for name, measure in SECTIONS.items() if name in arguments.only]
    if arguments.grow_to:
        chosen.append(partial(growth.measure, size=arguments.grow_to))
    if SELF_CONTAINED.issuperset(arguments.only) and not arguments.grow_to:
        machine.describe("Staffroom")
    else:
        machine.describe(f"Staffroom at {bench.size:,} users and audit entries")
        bench.load(with_django=not NEEDING_DJANGO.isdisjoint(arguments.only))
    all_right = True
    for measure in chosen:
        try:
            measure(bench)
        except (Failure, OSError) as failure:
            report.paragraph(f"\n**FAILED**: {failure}")
            all_right = False
    report.progress("Done" if all_right else "Done, but a section FAILED")
    return all_right


def main() -> None:
    arguments = parse_arguments()
    # A collection would walk every user in the middle of a timing.
    gc.disable()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    try:
        with ExitStack() as cleanup:
            all_right = run(arguments, cleanup)
    except Failure as failure:
        sys.exit(f"error: {failure}")
    sys.exit(0 if all_right else 1)


if __name__ == "__main__":
    main()
