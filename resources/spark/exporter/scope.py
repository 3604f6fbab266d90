"""What the names in one SELECT stand for, by DuckDB's rules."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from sqlglot import exp

from common.refusal import Refusal

from .parsing import allow_only, quoted
from .sql_types import ROW, Type
from .values import Value, identifier

Columns = list[tuple[str, Type]]


@dataclass(frozen=True)
class Relation:
    sql: str
    columns: Columns


Tables = Mapping[str, Columns]
"""By lower-case name."""


@dataclass(frozen=True)
class Field:
    table: str | None
    """None for the column that USING makes of both sides of a full join."""
    name: str
    value: Value


@dataclass
class Scope:
    subquery: Callable[[exp.Expr, "Scope"], Relation]
    outer: "Scope | None" = None
    fields: list[Field] = field(default_factory=list)
    """Every column of every table in FROM."""
    star: list[Field] = field(default_factory=list)
    """Those that `*` and a bare name see."""
    aliases: dict[str, exp.Expr] = field(default_factory=dict)
    windows: dict[str, exp.Expr] = field(default_factory=dict)
    always_qualify: bool = False

    def resolve(self, column: exp.Column) -> "Value | tuple[exp.Expr, Scope]":
        """A column's value, or else the expression that an alias names, with the scope to read it in."""
        allow_only(column, "this", "table")
        name = column.name.lower()
        candidates = self.of_table(column.table) if column.table else self.star
        if found := [each for each in candidates if each.name.lower() == name]:
            return self.value_of(found[0])
        if not column.table and (row := self.of_table(name)):
            return Value("", ROW, fields=tuple(map(self.value_of, row)))
        if not column.table and name in self.aliases:
            others = {alias: node for alias, node in self.aliases.items() if alias != name}
            return self.aliases[name], replace(self, aliases=others)
        if self.outer:
            return replace(self.outer, always_qualify=True).resolve(column)
        raise Refusal(f"the name {quoted(column)}, which is not a plain column")

    def of_table(self, table: str) -> list[Field]:
        return [each for each in self.fields if each.table == table.lower()]

    def value_of(self, found: Field) -> Value:
        namesakes = sum(each.name.lower() == found.name.lower() for each in self.fields)
        if self.always_qualify or namesakes > 1:
            return found.value
        return Value(identifier(found.name), found.value.type)


def refuse_repeats(columns: Columns) -> None:
    names = [name.lower() for name, _ in columns]
    for name in names:
        if names.count(name) > 1:
            raise Refusal(f"two columns named {name} in one SELECT", "Rename one with AS.")
