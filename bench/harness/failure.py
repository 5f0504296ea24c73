"""A wrong answer or a broken set-up, as opposed to a missed target."""


class Failure(Exception):
    pass


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise Failure(otherwise)


def require_equal(what: str, shown: object, expected: object) -> None:
    require(shown == expected, f"{what}: got {shown!s:.400}, expected {expected!s:.400}")
