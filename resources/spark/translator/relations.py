"""What a FROM clause offers, and a SELECT while it is being put together."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace

from .functions.aggregation import RowOrder, SortKey
from .quoting import identifier, unused_name
from .spark_types import Field, Type
from .values import Fit, Value

REFERENCE = re.compile(r'\x01([^\x02]*)\x02(\w+|"(?:[^"]|"")*")')
"""A column with the alias of its source, which is left out on rendering wherever it is not needed."""


@dataclass(frozen=True)
class Column:
    name: str
    value: Value


@dataclass(frozen=True)
class Source:
    """A table, a CTE or a subquery, under its alias."""

    sql: str
    alias: str
    is_authors_alias: bool = False
    stored_names: Sequence[str] = ()
    star_is_exact: Callable[[], bool] = lambda: False
    """Whether * gives just `stored_names`. A CTE may yet gain hidden columns, so this is asked last."""
    lists_names: bool = False
    """Whether the columns get their names from the alias, as those of VALUES do."""

    def reference(self, name: str, type: Type, fit: Fit = Fit.EXACT, largest: int | None = None) -> Value:
        return Value(f"\x01{identifier(self.alias)}\x02{identifier(name)}", type, fit=fit, largest=largest)

    def columns(self, fields: Iterable[Field]) -> list[Column]:
        return [Column(each.name, self.reference(each.name, each.type)) for each in fields]

    @property
    def aliased(self) -> str:
        alias = identifier(self.alias)
        if self.lists_names:
            alias += f"({', '.join(map(identifier, self.stored_names))})"
        return self.sql if self.sql == alias else f"{self.sql} AS {alias}"


@dataclass(frozen=True)
class Relation:
    sql: str = ""
    columns: Sequence[Column] = ()
    tables: Sequence[tuple[tuple[str, ...], Sequence[Column]]] = ()
    """The columns that each qualifier reaches. It is in lower case."""
    sources: Sequence[Source] = ()
    row_order: RowOrder = list
    is_shuffled: bool = False
    """Whether DuckDB may give its rows in another order at each run."""

    def under(self, qualifier: Sequence[str]) -> list[Column]:
        """A table may be named with more or fewer of its leading parts than in the FROM clause."""
        parts = tuple(part.lower() for part in qualifier)
        return [
            column
            for path, columns in self.tables
            if path[-len(parts) :] == parts or (len(path) > 1 and parts[-len(path) :] == path)
            for column in columns
        ]


@dataclass
class Block:
    relation: Relation
    outputs: list[Column]
    where: list[Value] = field(default_factory=list)
    is_aggregate: bool = False
    group: list[Value] = field(default_factory=list)
    grouping_sets: str = ""
    """The whole GROUP BY, if it has ROLLUP, CUBE or GROUPING SETS."""
    having: list[Value] = field(default_factory=list)
    qualify: list[Value] = field(default_factory=list)
    distinct: bool = False
    order: list[SortKey] = field(default_factory=list)
    limit: int | None = None
    offset: int = 0
    has_generator: bool = False
    set_operator: str = ""
    operands: list["Block"] = field(default_factory=list)
    """Of the set operator. The outputs then only give the names and types."""
    hidden: list[Column] = field(default_factory=list)
    """Further outputs that carry the order of rows to a reader."""

    @property
    def is_cut(self) -> bool:
        return self.limit is not None or self.offset > 0

    @property
    def has_window(self) -> bool:
        values = [*(each.value for each in self.outputs), *(key.value for key in self.order)]
        return bool(self.qualify) or any(is_windowed(value) for value in values)

    @property
    def only_projects(self) -> bool:
        """Whether it gives one row for each of its relation, in that order and from that row alone."""
        reshapes = self.is_aggregate or self.distinct or self.has_generator or self.operands
        return not (reshapes or self.where or self.order or self.is_cut or self.has_window)

    @property
    def is_shuffled(self) -> bool:
        regroups = self.is_aggregate or self.distinct or self.has_window or bool(self.operands)
        return regroups or self.relation.is_shuffled

    @property
    def stored_names(self) -> list[str]:
        """A subquery may give two columns one name in Spark, but not in DuckDB."""
        taken: set[str] = set()
        return [unused_name(each.name or "_", taken) for each in (*self.outputs, *self.hidden)]

    def row_order(self) -> list[SortKey]:
        keeps_rows = not (self.is_aggregate or self.distinct)
        return [*self.order, *(self.relation.row_order() if keeps_rows else ())]

    def exposed_order(self, source: Source) -> list[SortKey]:
        """The order of its rows, for a query that reads it as `source`."""
        keys = []
        for key in self.row_order():
            if key.value.is_constant:
                continue
            written = [each.value.sql for each in (*self.outputs, *self.hidden)]
            if key.value.sql not in written:
                self.hidden.append(Column("_" + (column_name(key.value) or "order").lstrip("_"), key.value))
                written.append(key.value.sql)
            name = self.stored_names[written.index(key.value.sql)]
            keys.append(replace(key, value=source.reference(name, key.value.type)))
        return keys


def column_name(value: Value) -> str | None:
    """The stored name, if the value is a column and no more."""
    found = REFERENCE.fullmatch(value.sql)
    return found and (found[2][1:-1].replace('""', '"') if found[2].startswith('"') else found[2])


def is_windowed(value: Value) -> bool:
    return ") OVER (" in value.sql
