"""The five queries, against Django admin."""

import re
from collections.abc import Iterator
from statistics import geometric_mean, median

from .. import report
from ..client import Visitor
from ..database import ENGINES
from ..django_site import list_path
from ..expected import Listing, matching_in_django
from ..failure import require_equal
from ..pages import user_list
from ..queries import five_queries
from ..timing import sample
from ..workbench import Workbench

# The least geometric mean, and the least single ratio.
TARGETS = {"sqlite": (15, 4), "postgres": (5, 1)}


def measure(bench: Workbench) -> None:
    report.section("Five queries", "Medians of whole signed-in pages; ratios to tuned Django.")
    ratios: dict[str, list[float]] = {engine: [] for engine in bench.engines}
    headings = [heading for engine in bench.engines for heading in (ENGINES[engine], "Ratio")]
    report.table(["Query", "Stock Django", "Tuned Django", *headings], _rows(bench, ratios))
    report.table(
        ["Database", "Geometric mean", "Least", "Target", "Result"],
        (_summary(engine, own) for engine, own in ratios.items()),
    )


def _rows(bench: Workbench, ratios: dict[str, list[float]]) -> Iterator[list[str]]:
    users = bench.users(bench.size)
    servers = {engine: bench.server(engine, bench.size) for engine in bench.engines}
    for label, text in five_queries(users).items():
        found = matching_in_django(users, text)
        stock, tuned = (
            _time_django(bench.django, list_path(variant, text), Listing(len(found), found))
            for variant in ("stock", "tuned")
        )
        row = [label, report.ms(stock), report.ms(tuned)]
        page = user_list(users, q=text)
        for engine, server in servers.items():
            page.check(server)
            own = median(sample(server.signed_in(), page.path))
            ratios[engine].append(tuned / own)
            row += [report.ms(own), report.times(tuned / own)]
        yield row


def _time_django(visitor: Visitor, path: str, listing: Listing) -> float:
    page = visitor.fetch(path).body.decode()
    listing.check_ids(path, re.findall(r'name="_selected_action" value="(\w+)"', page))
    total = re.findall(r"^(\d+) (?:stock|tuned)s?$", page, re.MULTILINE)
    require_equal(f"the count of {path}", total, [str(listing.total)])
    return median(sample(visitor, path))


def _summary(engine: str, ratios: list[float]) -> list[str]:
    mean, least = geometric_mean(ratios), min(ratios)
    mean_target, least_target = TARGETS[engine]
    return [
        *(ENGINES[engine], report.times(mean), report.times(least)),
        f"{mean_target}×, none under {least_target}×",
        report.verdict(mean >= mean_target and least >= least_target),
    ]
