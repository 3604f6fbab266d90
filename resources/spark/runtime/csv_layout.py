"""Finds a CSV file's delimiter and header, and asks for the settings wherever they are not evident."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass

from .csv_shapes import refuse_header_rows, refuse_later_table, refuse_short_rows
from .fields import Field, declared_fields, missing_columns, require_columns
from .specs import JobError, SourceSpec

DELIMITERS = ",\t;|"
SAMPLE_LINES = 120
SEP_LINE = re.compile(r'("?)sep=(\\t|.)\1[,;\t ]*', re.IGNORECASE)


@dataclass(frozen=True)
class CsvLayout:
    delimiter: str
    headers: tuple[str, ...]
    skip_lines: int


def header_fields(headers: Sequence[str]) -> list[Field]:
    return [Field(name, f"get(cells, {index})") for index, name in enumerate(headers)]


def all_cells(line: str, delimiter: str) -> list[str]:
    return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]


def split_cells(line: str, delimiter: str) -> list[str]:
    """Trimmed, and without the empty ones at the end."""
    cells = all_cells(line, delimiter)
    while cells and not cells[-1]:
        cells.pop()
    return cells


def header_names(line: str, delimiter: str) -> list[str]:
    """Some programs write the header as a comment."""
    return split_cells(re.sub(r"^#\s*(?=[^\W\d_])(?!of\b)", "", line), delimiter)


def detect_csv(path: str, head: str, spec: SourceSpec) -> CsvLayout:
    lines = re.split(r"\r\n|\r|\n", head)
    stated = spec.get("delimiter")
    if sep := SEP_LINE.fullmatch(lines[0]):
        stated, lines[0] = stated or sep[2].replace("\\t", "\t"), ""
    given = spec.get("header_line")
    rows = [(number, line) for number, line in enumerate(lines, 1) if line.strip(DELIMITERS + " ")]
    rows = [row for row in rows if row[0] >= (given or 0)][:SAMPLE_LINES]
    if given == 0:
        rows = rows[next((i for i, row in enumerate(rows) if not re.match(r"(#|//)(\s|$)", row[1])), 0) :]
    if not rows or (given and rows[0][0] != given):
        raise JobError(f"{path}: No header was found. Set header_line to the line that names the columns.")

    texts = [line for _, line in rows]
    named = named_header(texts[:1] if given else texts, stated, spec) if given != 0 else None
    index, delimiter = named or (0, stated or only_delimiter(path, texts[0]))
    widths = [len(split_cells(line, delimiter)) for line in texts[index:]]
    # A line with an odd number of quotes is only a part of a row.
    body = [all_cells(line, delimiter) for line in texts[index + (given != 0) :] if line.count('"') % 2 == 0]
    if given == 0:
        names = names_by_position(spec, texts[0], delimiter)
        refuse_short_rows(path, max(len(names), *widths), body, spec)
        return CsvLayout(delimiter, names, rows[0][0] - 1)
    headers = header_names(texts[index], delimiter)
    if texts[index].count('"') % 2 or not (named or given or is_evident_header(texts[0], headers, widths)):
        raise JobError(f"{path}: The job cannot tell where the header is. Set header_line, or 0 for none.")
    if not named or texts[index].rstrip().endswith(delimiter):
        headers += [""] * (max(widths) - len(headers))
    adjoins = index > 0 and rows[index - 1][0] + 1 == rows[index][0]
    refuse_header_rows(path, all_cells(texts[index - 1], delimiter) if adjoins else [], headers, body, spec)
    if not named and not given:
        refuse_later_table(path, body)
    require_columns(spec, header_fields(headers), path)
    refuse_short_rows(path, len(headers), body, spec)
    return CsvLayout(delimiter, tuple(headers), rows[index][0])


def named_header(lines: Sequence[str], stated: str | None, spec: SourceSpec) -> tuple[int, str] | None:
    """The first line that names every required column, and at least two, if no row could be above it."""
    for index, line in enumerate(lines):
        for delimiter in stated or DELIMITERS:
            fields = header_fields(header_names(line, delimiter))
            if sum(map(bool, declared_fields(spec, fields).values())) < 2 or missing_columns(spec, fields):
                continue
            above = [title for title in lines[:index] if not title.lstrip().startswith(("#", "//"))]
            if any(len(split_cells(title, delimiter)) >= len(fields) for title in above):
                return None
            return index, delimiter
    return None


def only_delimiter(path: str, line: str) -> str:
    found = [delimiter for delimiter in DELIMITERS if delimiter in re.sub(r'"[^"]*"', "", line)]
    if len(found) > 1:
        raise JobError(f"{path}: The job cannot tell which character parts the values. Set delimiter.")
    return found[0] if found else ","


def is_evident_header(line: str, headers: Sequence[str], widths: Sequence[int]) -> bool:
    """Whether a first line that names too few declared columns can be neither a title nor a row."""
    is_name = re.compile(r"(?!(?:true|false)$)[^\W\d].*|", re.IGNORECASE).fullmatch
    return not line.startswith("#") and all(map(is_name, headers)) and len(headers) == max(widths)


def names_by_position(spec: SourceSpec, line: str, delimiter: str) -> tuple[str, ...]:
    width = len(next(csv.reader([line], delimiter=delimiter)))
    generated = [f"column_{number}" for number in range(1, width + 1)]
    if any(declared_fields(spec, header_fields(generated)).values()):
        return tuple(generated)
    names = list(spec.get("columns", {}))
    return (*names[:width], *generated[len(names) :])
