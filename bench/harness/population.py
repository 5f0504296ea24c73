"""The stand-in's users, read once, from which every expected answer is worked out."""

import pickle
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import orjson

from .client import Connection
from .failure import require_equal
from .folding import fold
from .report import progress
from .stand_in import StandIn

TAG = "vip"
TAGGED_USERS = 200
FIRST_EAST_ASIAN_CHARACTER = "\u2e80"


class User(NamedTuple):
    id: str
    email: str
    first_name: str
    last_name: str
    username: str
    banned: bool
    locked: bool
    unverified: bool
    staff: bool
    created_at: int
    active_at: int
    folded_name: str
    searchable: str
    plan: str


def read_users(stand_in: StandIn, size: int, folder: Path) -> list[User]:
    """Newest first."""
    kept = folder / f"users-{size}.pickle"
    if kept.exists():
        return list(map(User._make, pickle.loads(kept.read_bytes())))
    progress(f"Reading {size:,} users from the stand-in")
    users = list(map(_user, _records(stand_in)))
    require_equal("users at the stand-in", len(users), size)
    partial = kept.with_suffix(".partial")
    partial.write_bytes(pickle.dumps(list(map(tuple, users))))
    partial.rename(kept)
    return users


def tagged(users: list[User]) -> list[User]:
    return users[:: len(users) // TAGGED_USERS]


def with_email(users: list[User], depth: float) -> User:
    """Someone that far down the list, from 0 to 1."""
    return next(user for user in users[int(len(users) * depth) :] if user.email)


def _records(stand_in: StandIn) -> Iterator[dict[str, Any]]:
    cursor = ""
    with Connection(stand_in.backend()) as connection:
        while page := orjson.loads(connection.fetch(f"/v1/users?limit=500{cursor}").body):
            yield from page
            cursor = f"&starting_after={page[-1]['id']}"


def _user(record: dict[str, Any]) -> User:
    first, last = sys.intern(record["first_name"] or ""), sys.intern(record["last_name"] or "")
    name = sys.intern(fold(f"{first} {last}".strip()))
    username = record["username"] or ""
    email, unverified = "", False
    searchable = [name, username, record["external_id"] or "", record["id"].lower()]
    for address in record["email_addresses"]:
        searchable.append(address["email_address"])
        if address["id"] == record["primary_email_address_id"]:
            email = address["email_address"]
            unverified = address["verification"]["status"] != "verified"
    searchable += [phone["phone_number"] for phone in record["phone_numbers"]]
    if last >= FIRST_EAST_ASIAN_CHARACTER:
        searchable += [fold(last + first), fold(first + last)]
    return User(
        id=record["id"],
        email=email,
        first_name=first,
        last_name=last,
        username=username,
        banned=record["banned"],
        locked=record["locked"],
        unverified=unverified,
        staff="staffDashboardAccess" in record["private_metadata"],
        created_at=record["created_at"],
        active_at=record["last_active_at"] or 0,
        folded_name=name,
        searchable=" ".join(searchable),
        plan=sys.intern(record["public_metadata"].get("plan", "")),
    )
