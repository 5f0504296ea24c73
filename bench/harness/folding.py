"""Text as it is searched. Written apart from Staffroom's, and only for the sample names."""

import unicodedata
from functools import cache

WITHOUT_STROKES = str.maketrans("øłđı", "oldi")
# Alef maksura is typed for yeh.
OTHER_KEYBOARDS = str.maketrans("\u0649", "\u064a")


def fold(text: str) -> str:
    return text.lower() if text.isascii() else _fold_unicode(text)


@cache
def _fold_unicode(text: str) -> str:
    decomposed = unicodedata.normalize("NFKD", text.casefold())
    letters = "".join(part for part in decomposed if unicodedata.category(part)[0] != "M")
    return unicodedata.normalize("NFC", letters.translate(WITHOUT_STROKES | OTHER_KEYBOARDS))
