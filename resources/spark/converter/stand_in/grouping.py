"""groupBy, rollup, cube and pivot."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ..literals import literal
from ..relations import columns_of
from ..report import refuse
from ..sql_text import quote
from ..unknown import StandIn, guard_methods
from .column import Column, column_of, flattened
from .functions import count, functions
from .projection import outputs_of
from .select import Output, Scope, Select

if TYPE_CHECKING:
    from .dataframe import DataFrame


class GroupedData(StandIn):
    def __init__(
        self,
        frame: "DataFrame",
        keys: Sequence[Column],
        kind: str = "",
        pivot: tuple[str, list[Any]] | None = None,
    ) -> None:
        self._frame, self._keys, self._kind, self._pivot = frame, keys, kind, pivot

    def agg(self, *exprs: Any) -> "DataFrame":
        if len(exprs) == 1 and isinstance(exprs[0], dict):
            exprs = tuple(functions[how.lower()](name) for name, how in exprs[0].items())
        base = self._frame._select.settled()
        keys = [each for key in self._keys for each in outputs_of(key, base, Scope(base.outputs))]
        scope = Scope(base.outputs)
        values = [each for value in flattened(exprs) for each in self._aggregate(value, base, scope, keys)]
        if self._pivot:
            return self._frame._next(pivoted(base, keys, values, scope.used, *self._pivot))
        return self._frame._next(self._grouped(base, keys, values))

    def _grouped(self, base: Select, keys: Sequence[Output], values: Sequence[Output]) -> Select:
        places = [key.sql for key in keys]
        if any(place.isdigit() for place in places):
            refuse("groupBy with a number cannot be converted.", "Name the column.")
        listed = f"{self._kind}({', '.join(places)})" if self._kind else ", ".join(places)
        return replace(base, outputs=(*keys, *values), inputs=()).closed_with(listed and f"GROUP BY {listed}")

    def _aggregate(self, value: Column, base: Select, scope: Scope, keys: Sequence[Output]) -> list[Output]:
        sql = value._render(scope)
        name = (
            value._names[0] if value._names else columns_of(self._grouped(base, keys, []).around(sql))[0].name
        )
        return [Output(name, sql, is_computed=True)]

    def count(self) -> "DataFrame":
        return self.agg(count("*").alias("count"))

    def _each(self, function: str, names: Sequence[str]) -> "DataFrame":
        names = flattened(names) or [
            quote(each.name) for each in self._frame._columns() if each.type.is_number
        ]
        return self.agg(*(functions[function](name) for name in names))

    def sum(self, *cols: str) -> "DataFrame":
        return self._each("sum", cols)

    def avg(self, *cols: str) -> "DataFrame":
        return self._each("avg", cols)

    mean = avg

    def min(self, *cols: str) -> "DataFrame":
        return self._each("min", cols)

    def max(self, *cols: str) -> "DataFrame":
        return self._each("max", cols)

    def pivot(self, pivot_col: str, values: Sequence[Any] | None = None) -> "GroupedData":
        if values is None:
            refuse(
                "pivot without a list of values takes its columns from the data.",
                f'List them, as in pivot("{pivot_col}", ["a", "b"]).',
            )
        return GroupedData(self._frame, self._keys, pivot=(pivot_col, list(values)))


def pivoted(
    base: Select,
    keys: Sequence[Output],
    values: Sequence[Output],
    used: Sequence[Output],
    by: str,
    listed: list[Any],
) -> Select:
    """PIVOT groups by every column that it does not use, so it is given only those that matter."""
    spread = Output("pivot_value", column_of(by)._render(Scope(base.outputs)))
    groups = [replace(key, name=f"pivot_key_{at}") for at, key in enumerate(keys)]
    rows = base.sql([*groups, spread, *dict.fromkeys(used)])
    aggregates = ", ".join(f"{value.sql} AS {quote(value.name)}" for value in values)
    sql = (
        f"SELECT * FROM ({rows}) PIVOT ({aggregates} FOR pivot_value IN ({', '.join(map(literal, listed))}))"
    )
    select = Select.over(f"({sql})", columns_of(sql))
    named = [
        replace(key, sql=quote(group.name), is_computed=False)
        for key, group in zip(keys, groups, strict=True)
    ]
    return replace(select, outputs=(*named, *select.outputs[len(keys) :]))


guard_methods(GroupedData)
