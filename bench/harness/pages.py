"""Staffroom's pages, each with the check that its answer is right."""

import base64
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, date, datetime
from typing import Any
from urllib.parse import urlencode

import orjson

from .database import last_seq
from .expected import ACTIVE_DAYS, DAY_MS, PAGE_SIZE, SORT_KEYS, Listing, matching
from .failure import Failure, require, require_equal
from .population import User
from .staffroom import Server

COUNT_CAP = 10_000
ORDINAL_TIE_BITS = 20


@dataclass(frozen=True)
class Page:
    path: str
    check: Callable[[Server], None]


def html(server: Server, path: str) -> str:
    return server.signed_in().fetch(path).body.decode()


def _as_json(literal: str) -> str:
    """JavaScript has one kind of escape that JSON lacks."""
    escape = r"\\u\{([0-9a-f]+)\}|\\."
    return re.sub(escape, lambda found: chr(int(found[1], 16)) if found[1] else found[0], literal)


def embedded(page: str, having: str) -> Any:
    """The data that a page was rendered from, which it carries for hydration."""
    for literal in re.findall(r'__RESOLVED_RESOURCES\[\d+\] = (".*?");(?=__|</script>)', page):
        data = orjson.loads(orjson.loads(_as_json(literal))).get("Ok")
        if isinstance(data, dict) and having in data:
            return data
    raise Failure(f"the page carries no data with `{having}`")


def user_list(users: list[User], **query: str) -> Page:
    found = matching(users, query)
    return _user_list(query, Listing(len(found), found, query.get("sort", "-created")))


def deep_user_list(users: list[User], sort: str) -> Page:
    """The page that nine tenths of the list come before, newest first or by email."""
    if sort == "-created":
        limit = users[len(users) * 9 // 10].created_at
        cursor: list[object] = [None, limit << ORDINAL_TIE_BITS]
        rest = [user for user in users if user.created_at < limit]
    else:
        keys = sorted(map(SORT_KEYS[sort], users[::100]))
        start = keys[len(keys) * 9 // 10]
        cursor = [start[1], 0]
        rest = [user for user in users if SORT_KEYS[sort](user) >= start]
    return _user_list({"sort": sort, "after": _encoded(cursor)}, Listing(len(users), rest, sort))


def _user_list(query: dict[str, str], listing: Listing) -> Page:
    path = f"/staff/users?{urlencode(query)}"

    def check(server: Server) -> None:
        page = html(server, path)
        listing.check_ids(path, re.findall(r'<a href="/staff/users/(user_\w+)"', page))
        total = f"{COUNT_CAP:,}+" if listing.total > COUNT_CAP else f"{listing.total:,}"
        shown = re.findall(r">([\d,]+\+?) users?<", page)
        require_equal(f"the count of {path}", shown or ["0"], [total])

    return Page(path, check)


def user_page(user: User) -> Page:
    path = f"/staff/users/{user.id}"

    def check(server: Server) -> None:
        row = embedded(html(server, path), "detail")["detail"]["row"]
        shown = (row["person"]["id"], row["person"]["email"], row["created"]["unix_ms"])
        require_equal(path, shown, (user.id, user.email, user.created_at))

    return Page(path, check)


def timeline(user: User) -> Page:
    path = f"/staff/users/{user.id}?tab=timeline"

    def check(server: Server) -> None:
        rows = re.findall(r'<li data-key="(\d+)" data-kind="(\w+)"', html(server, path))
        entries = server.database.query(
            f"SELECT time, action FROM audit_log WHERE target_id = '{user.id}' "
            "AND outcome = 'success' AND action <> 'view_timeline'"
        )
        shown = [int(at) for at, kind in rows if kind != "account"]
        # Views close together are shown as one, so only the changes must all be there.
        oldest = min(shown, default=0)
        due = {at for at, action in entries if not action.startswith("view") and at >= oldest}
        require(shown, f"{path} is empty")
        require(due <= set(shown) <= {at for at, _ in entries}, f"{path} differs from the log")
        require_equal(f"the order of {path}", shown, sorted(shown, reverse=True))

    return Page(path, check)


def holding(path: str, text: str) -> Page:
    """For a page whose content the test suite checks. This only shows that it is no error page."""

    def check(server: Server) -> None:
        main = html(server, path).partition("<main")[2].partition("</main>")[0]
        require(text in main and 'role="alert"' not in main, f"{path} lacks {text!r}")

    return Page(path, check)


def team(users: list[User]) -> Page:
    def check(server: Server) -> None:
        shown = set(re.findall(r'<tr data-key="(user_\w+)"', html(server, "/staff/team")))
        require_equal("the team", shown, {user.id for user in users if user.staff})

    return Page("/staff/team", check)


def overview(users: list[User]) -> Page:
    lists = [
        {},
        {"status": "staff"},
        *({"active": period} for period in ACTIVE_DAYS),
        *({"joined": period} for period in ("today", "week", "month")),
    ]

    def counts() -> dict[str, int]:
        return {urlencode(query): len(matching(users, query)) for query in lists}

    before = counts()

    def check(server: Server) -> None:
        card = r'href="/staff/users\??([^"]*)"[^>]*><span>[^<]*</span><strong>([\d,]+)<'
        shown = dict(re.findall(card, html(server, "/staff")))
        require_equal("the overview's cards", set(shown), set(before))
        # Users leave a period of activity as time passes.
        for name, after in counts().items():
            count = int(shown[name].replace(",", ""))
            require(after <= count <= before[name], f"the overview has {count} for {name!r}")

    return Page("/staff", check)


def near_match(user: User) -> Page:
    """Their email, with two letters of its domain swapped."""
    typo = user.email[:-3] + user.email[-2] + user.email[-3] + user.email[-1]
    path = f"/staff/users?{urlencode({'q': typo})}"

    def check(server: Server) -> None:
        near = embedded(html(server, path), "near")["near"]
        require_equal(path, [person["id"] for person in near], [user.id])

    return Page(path, check)


def audit_log(before_time: int | None = None, **query: str) -> Page:
    """Checked against the plainest query of the table, as the benchmark's own visits are in it."""
    conditions = ["outcome <> 'intent'", *(_condition(*pair) for pair in query.items())]
    if before_time:
        conditions.append(f"time < {before_time}")
        query["after"] = _encoded([before_time, 0])
    path = f"/staff/audit-logs?{urlencode(query)}"

    def check(server: Server) -> None:
        head = last_seq(server.database)
        links = re.findall(r'href="/staff/audit-logs/(\d+)"', html(server, path))
        shown = list(map(int, links))
        earlier = [seq for seq in shown if seq <= head]
        expected = server.database.query(
            f"SELECT seq FROM audit_log WHERE seq <= {head} AND {' AND '.join(conditions)} "
            f"ORDER BY seq DESC LIMIT {PAGE_SIZE - len(shown) + len(earlier)}"
        )
        require_equal(f"the rows of {path}", earlier, [seq for (seq,) in expected])

    return Page(path, check)


def _condition(name: str, value: str) -> str:
    if name in ("from", "to"):
        day = datetime.combine(date.fromisoformat(value), datetime.min.time(), UTC)
        start = int(day.timestamp()) * 1000
        return f"time >= {start}" if name == "from" else f"time < {start + DAY_MS}"
    if name == "reads":
        no_read = "substr(action, 1, 5) NOT IN ('view_', 'list_', 'sign_')"
        return no_read if value == "hide" else f"({no_read} OR outcome = 'denied')"
    if name == "q":
        # The ids of who was shown are not searched, and can hold any letters.
        holds = f"lower(reason) LIKE '%{value}%' OR details LIKE '%\"q\":\"{value}\"%'"
        return f"seq IN (SELECT seq FROM audit_details WHERE {holds})"
    column = {"actor": "actor_email", "target": "target_id"}.get(name, name)
    return f"{column} = '{value}'"


def _encoded(cursor: object) -> str:
    return base64.urlsafe_b64encode(orjson.dumps(cursor)).decode().rstrip("=")
