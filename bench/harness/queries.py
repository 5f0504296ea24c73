"""The five searches on which Staffroom is compared with Django."""

from .population import User, with_email

COMMON_TEXT = "example.com"
SURNAME = "okafor"


def five_queries(users: list[User]) -> dict[str, str]:
    return {
        "none": "",
        f"`{COMMON_TEXT}` (half of all users)": COMMON_TEXT,
        "a surname": SURNAME,
        "a whole email": with_email(users, 0.5).email,
        "no match": "qzxwvjkq",
    }
