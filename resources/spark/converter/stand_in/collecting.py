"""count, collect and their like. Their values are unknown, but for those of a table that is still empty."""

import operator
import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ..emptiness import has_no_rows, totals_of_nothing
from ..relations import pinned
from ..report import FAILURES, Reason, report
from ..unknown import Unknown, collected
from .types import Row

if TYPE_CHECKING:
    from .dataframe import DataFrame

COUNTING = re.compile(r"(?is)\s*SELECT\s+count\(\s*[*1]\s*\)(?:\s+(?:AS\s+)?(?:\w+|`[^`]*`))?\s+(FROM\b.*)")


class AboutRows(Unknown):
    """An unknown whose truth is whether a query has rows."""

    def __init__(self, reason: Reason, sql: str, frame: "DataFrame | None", if_any: bool = True) -> None:
        super().__init__(reason)
        self.tarn_sql, self.tarn_frame, self.tarn_if_any = sql, frame, if_any

    def tarn_as(self, kind: type["AboutRows"], if_any: bool = True) -> "AboutRows":
        return kind(self.tarn_reason, self.tarn_sql, self.tarn_frame, if_any)


class RowCount(AboutRows):
    pass


class SomeRows(AboutRows):
    """A list of rows."""

    def __getitem__(self, key: Any) -> Any:
        return self.tarn_as(FirstRow) if key == 0 else Unknown(self.tarn_reason)


class FirstRow(AboutRows):
    def __getitem__(self, key: Any) -> Any:
        counted = COUNTING.fullmatch(self.tarn_sql)
        if counted and not re.search(r"(?i)\b(GROUP|HAVING|UNION|EXCEPT|INTERSECT|LIMIT)\b", counted[1]):
            return RowCount(self.tarn_reason, f"SELECT 1 {counted[1]}", None)
        return Unknown(self.tarn_reason)


def comparison(compare: Callable[[int, Any], bool]) -> Callable[[RowCount, Any], Unknown]:
    def compared(count: RowCount, other: Any) -> Unknown:
        if type(other) is int and other in (0, 1):
            of_none, of_one, of_more = (compare(rows, other) for rows in (0, 1, 2))
            if of_none != of_one == of_more:
                return count.tarn_as(AboutRows, of_one)
        return Unknown(count.tarn_reason)

    return compared


for _name in ("eq", "ne", "lt", "le", "gt", "ge"):
    setattr(RowCount, f"__{_name}__", comparison(getattr(operator, _name)))


def collect(
    frame: "DataFrame",
    method: str,
    kind: type[AboutRows],
    of: Callable[[list[Row]], Any],
    if_any: bool = True,
) -> Any:
    """`of` gives the value from the rows, should those be known."""
    unknown = collected(f"{method}()")
    try:
        sql = pinned(frame._written or frame._select.sql())
        report.refuse_marked(sql)
        if has_no_rows(sql):
            return of([])
        if totals := totals_of_nothing(sql):
            return of([Row(**totals)])
    except FAILURES:
        return unknown
    return kind(unknown.tarn_reason, sql, frame, if_any)


def first_of(rows: list[Row]) -> Row | None:
    return rows[0] if rows else None


def some(frame: "DataFrame", method: str, count: int) -> Any:
    return collect(frame, method, SomeRows, list) if count > 0 else []


class Rdd(Unknown):
    def __init__(self, frame: "DataFrame") -> None:
        super().__init__(report.reason("An RDD cannot be converted.", "Use DataFrames."))
        self.isEmpty, self.count = frame.isEmpty, frame.count


def unknowable(name: str) -> Callable[..., Any]:
    return lambda *_, **__: collected(f"{name}()")


methods: dict[str, Callable[..., Any]] = {
    "count": lambda frame: collect(frame, "count", RowCount, len),
    "isEmpty": lambda frame: collect(frame, "isEmpty", AboutRows, operator.not_, if_any=False),
    "collect": lambda frame: some(frame, "collect", 1),
    "take": lambda frame, num: some(frame, "take", num),
    "first": lambda frame: collect(frame, "first", FirstRow, first_of),
    "head": lambda frame, n=None: (
        collect(frame, "head", FirstRow, first_of) if n is None else some(frame, "head", n)
    ),
    **{
        name: unknowable(name)
        for name in ("tail", "toLocalIterator", "approxQuantile", "corr", "cov", "inputFiles")
    },
}
