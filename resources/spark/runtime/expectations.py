"""Checks on rows, and on whole tables."""

from collections.abc import Sequence

from pyspark.sql import DataFrame
from pyspark.sql import functions as sql_functions

from .specs import Expectation, JobError, TableCheck
from .sql_text import count_of, quote_name, summarize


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


def apply_table_checks(table: str, rows: DataFrame, checks: Sequence[TableCheck]) -> DataFrame:
    """Gives the rows that stay. Those that a reference drops are gone before the other checks look."""
    for each in sorted(checks, key=lambda check: check.action != "drop"):
        if each.min_rows:
            count = rows.limit(each.min_rows).count()
            is_broken = count < each.min_rows
            fault = f"{table} has {count_of(count, 'row')}, which breaks"
        else:
            count, kept = _check_columns(table, rows, each)
            is_broken = count > 0
            fault = f"{table}: {count_of(count, 'row')} broke"
            rows = kept if each.action == "drop" else rows
        broken = f"{fault} the expectation {each.name} ({each.wording})"
        if is_broken and each.action == "fail":
            raise JobError(f"{broken}. Mend the input, or change its action to warn.")
        if is_broken:
            print(f"Warning: {broken}{': left out' if each.action == 'drop' else ''}.")
    return rows


def _check_columns(table: str, rows: DataFrame, check: TableCheck) -> tuple[int, DataFrame]:
    """Counts the rows that break it. For a reference, also gives those that do not."""
    names = [quote_name(column) for column in check.columns]
    is_present = " AND ".join(f"{name} IS NOT NULL" for name in names)
    present = rows.where(is_present)
    if check.table is None:
        groups = present.groupBy(*names).agg(sql_functions.expr("count(*) AS __tarn_rows"))
        (count,) = summarize(groups.where("__tarn_rows > 1"), "coalesce(sum(__tarn_rows), 0)")
        return count, rows
    other = rows if check.table.lower() == table.lower() else rows.sparkSession.table(quote_name(check.table))
    targets = other.selectExpr(*(f"{quote_name(name)} AS __tarn_to_{n}" for n, name in enumerate(check.to)))
    match = sql_functions.expr(" AND ".join(f"{name} = __tarn_to_{n}" for n, name in enumerate(names)))
    kept = present.join(targets, match, "left_semi").unionByName(rows.where(f"NOT ({is_present})"))
    return present.join(targets, match, "left_anti").count(), kept
