"""The settings of pipeline.yaml, as a job passes them."""

from dataclasses import dataclass
from typing import Literal, TypedDict

WriteMode = Literal["overwrite", "append", "merge"]


class JobError(Exception):
    """A fault in the files, the tables or the settings, which the message tells how to mend."""


class ColumnSpec(TypedDict, total=False):
    type: str
    aliases: list[str]
    header: str
    time_of_day: list[str]
    default: str | float | bool  # A $parameter has been replaced by its value.
    required: bool


class SourceSpec(TypedDict, total=False):
    description: str
    files: str | list[str]
    columns: dict[str, ColumnSpec]
    extra_columns: bool
    unnest: str
    encoding: str
    delimiter: str
    header_line: int
    sheet: str
    decimal: str
    date_order: str
    load: str
    keep_missing: bool


@dataclass(frozen=True)
class Expectation:
    name: str
    check: str
    """A Spark SQL predicate on one row. False or null breaks it."""
    action: Literal["warn", "drop", "fail"] = "warn"
    input: str | None = None
    """The input whose rows are checked before the SELECT sees them, instead of the result."""
