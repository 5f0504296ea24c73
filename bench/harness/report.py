"""The Markdown report on standard output, and progress on standard error."""

import sys
import time
from collections.abc import Iterable, Sequence

STARTED = time.monotonic()


def progress(message: str) -> None:
    sys.stderr.write(f"[{time.monotonic() - STARTED:4.0f} s] {message}\n")


def paragraph(text: str) -> None:
    print(text, end="\n\n", flush=True)


def section(title: str, explanation: str) -> None:
    progress(title)
    paragraph(f"## {title}")
    paragraph(explanation)


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Prints each row as it comes, so that a run cut short keeps what it has."""
    print(f"| {' | '.join(headings)} |\n{'|---' * len(headings)}|")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
    print(flush=True)


def verdict(is_met: bool) -> str:
    return "met" if is_met else "**MISSED**"


def ms(milliseconds: float) -> str:
    decimals = 2 if milliseconds < 1 else 1 if milliseconds < 100 else 0
    return f"{milliseconds:,.{decimals}f} ms"


def times(ratio: float) -> str:
    return f"{ratio:,.1f}×"


def size(count: float) -> str:
    return f"{count / 1e9:,.1f} GB" if count >= 1e9 else f"{count / 1e6:,.0f} MB"
