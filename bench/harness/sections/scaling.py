"""The hardest pages, at both sizes."""

import time
from collections.abc import Callable, Iterator
from datetime import UTC, datetime, timedelta
from functools import partial

from .. import pages, report
from ..database import ENGINES
from ..expected import ACTIVE_DAYS, DAY_MS, STATUSES
from ..history import ACTORS, watched_user
from ..population import TAG, User, with_email
from ..timing import FEWEST_SAMPLES, MOST_SAMPLES, interleaved, percentile
from ..workbench import Workbench

MOST_GROWTH = 3
ALWAYS_FINE_MS = 10
NEVER_FINE_MS = 50

# The commonest mail provider and surname, and one of the middling surnames.
COMMON_TEXT = "gmail.example"
COMMONEST_SURNAME = "smith"
SURNAME = "okafor"

SORTS = ("created", "name", "-name", "email", "-email", "-active", "active")
USER_LISTS: list[dict[str, str]] = [
    *({"status": status} for status in STATUSES),
    *({"active": period} for period in ACTIVE_DAYS),
    *({"joined": period} for period in ("today", "month")),
    *({"sort": sort} for sort in SORTS),
    *({"q": COMMON_TEXT, "sort": sort} for sort in ("-created", *SORTS)),
    {"q": SURNAME, "sort": "name"},
    {"q": COMMONEST_SURNAME, "sort": "-active"},
    {"q": f"@{COMMON_TEXT}"},
    {"q": "son"},
    {"q": "olivia smith"},
    # Common, rare and absent, in Latin and in East Asian letters.
    *({"q": text} for text in ("a", "an", "zq", "q.", "~", "王", "山田", "龍")),
    {"q": COMMON_TEXT, "status": "locked"},
    {"q": COMMON_TEXT, "status": "staff"},
    {"q": COMMON_TEXT, "joined": "today"},
    {"status": "banned", "sort": "name"},
    {"tag": TAG},
    {"tag": TAG, "q": COMMON_TEXT},
    {"domain": COMMON_TEXT},
    {"domain": "do.dev", "sort": "name"},
    {"meta_key": "plan", "meta_value": "enterprise"},
    {"meta_key": "plan", "meta_value": "pro", "domain": COMMON_TEXT, "q": SURNAME},
]
# Staffroom limits each person's reads at Clerk, so these get a rest first, and few samples.
CLERK_PAGES = {
    "organizations": "Organisations",
    "invitations": "Invitations",
    "waitlist": "Waitlist",
    "restrictions": "Restrictions",
    "settings": "Settings",
}
REST_SECONDS = 8
OTHER_PAGES = {
    "bulk": "Bulk actions",
    "approvals": "Approvals",
    "alerts": "Alerts",
}


def hard_pages(users: list[User]) -> dict[str, Callable[[], pages.Page]]:
    """Each is worked out when its turn comes, as its expected rows can be most of the users."""
    watched, audit_log = watched_user(users), pages.audit_log
    ended = datetime.fromtimestamp(users[0].created_at / 1000, UTC).date()
    old_day = str(ended - timedelta(days=300))
    old_days = {"from": str(ended - timedelta(days=330)), "to": old_day}
    quiet_actor = ACTORS[-1][1]
    return {
        **{_label(query): partial(pages.user_list, users, **query) for query in USER_LISTS},
        "Users who joined long ago": partial(pages.user_list, users, joined_to=old_day),
        "Users last active long ago": partial(pages.user_list, users, active_to=old_day),
        "Users, an email with a typo": partial(pages.near_match, with_email(users, 0.5)),
        "Users, deep page": partial(pages.deep_user_list, users, "-created"),
        "Users, deep page by email": partial(pages.deep_user_list, users, "email"),
        "A user": partial(pages.user_page, with_email(users, 0.25)),
        "A long timeline": partial(pages.timeline, watched),
        "Who saw a user": partial(
            pages.holding, f"/staff/users/{watched.id}?tab=seen", "ada@do.dev"
        ),
        "Related accounts": partial(
            pages.holding, f"/staff/users/{watched.id}?tab=related", watched.id
        ),
        "Team": partial(pages.team, users),
        "Access review": partial(pages.holding, "/staff/review", "ben@do.dev"),
        **{
            title: partial(pages.holding, f"/staff/{path}", title)
            for path, title in (CLERK_PAGES | OTHER_PAGES).items()
        },
        "Overview": partial(pages.overview, users),
        "Audit log": audit_log,
        "Audit log, deep page": partial(audit_log, users[0].created_at - 330 * DAY_MS),
        "Audit log without reads": partial(audit_log, reads="hide"),
        "Audit log, changes and refusals": partial(audit_log, reads="refused"),
        "Audit log by common text": partial(audit_log, q="spam"),
        "Audit log by rare text, without reads": partial(audit_log, q="upheld", reads="hide"),
        "Audit log by action": partial(audit_log, action="unban_user"),
        "Audit log by actor": partial(audit_log, actor=quiet_actor),
        "Audit log by target": partial(audit_log, target=watched.id),
        "Audit log by who was shown": partial(
            pages.holding, f"/staff/audit-logs?seen={watched.id}", "/staff/audit-logs/"
        ),
        "Audit log by outcome": partial(audit_log, outcome="failure"),
        "Audit log up to an old day": partial(audit_log, to=old_day),
        "Audit log, an old month": partial(audit_log, None, **old_days),
        "Audit log by action and actor": partial(audit_log, action="unban_user", actor=quiet_actor),
        "Audit log by action, actor and old month": partial(
            audit_log, None, action="view_user", actor=ACTORS[0][1], **old_days
        ),
        "Audit log, filters that never meet": partial(
            audit_log, action="list_users", outcome="denied"
        ),
    }


def measure(bench: Workbench) -> None:
    report.section(
        "Hard pages",
        f"p95 of whole signed-in pages. Target: at most {MOST_GROWTH}× the time at the smaller "
        f"size, or under {ALWAYS_FINE_MS} ms; none over {NEVER_FINE_MS} ms.",
    )
    headings = ["Page"]
    for engine in bench.engines:
        headings += [*(f"{ENGINES[engine]}, {size:,}" for size in bench.sizes), "Growth", "Result"]
    results: dict[str, list[bool]] = {engine: [] for engine in bench.engines}
    report.table(headings, _rows(bench, results))
    report.table(
        ["Database", "Pages within the target", "Result"],
        (
            [ENGINES[engine], f"{sum(met)} of {len(met)}", report.verdict(all(met))]
            for engine, met in results.items()
        ),
    )


def _rows(bench: Workbench, results: dict[str, list[bool]]) -> Iterator[list[str]]:
    servers = {
        engine: [bench.server(engine, size) for size in bench.sizes] for engine in bench.engines
    }
    small_pages, large_pages = (hard_pages(bench.users(size)) for size in bench.sizes)
    for label in large_pages:
        row, both = [label], (small_pages[label](), large_pages[label]())
        most = MOST_SAMPLES
        if label in CLERK_PAGES.values():
            time.sleep(REST_SECONDS)
            most = FEWEST_SAMPLES
        for engine in bench.engines:
            pairs = list(zip(both, servers[engine], strict=True))
            for page, server in pairs:
                page.check(server)
            samples = interleaved([(server.signed_in(), page.path) for page, server in pairs], most)
            times = small, large = [percentile(own, 95) for own in samples]
            is_met = large < ALWAYS_FINE_MS or large <= min(small * MOST_GROWTH, NEVER_FINE_MS)
            results[engine].append(is_met)
            row += [*map(report.ms, times), report.times(large / small), report.verdict(is_met)]
        yield row


def _label(query: dict[str, str]) -> str:
    return "Users, " + " ".join(f"`{name}={value}`" for name, value in query.items())
