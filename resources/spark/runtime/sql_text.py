"""Names and values as Spark SQL."""

from collections.abc import Iterable
from typing import Any

from pyspark.sql import DataFrame


def quote_name(name: str) -> str:
    return "`" + name.replace("`", "``") + "`"


def quote_value(value: object) -> str:
    """A string literal, or NULL. Spark would take `${` for a variable, even inside one."""
    if value is None:
        return "CAST(NULL AS STRING)"
    text = str(value).lower() if isinstance(value, bool) else str(value)
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'").replace("${", "$\\u007B") + "'"


def full_match(text: str, pattern: str) -> str:
    anchored = rf"\A(?:{pattern})\z"
    return f"({text} RLIKE {quote_value(anchored)})"


def first_not_null(texts: Iterable[str]) -> str:
    return f"coalesce({', '.join([*texts, quote_value(None)])})"


def summarize(frame: DataFrame, *aggregates: str) -> tuple[Any, ...]:
    """One row of aggregates. Only counts, column layouts and an example of a fault come to the driver."""
    return tuple(frame.selectExpr(*aggregates).head(1)[0])


def count_of(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
