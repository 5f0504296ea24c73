"""The searches on SQLite with several times the users."""

from statistics import geometric_mean, median

from .. import report
from ..database import open_database
from ..failure import require, require_equal
from ..pages import COUNT_CAP, embedded, html, user_list
from ..population import User
from ..processes import peak_megabytes
from ..queries import draw_queries
from ..staffroom import Server, serve
from ..timing import interleaved
from ..workbench import Workbench

MOST_SLOWDOWN = 2


def measure(bench: Workbench, size: int) -> None:
    report.section(
        f"{size:,} users on SQLite",
        "The larger database has the same users and more, and an empty log. Target: searches take "
        f"at most {MOST_SLOWDOWN}× as long, and memory is flat.",
    )
    folder = bench.staffroom_folder("sqlite", size)
    folder.mkdir(exist_ok=True)
    with (
        open_database("sqlite", folder) as database,
        serve(bench.binaries, database, bench.stand_in(size), folder, share_percent=100) as large,
    ):
        large.wait_until_idle()
        require_equal("the users", database.query("SELECT COUNT(*) FROM users"), [(size,)])
        users, small = bench.users(bench.size), bench.server("sqlite", bench.size)
        rows = (
            _row(kind, texts, users, small, large) for kind, texts in draw_queries(users).items()
        )
        report.table(["Kind", f"{bench.size:,} users", f"{size:,} users", "Growth", "Result"], rows)
        earlier = bench.backfill_figures("sqlite", bench.size)["megabytes"]
        report.paragraph(
            f"Peak memory is {peak_megabytes(large.process):.0f} MB, beside {earlier:.0f} MB. It "
            f"covers the sync only if this run made it. "
            f"The database has {report.size(database.size())}."
        )


def _row(kind: str, texts: list[str], users: list[User], small: Server, large: Server) -> list[str]:
    medians = []
    for text in texts:
        page = user_list(users, q=text)
        page.check(small)
        few, many = (
            embedded(html(server, page.path), "near")["total"] for server in (small, large)
        )
        # Listing all its users would take too long, so its counts are only checked for sense.
        require(many == few if few <= 1 else few <= many <= COUNT_CAP, f"{page.path} finds {many}")
        pages = [(server.signed_in(), page.path) for server in (small, large)]
        medians.append(list(map(median, interleaved(pages))))
    before, after = map(geometric_mean, zip(*medians, strict=True))
    is_met = after <= before * MOST_SLOWDOWN
    return [
        kind,
        report.ms(before),
        report.ms(after),
        report.times(after / before),
        report.verdict(is_met),
    ]
