"""Line breaks in the SQL. No text or name holds one, so lines can be indented freely."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from textwrap import indent

from common.layout import bracketed

WIDTH = 100
TOKEN = re.compile(r"""\(\nSELECT|'(?:[^']|'')*'|"(?:[^"]|"")*"|\w+|.""", re.DOTALL)
CLOSERS = {"(": ")", "(\nSELECT": ")", "[": "]", "{": "}", "CASE": "END"}
BREAKS = ({"WHEN", "ELSE"}, {","}, {"THEN"}, {"OR"}, {"AND"}, {"PARTITION", "ORDER", "ROWS", "RANGE"})
"""Where a line is broken, in order of preference."""


@dataclass(frozen=True)
class Group:
    opener: str
    parts: Sequence["str | Group"]

    def __str__(self) -> str:
        return self.opener + _flat(self.parts) + CLOSERS[self.opener]


def subquery(select: str) -> str:
    """Brackets a query that has been laid out. `laid_out` indents it and leaves it alone otherwise."""
    return f"(\n{select}\n)" if select.startswith("SELECT") else f"(\nSELECT * FROM {bracketed(select)}\n)"


def clause(keyword: str, items: Sequence[str]) -> str:
    line = f"{keyword} {', '.join(items)}"
    if len(line) <= WIDTH and "\n" not in line:
        return line
    return f"{keyword}\n" + indent(",\n".join(laid_out(item, WIDTH - 2) for item in items), "  ")


def laid_out(sql: str, width: int = WIDTH) -> str:
    return _lines(_grouped(iter(TOKEN.findall(sql)), ""), width)


def _grouped(tokens: Iterator[str], closer: str) -> list[str | Group]:
    parts: list[str | Group] = []
    for token in tokens:
        if token == closer:
            break
        parts.append(Group(token, _grouped(tokens, CLOSERS[token])) if token in CLOSERS else token)
    return parts


def _flat(parts: Sequence[str | Group]) -> str:
    return "".join(map(str, parts))


def _lines(parts: Sequence[str | Group], width: int) -> str:
    flat = _flat(parts).strip()
    if len(flat) <= width and "\n" not in flat:
        return flat
    for words in BREAKS:
        pieces = _split(parts, words)
        if len(pieces) > 1:
            first, *rest = (_lines(piece, width - 2) for piece in pieces)
            hangs = words & {"THEN", "OR", "AND"}
            return "\n".join([first, *(indent(each, "  ") if hangs else each for each in rest)])
    groups = [part for part in parts if isinstance(part, Group)]
    longest = max(groups, key=lambda group: len(str(group)), default=None)
    return "".join(
        _opened(part, width)
        if isinstance(part, Group) and ("\n" in str(part) or len(str(part)) > (30 if part is longest else 60))
        else str(part)
        for part in parts
    ).strip()


def _split(parts: Sequence[str | Group], words: set[str]) -> list[list[str | Group]]:
    pieces: list[list[str | Group]] = [[]]
    in_range = in_parameters = False
    for part in parts:
        breaks = isinstance(part, str) and part in words
        breaks = breaks and not (in_range and part == "AND") and not in_parameters
        in_range = part == "BETWEEN" or (in_range and part != "AND")
        in_parameters = part == "lambda" or (in_parameters and part != ":")
        if breaks and part != ",":
            pieces.append([])
        pieces[-1].append(part)
        if breaks and part == ",":
            pieces.append([])
    return [piece for piece in pieces if _flat(piece).strip()]


def _opened(group: Group, width: int) -> str:
    if group.opener == "(\nSELECT":
        return bracketed("SELECT" + _flat(group.parts).rstrip())
    inside = indent(_lines(group.parts, max(width - 2, 60)), "  ")
    return f"{group.opener}\n{inside}\n{CLOSERS[group.opener]}"
