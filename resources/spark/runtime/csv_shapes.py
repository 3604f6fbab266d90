"""Stops at the CSV shapes that only Tarn's own reader can make out. Each test is wider than Tarn's rule."""

import re
from collections.abc import Sequence

from .specs import JobError, SourceSpec

Cells = Sequence[str]

VALUE_CELL = re.compile(r"[-+\u2212(.,$\u20ac\u00a3\u00a5 ]*\d[\d.,:/' TZ%)+-]*|true|false", re.IGNORECASE)
YEAR_CELL = re.compile(r"(1[7-9]|2[01])\d\d(\.0)?")
TOTAL_LABEL = re.compile(r"((grand |sub)?totals?|sum)\b", re.IGNORECASE)


def has_values(cells: Cells) -> bool:
    """Years may be names."""
    return any(VALUE_CELL.fullmatch(cell) and not YEAR_CELL.fullmatch(cell) for cell in cells)


def refuse_header_rows(
    path: str, above: Cells, headers: Cells, body: Sequence[Cells], spec: SourceSpec
) -> None:
    """`above` is the line directly above the header, if it could be a part of it."""
    if spec.get("header_rows") == 1 or not body:
        return
    has_words = any(cell and not VALUE_CELL.fullmatch(cell) for cell in body[0])
    is_below = (has_words or "" in body[0]) and not has_values(body[0]) and any(map(has_digits, body[1:]))
    is_unclear = "" in headers or len(set(headers)) < len(headers)
    is_pivot = headers[0] == "" and len(body) > 1 and not body[1][-1] and not has_values(body[1])
    if spec.get("header_rows") or is_below or is_pivot or (is_unclear and any(above[1:])):
        raise JobError(
            f"{path}: The header may take several rows, which the job does not read. "
            "If it takes one, set header_rows to 1."
        )


def has_digits(cells: Cells) -> bool:
    return any(re.search(r"\d|^(true|false)$", cell, re.IGNORECASE) for cell in cells)


def refuse_later_table(path: str, body: Sequence[Cells]) -> None:
    """For a header that was taken only because it comes first."""
    for index, cells in enumerate(body[:-1]):
        is_names = sum(bool(re.match(r"[^\W\d]", cell)) for cell in cells) > 0 and not has_values(cells)
        if is_names and sum(map(bool, cells)) > 1 and any(map(has_values, body[index + 1 :])):
            raise JobError(f"{path}: The job cannot tell where the header is. Set header_line.")


def refuse_short_rows(path: str, width: int, body: Sequence[Cells], spec: SourceSpec) -> None:
    short = [cells for cells in body if 1 < len(cells) < width and not TOTAL_LABEL.match(cells[0])]
    if "short_rows" in spec or not short:
        return
    lacks_values = all(has_values(cells[len(short[0]) : width]) for cells in body[:1] if len(cells) >= width)
    if len(short) > 1 or len(body[0]) < width or not lacks_values:
        raise JobError(f"{path}: Some rows leave out their last values. Set short_rows to fill or reject.")
