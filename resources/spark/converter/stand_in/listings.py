"""SHOW and DESCRIBE. Their rows come from the catalog, not from the data, so they are known."""

import re
from typing import Any

from sqlglot import exp

from translator import parse

from ..catalog import catalog
from ..relations import widgets_in, with_fixed_widgets
from ..report import refuse
from ..sql_text import Cursor, quote
from ..tables import SavedTable
from ..unknown import StandIn, guard_methods, or_unknown
from .column import column_of, flattened, named, value_of
from .select import Output, Scope
from .spark_catalog import schema_names, table_names
from .sql_expressions import sql_expression
from .types import Row


class ListedRow(Row):
    def asDict(self, recursive: bool = False) -> dict[str, Any]:
        """Databricks has older names for the schema."""
        own = super().asDict()
        return own | dict.fromkeys(("database", "databaseName") * ("namespace" in own), own.get("namespace"))


class Listing(StandIn):
    """Enough of a DataFrame to look for a name, or to go through them all."""

    def __init__(self, names: list[str], rows: list[tuple[Any, ...]]) -> None:
        self.columns, self._rows = names, rows

    def __getattr__(self, name: str) -> Any:
        return named(name) if name in self.columns else super().__getattr__(name)

    def __getitem__(self, name: str) -> Any:
        return named(name)

    def _values(self, column: Any) -> list[Any]:
        sql = column._render(Scope([Output(name, quote(name)) for name in self.columns]))
        for widget in widgets_in(sql):
            widget.fix()
        tree = parse(f"SELECT {with_fixed_widgets(sql)}").expressions[0]
        return [evaluated(tree, dict(zip(self.columns, row, strict=True))) for row in self._rows]

    def filter(self, condition: Any) -> "Listing":
        kept = self._values(sql_expression(condition) if isinstance(condition, str) else value_of(condition))
        return Listing(self.columns, [row for row, is_kept in zip(self._rows, kept, strict=True) if is_kept])

    where = filter

    def select(self, *cols: Any) -> "Listing":
        columns = [column_of(col) for col in flattened(cols)]
        names = [(column._names or ["value"])[0] for column in columns]
        return Listing(names, list(zip(*map(self._values, columns), strict=True)))

    def collect(self) -> list[Row]:
        return [ListedRow(**dict(zip(self.columns, row, strict=True))) for row in self._rows]

    toLocalIterator = collect

    def first(self) -> Row | None:
        return next(iter(self.collect()), None)

    def count(self) -> int:
        return len(self._rows)

    def isEmpty(self) -> bool:
        return not self._rows


guard_methods(Listing)


def evaluated(node: exp.Expr, row: dict[str, Any]) -> Any:
    """No value here is null."""
    node = node.unnest()
    if isinstance(node, exp.Column):
        return row[node.name]
    if isinstance(node, exp.Boolean) or (isinstance(node, exp.Literal) and node.is_string):
        return node.this
    values = [evaluated(each, row) for each in node.iter_expressions()]
    match node.name.lower() if isinstance(node, exp.Anonymous) else node.key, values:
        case "eq" | "neq" as kind, [left, right] if type(left) is type(right):
            return (left == right) == (kind == "eq")
        case "and" | "or" as kind, _:
            return all(values) if kind == "and" else any(values)
        case "not", [value]:
            return not value
        case "in", [value, *listed]:
            return value in listed
        case "like", [text, pattern] if "\\" not in pattern:
            found = re.fullmatch(re.escape(pattern).replace("%", ".*").replace("_", "."), text)
            return bool(found) != bool(node.args.get("negate"))
        case "lower" | "startswith" | "endswith" as method, [text, *more]:
            return getattr(text, method)(*more)
        case "contains", [text, part]:
            return part in text
        case "concat", _:
            return "".join(values)
    return refuse(f"{node.sql()} cannot be converted on a list of tables.")


def description(cursor: Cursor) -> Listing:
    """A notebook may describe a table only to learn, by the error, that it is not there."""
    if kind := cursor.take(
        "SCHEMA", "DATABASE", "CATALOG", "VOLUME", "FUNCTION", "EXTERNAL", "STORAGE", "QUERY"
    ):
        refuse(f"DESCRIBE {kind} asks the platform, and its answer is not known here.")
    cursor.take("TABLE")
    more = cursor.take("EXTENDED", "FORMATTED", "DETAIL", "HISTORY")
    first = cursor.tokens[min(cursor.at, len(cursor.tokens) - 1)]
    parts = ("delta", first.value) if first.kind == "string" else cursor.name()
    rows = catalog.read(parts)
    if more or not cursor.done or (isinstance(rows, SavedTable) and rows.settings.partition_by):
        refuse("DESCRIBE tells of a table's files or history here, which a pipeline cannot read.")
    return Listing(["col_name", "data_type"], [(each.name, str(each.type)) for each in rows.now().columns])


@or_unknown
def listing(cursor: Cursor) -> Listing:
    if cursor.take("DESCRIBE", "DESC"):
        return description(cursor)
    if cursor.take("SHOW COLUMNS IN", "SHOW COLUMNS FROM"):
        return Listing(["col_name"], [(each.name,) for each in catalog.read(cursor.name()).now().columns])
    of_tables = cursor.expect("SHOW TABLES", "SHOW DATABASES", "SHOW SCHEMAS") == "SHOW TABLES"
    within = cursor.name() if cursor.take("IN", "FROM") else ()
    cursor.take("LIKE")
    pattern = ".*" if cursor.done else cursor.next().value.replace("*", ".*")
    if not of_tables:
        return Listing(
            ["namespace"], [(name,) for name in schema_names() if re.fullmatch(pattern, name, re.I)]
        )
    schema = within[-1] if within else catalog.schema or "default"
    rows = [(schema, name, False) for name in table_names(within)]
    rows += [("", name, True) for name in sorted(catalog.temporary)]
    return Listing(
        ["namespace", "tableName", "isTemporary"],
        [row for row in rows if re.fullmatch(pattern, row[1], re.I)],
    )
