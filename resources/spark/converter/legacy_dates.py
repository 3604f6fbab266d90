"""The legacy parser of dates, which takes one digit for two and passes over whatever follows a date."""

import re

from .sql_text import Cursor, replace_spans, string

PARSERS = (
    "TO_DATE",
    "TO_TIMESTAMP",
    "TRY_TO_DATE",
    "TRY_TO_TIMESTAMP",
    "UNIX_TIMESTAMP",
    "TO_UNIX_TIMESTAMP",
)
# For each part of a pattern: the part that reads as much, and the text that it takes.
PARTS = {
    **{letter * width: (letter, r"\d{1,2}") for letter in "MdHhms" for width in (1, 2)},
    "yyyy": ("yyyy", r"\d{4}"),
    "MMM": ("MMM", "[A-Za-z]{3}"),
    "a": ("a", "[AaPp][Mm]"),
    "'T'": ("'T'", "T"),
}


def lenient(sql: str) -> str:
    """Where a pattern reads nothing, it is tried again in that way."""
    cursor, edits = Cursor(sql), []
    while not cursor.done:
        start = cursor.tokens[cursor.at].start
        function = cursor.take(*PARSERS)
        if not function or not cursor.sees("("):
            cursor.at += not function
            continue
        text, *rest = cursor.bracketed().items() or [Cursor("")]
        pattern = rest[0].tokens if len(rest) == 1 else []
        if len(pattern) == 1 and pattern[0].kind == "string" and (loose := loosened(pattern[0].value)):
            value = lenient(text.rest())
            beginning = f"regexp_extract(CAST({value} AS STRING), {string(loose[1])}, 1)"
            calls = f"{function}({value}, {pattern[0].text}), {function}({beginning}, {string(loose[0])})"
            edits.append((start, cursor.tokens[cursor.at - 1].end, f"coalesce({calls})"))
    return replace_spans(sql, edits)


def loosened(pattern: str) -> tuple[str, str] | None:
    """A pattern, and a regular expression for the text that it reads. None where parts touch, or are rare."""
    pieces = re.split(r"([-/.:, ]+|'T')", pattern)
    if len(pieces) < 3 or any(part not in PARTS for part in pieces[::2]):
        return None
    pairs = [PARTS.get(piece) or (piece, piece.replace(".", r"\.")) for piece in pieces]
    ending = r"(?:\D|$)" if pieces[-1] not in ("a", "MMM") else ""
    return "".join(part for part, _ in pairs), f"^ *({''.join(text for _, text in pairs)}){ending}"
