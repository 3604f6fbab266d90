"""Checks on rows."""

from collections.abc import Sequence

from pyspark.sql import DataFrame

from .specs import Expectation, JobError
from .sql_text import count_of, summarize


def apply_expectations(table: str, rows: DataFrame, expectations: Sequence[Expectation]) -> DataFrame:
    """Counts the rows that break each one, and gives those that stay."""
    if not expectations:
        return rows
    holds = [f"coalesce(CAST(({each.check}\n) AS BOOLEAN), false)" for each in expectations]
    counts = summarize(rows, *(f"count_if(NOT {condition})" for condition in holds))
    for each, condition, count in zip(expectations, holds, counts, strict=True):
        if not count:
            continue
        broken = f"{table}: {count_of(count, 'row')} broke the expectation {each.name} ({each.check.strip()})"
        if each.action == "fail":
            raise JobError(f"{broken}. Mend those rows, or change its action to drop or warn.")
        print(f"Warning: {broken}{': left out' if each.action == 'drop' else ''}.")
        if each.action == "drop":
            rows = rows.where(condition)
    return rows
