"""Many staff at once: against tuned Django, and on one replica and two."""

from statistics import median

from .. import report
from ..database import ENGINES, Postgres, last_seq
from ..django_site import list_path
from ..expected import matching, matching_in_django
from ..failure import require, require_equal
from ..pages import user_list
from ..population import User
from ..queries import draw_queries
from ..staffroom import Server, run_audit_command, serve
from ..stand_in import STAFF
from ..throughput import CLIENTS, SECONDS, WARM_UP_SECONDS, Request, Tally, keep_busy
from ..workbench import Workbench

TARGET_RATIO = 20


def measure(bench: Workbench) -> None:
    report.section(
        f"{CLIENTS} concurrent clients",
        f"Each asks for a search of each kind in turn for {SECONDS} s, and each page must have its "
        f"audit entry. Target: {TARGET_RATIO}× tuned Django's pages a second.",
    )
    users = bench.users(bench.size)
    texts = [kind[0] for kind in draw_queries(users).values()]
    servers = {ENGINES[engine]: bench.server(engine, bench.size) for engine in bench.engines}
    requests = [(list_path(text), _mark(matching_in_django(users, text))) for text in texts]
    keep_busy([bench.django], requests, WARM_UP_SECONDS)
    django = keep_busy([bench.django], requests, SECONDS)
    require(django.errors == 0, f"Django failed {django.errors} times, which voids the comparison")
    rows = [["Tuned Django", f"{django.per_second:,.1f}", "", ""]]
    requests = [
        (user_list(users, q=text).path, _mark(matching(users, {"q": text}))) for text in texts
    ]
    for name, server in servers.items():
        rate = _recorded([server], requests).per_second
        ratio = rate / django.per_second
        rows.append(
            [name, f"{rate:,.0f}", report.times(ratio), report.verdict(ratio >= TARGET_RATIO)]
        )
    report.table(["Server", "Pages a second", "Ratio", "Result"], rows)
    if "postgres" in bench.engines:
        _compare_replicas(bench, requests)


def _compare_replicas(bench: Workbench, searches: list[Request]) -> None:
    first = bench.server("postgres", bench.size)
    folder = bench.folder / "second-replica"
    folder.mkdir(exist_ok=True)
    with serve(bench.binaries, first.database, first.stand_in, folder) as second:
        second.wait_until_idle()
        one, two = (_recorded(some, searches).per_second for some in ([first], [first, second]))
    run_audit_command(bench.binaries, first.database, "verify")
    if isinstance(first.database, Postgres):
        commit = median(first.database.time_locked_commits())
        report.paragraph(
            f"On PostgreSQL, one replica serves {one:,.0f} pages a second and two on the same "
            f"cores {two:,.0f}; the chain then verifies. A commit under the chain's lock takes "
            f"{report.ms(commit)}, so all replicas together make at most {1000 / commit:,.0f} "
            "commits a second. A commit holds all the entries that are waiting at its replica."
        )


def _recorded(servers: list[Server], requests: list[Request]) -> Tally:
    """Requires that no page fails or lacks its entry."""
    staff = [server.signed_in(user_id) for user_id in STAFF for server in servers]
    database = servers[0].database
    keep_busy(staff, requests, WARM_UP_SECONDS)
    head = last_seq(database)
    tally = keep_busy(staff, requests, SECONDS)
    [(entries,)] = database.query(
        f"SELECT COUNT(*) FROM audit_log WHERE seq > {head} AND action = 'list_users'"
    )
    require_equal("the errors and entries", (tally.errors, entries), (0, tally.pages))
    return tally


def _mark(found: list[User]) -> bytes:
    return found[0].id.encode() if found else b"</html>"
