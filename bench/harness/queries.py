"""The searches on which Staffroom is compared with Django, drawn from the data by a seed."""

import random
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from string import ascii_lowercase

from .population import User

SEED = 1
OF_EACH_KIND = 4
SAMPLED_USERS = 2_000
# Text is common if this share of the users have it.
COMMON_SHARE = 0.02


def draw_queries(users: list[User], seed: int = SEED) -> dict[str, list[str]]:
    """By kind. Drawing users, not names, favours a name as much as real tickets do."""
    chance = random.Random(seed)
    drawn = [user for user in chance.sample(users, SAMPLED_USERS) if user.email]
    surnames = (user.last_name.lower() for user in drawn if re.fullmatch(r"\w{3,}", user.last_name))
    half = OF_EACH_KIND // 2
    return {
        "none": [""],
        "common text": [
            *islice(_spelled_domains(drawn), half),
            *islice(_common_fragments(drawn, chance), half),
        ],
        "a surname": list(islice(filter(str.isascii, surnames), OF_EACH_KIND)),
        "a whole email": [user.email for user in drawn[:OF_EACH_KIND]],
        "no match": [
            "q" + "".join(chance.choices(ascii_lowercase, k=7)) for _ in range(OF_EACH_KIND)
        ],
    }


def common_domains(users: list[User]) -> list[str]:
    """The commonest first."""
    counts = Counter(user.email.partition("@")[2] for user in users[:SAMPLED_USERS] if user.email)
    return [
        domain for domain, count in counts.most_common() if count >= counts.total() * COMMON_SHARE
    ]


def _spelled_domains(drawn: list[User]) -> Iterator[str]:
    common = common_domains(drawn)
    domains = (user.email.partition("@")[2] for user in drawn)
    for place, domain in enumerate(filter(common.__contains__, domains)):
        yield domain.partition(".")[0] if place % 2 else f"@{domain}"


def _common_fragments(drawn: list[User], chance: random.Random) -> Iterator[str]:
    """Letters from a mailbox, which many users have and no common domain does."""
    domains = " ".join(common_domains(drawn))
    for user in drawn:
        start, length = chance.randrange(8), chance.randint(3, 5)
        fragment = user.email.partition("@")[0][start : start + length]
        if len(fragment) == length and fragment.isalpha() and fragment not in domains:
            holders = sum(fragment in other.searchable for other in drawn)
            if holders >= len(drawn) * COMMON_SHARE:
                yield fragment
