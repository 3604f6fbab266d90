"""DataFrame.na: drop, fill and replace."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from translator import Field

from ..file_reads import ddl
from ..sql_text import quote
from ..unknown import StandIn, guard_methods
from .column import Column, call, named, template, value_of

if TYPE_CHECKING:
    from .dataframe import DataFrame


def suits(value: Any, column: Field) -> bool:
    if isinstance(value, bool | str):
        return column.type.kind == ("boolean" if isinstance(value, bool) else "string")
    return column.type.is_number


def present(column: Field) -> Column:
    """The column, with NaN as null: Spark counts both as missing."""
    value = named(quote(column.name))
    return template("CASE WHEN NOT isnan({0}) THEN {0} END", value) if column.type.is_floating else value


class DataFrameNaFunctions(StandIn):
    def __init__(self, frame: "DataFrame") -> None:
        self._frame = frame

    def _among(self, subset: str | Sequence[str] | None) -> list[Field]:
        if subset is None:
            return list(self._frame._columns())
        names = [subset] if isinstance(subset, str) else subset
        known = {column.name.lower(): column for column in self._frame._columns()}
        return [known.get(name.strip("`").lower()) or self._frame._missing(name) for name in names]

    def drop(self, how: str = "any", thresh: int | None = None, subset: Any = None) -> "DataFrame":
        filled = [present(column).isNotNull() for column in self._among(subset)]
        if thresh is None:
            test = (" AND " if how == "any" else " OR ").join(["{}"] * len(filled))
        else:
            test = f"{' + '.join(['CAST({} AS INT)'] * len(filled))} >= {int(thresh)}"
        return self._frame.filter(template(f"({test})", *filled)) if filled else self._frame

    def fill(self, value: Any, subset: Any = None) -> "DataFrame":
        if isinstance(value, dict):
            fills = list(zip(self._among(list(value)), value.values(), strict=True))
        else:
            fills = [(column, value) for column in self._among(subset) if suits(value, column)]
        return self._frame.withColumns(
            {
                each.name: call("coalesce", present(each), value_of(fill).cast(ddl(each.type)))
                for each, fill in fills
            }
        )

    def replace(self, to_replace: Any, value: Any = None, subset: Any = None) -> "DataFrame":
        if isinstance(to_replace, dict):
            pairs = list(to_replace.items())
        else:
            old = list(to_replace) if isinstance(to_replace, list | tuple) else [to_replace]
            pairs = list(
                zip(old, value if isinstance(value, list | tuple) else [value] * len(old), strict=True)
            )

        def replaced(column: Field) -> Column:
            current = named(quote(column.name))
            cases = [
                part for was, new in pairs for part in (current == was, value_of(new).cast(ddl(column.type)))
            ]
            return template(f"CASE{' WHEN {} THEN {}' * len(pairs)} ELSE {{}} END", *cases, current)

        columns = [column for column in self._among(subset) if pairs and suits(pairs[0][0], column)]
        return self._frame.withColumns({column.name: replaced(column) for column in columns})


guard_methods(DataFrameNaFunctions)
