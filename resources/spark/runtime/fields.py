"""Matches what a file holds to a source's columns, by the rules of Tarn's own reader."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from pyspark.sql import DataFrame

from .specs import ColumnSpec, JobError, SourceSpec
from .sql_text import quote_value

PROVENANCE_COLUMNS = ("_load_date", "_folder_name", "_file_name", "_source_path", "_row_number")


@dataclass(frozen=True)
class Field:
    """A header, a Parquet column or a JSON path."""

    name: str
    sql: str
    type: str = "string"
    # The types that the format itself gives its values. None where only their text can tell.
    known_types: frozenset[str] | None = None
    # The rest is for JSON. SQL that is true in the rows that have the path:
    present: str | None = None
    container: bool = False
    nested: bool = False
    # The name and SQL of each enclosing value that must be parsed first, outermost first.
    enclosing: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True)
class Batch:
    """Files that are written alike.

    Each row has its file's `path`, a `position` to sort by, its `line` and its `text`. A `fault` rejects the
    row. A `doubt` stops the job, as Tarn might read the row in another way.
    """

    rows: DataFrame
    fields: Sequence[Field]


def loose_name(name: str) -> str:
    return re.sub(r"[\s_-]+", "", unicodedata.normalize("NFC", name).lower())


def accepted_names(name: str, column: ColumnSpec) -> list[str]:
    return [*([column["header"]] if "header" in column else []), name, *column.get("aliases", [])]


def has_default(column: ColumnSpec) -> bool:
    return column.get("default", "") != ""


def namesakes(name: str, fields: Sequence[Field]) -> list[Field]:
    return [field for field in fields if not field.present and loose_name(field.name) == loose_name(name)]


def numbered_field(names: Sequence[str], fields: Sequence[Field]) -> Field | None:
    """`price_2` is the second of several headers `price`, and `column_3` is a blank third header."""
    for name in names:
        match = re.fullmatch(r"(.+)_([1-9]\d*)", name)
        if not match or namesakes(name, fields):
            continue
        index = int(match[2]) - 1
        if match[1] == "column" and index < len(fields) and fields[index].name == "":
            return fields[index]
        same = namesakes(match[1], fields)
        if len(same) > max(1, index):
            return same[index]
    return None


def match_fields(name: str, column: ColumnSpec, fields: Sequence[Field]) -> list[Field]:
    """The fields that feed a column, best first: one header, or each JSON path that some row uses."""
    names = accepted_names(name, column)
    if numbered := numbered_field(names, fields):
        return [numbered]
    usable = [field for field in fields if column["type"] == "string" or not field.container]
    matches = [
        field
        for wanted in names
        for spell in (str, str.lower, loose_name)
        for field in usable
        if spell(field.name) == spell(wanted)
    ]
    return list(dict.fromkeys(matches)) if matches and matches[0].present else matches[:1]


def date_and_time_fields(name: str, column: ColumnSpec, fields: Sequence[Field]) -> list[Field]:
    """The two fields, where a file gives a timestamp's date and its time of day apart. Otherwise none."""
    names = column.get("time_of_day", []) if column["type"] == "timestamp" else []
    time = match_fields(names[0], {"type": "timestamp", "aliases": names[1:]}, fields)[:1] if names else []
    date = match_fields(name, column, [field for field in fields if field not in time])[:1] if time else []
    return date + time if date else []


def declared_fields(spec: SourceSpec, fields: Sequence[Field]) -> dict[str, list[Field]]:
    return {name: match_fields(name, column, fields) for name, column in spec.get("columns", {}).items()}


def missing_columns(spec: SourceSpec, fields: Sequence[Field]) -> list[str]:
    return [
        name
        for name, column in spec.get("columns", {}).items()
        if column.get("required", True) and not has_default(column) and not match_fields(name, column, fields)
    ]


def require_columns(spec: SourceSpec, fields: Sequence[Field], path: str) -> None:
    if missing := missing_columns(spec, fields):
        found = ", ".join([field.name for field in fields if not field.container][:40])
        raise JobError(
            f"{path}: There is no column {missing[0]}. The headers found are: {found}. "
            f"Add the right one to the aliases of {missing[0]}."
        )


def extra_fields(spec: SourceSpec, fields: Sequence[Field]) -> dict[str, list[Field]]:
    """The fields that no declared column takes, by a name that Delta accepts."""
    taken = {field for matches in declared_fields(spec, fields).values() for field in matches}
    for name, column in spec.get("columns", {}).items():
        taken.update(date_and_time_fields(name, column, fields))
    reserved = {name.lower() for name in (*spec.get("columns", {}), *PROVENANCE_COLUMNS)}
    spellings: dict[str, str] = {}
    extras: dict[str, list[Field]] = {}
    for number, field in enumerate(fields, 1):
        if field in taken or field.nested:
            continue
        kept = (c if c == "_" or unicodedata.category(c)[0] in "LMN" else " " for c in field.name.strip())
        legal = re.sub(" +", "_", "".join(kept)) or ("column" if field.present else f"column_{number}")
        name, copy = legal, 1
        # A repeated header is a column of its own, while JSON keys that differ only in spelling are one.
        while name.lower() in reserved or (not field.present and name.lower() in spellings):
            copy += 1
            name = f"{legal}_{copy}"
        extras.setdefault(spellings.setdefault(name.lower(), name), []).append(field)
    return extras


def cell_sql(fields: Sequence[Field], default: object) -> str:
    """The first of the fields that a row has, or else the default."""
    if not fields:
        return quote_value(default)
    if not fields[0].present:
        return fields[0].sql
    cases = " ".join(f"WHEN {field.present} THEN {field.sql}" for field in fields)
    return f"CASE {cases} ELSE {quote_value(default)} END"
