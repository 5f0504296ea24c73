"""Text without case or accents. Written apart from Staffroom's, and only for the sample names."""

import unicodedata
from functools import cache

WITHOUT_STROKES = str.maketrans("øłđı", "oldi")


def fold(text: str) -> str:
    return text.lower() if text.isascii() else _fold_unicode(text)


@cache
def _fold_unicode(text: str) -> str:
    decomposed = unicodedata.normalize("NFKD", text.casefold())
    letters = "".join(part for part in decomposed if unicodedata.category(part)[0] != "M")
    return unicodedata.normalize("NFC", letters.translate(WITHOUT_STROKES))
