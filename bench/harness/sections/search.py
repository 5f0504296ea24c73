"""Five kinds of search, against Django admin."""

import re
from statistics import geometric_mean, median

from .. import report
from ..client import Visitor
from ..database import ENGINES
from ..django_site import list_path
from ..expected import Listing, matching_in_django
from ..failure import require_equal
from ..pages import user_list
from ..queries import draw_queries
from ..timing import interleaved
from ..workbench import Workbench

RUNS = 3
# The least geometric mean, and the least ratio of a single query.
TARGETS = {"sqlite": (20, 5), "postgres": (10, 3)}
DJANGO = "django"

Queries = dict[str, list[str]]
# The median of each text on each side.
Run = dict[str, dict[str, float]]


def measure(bench: Workbench) -> None:
    report.section(
        "Searches",
        f"Medians of whole signed-in pages, fetched from each side in turn, in {RUNS} runs with "
        "the same queries. A ratio is to tuned Django. The mean weighs each kind alike, and the "
        "result is that of the lowest run.",
    )
    queries = draw_queries(bench.users(bench.size))
    texts = [text for kind in queries.values() for text in kind]
    pages = {text: _checked_pages(bench, text) for text in texts}
    sides = [DJANGO, *bench.engines]
    runs = [
        {
            text: dict(zip(sides, map(median, interleaved(pages[text])), strict=True))
            for text in texts
        }
        for _ in range(RUNS)
    ]
    for engine in bench.engines:
        _report(engine, queries, runs)


def _checked_pages(bench: Workbench, text: str) -> list[tuple[Visitor, str]]:
    users = bench.users(bench.size)
    found = matching_in_django(users, text)
    _check_django(bench.django, list_path(text), Listing(len(found), found))
    pages, own = [(bench.django, list_path(text))], user_list(users, q=text)
    for engine in bench.engines:
        server = bench.server(engine, bench.size)
        own.check(server)
        pages.append((server.signed_in(), own.path))
    return pages


def _check_django(visitor: Visitor, path: str, listing: Listing) -> None:
    page = visitor.fetch(path).body.decode()
    listing.check_ids(path, re.findall(r'name="_selected_action" value="(\w+)"', page))
    total = re.findall(r"^(\d+) tuneds?$", page, re.MULTILINE)
    require_equal(f"the count of {path}", total, [str(listing.total)])


def _report(engine: str, queries: Queries, runs: list[Run]) -> None:
    def ratio(times: dict[str, float]) -> float:
        return times[DJANGO] / times[engine]

    def mean(run: Run) -> float:
        kinds = ([ratio(run[text]) for text in texts] for texts in queries.values())
        return geometric_mean(map(geometric_mean, kinds))

    lowest = min(runs, key=mean)
    report.table(
        ["Kind", "Query", "Tuned Django", ENGINES[engine], "Ratio"],
        (
            [
                *(kind, f"`{text}`" if text else ""),
                *(report.ms(lowest[text][side]) for side in (DJANGO, engine)),
                report.times(ratio(lowest[text])),
            ]
            for kind, texts in queries.items()
            for text in texts
        ),
    )
    least = min(ratio(times) for run in runs for times in run.values())
    mean_target, least_target = TARGETS[engine]
    means = ", ".join(report.times(mean(run)) for run in runs)
    report.paragraph(
        f"{ENGINES[engine]}: geometric means of {means}"
        f", and no query under {report.times(least)}. Target: {mean_target}×, none under "
        f"{least_target}×: {report.verdict(mean(lowest) >= mean_target and least >= least_target)}."
    )
