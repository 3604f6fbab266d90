"""pyspark.sql.Column: an expression that becomes SQL once the DataFrame that it is used on is known."""

from collections.abc import Callable, Iterator, KeysView, Sequence, ValuesView
from typing import Any

from ..literals import literal
from ..report import MARKER, Unconvertible, refuse
from ..sql_text import name_parts, quote, string
from ..symbols import plain_text
from ..unknown import StandIn, Unknown
from .select import Output, Scope
from .types import type_text

Render = Callable[[Scope], str]
LISTS = (list, tuple, set, KeysView, ValuesView, Iterator)
Locate = Callable[[Scope], tuple[Output, Sequence[str]]]


class Column:
    """Its own attributes begin with an underscore, since `column.city` is a field of a struct."""

    def __init__(self, render: Render, *names: str) -> None:
        self._render = render
        self._names = names
        # Set for a plain reference to a column, and for `*`.
        self._locate: Locate | None = None
        self._star: tuple[str, ...] | None = None
        self._direction = ""

    def _sorted(self, scope: Scope) -> str:
        return f"{self._render(scope)} {self._direction}".rstrip()

    def alias(self, *alias: str, **_: Any) -> "Column":
        return Column(self._render, *map(plain_text, alias))

    name = alias

    def cast(self, dataType: Any) -> "Column":
        # Spark names the cast of a column after that column.
        return Column(lambda scope: f"CAST({self._render(scope)} AS {type_text(dataType)})", *self._names)

    astype = cast

    def try_cast(self, dataType: Any) -> "Column":
        return Column(lambda scope: f"TRY_CAST({self._render(scope)} AS {type_text(dataType)})", *self._names)

    def isNull(self) -> "Column":
        return template("({} IS NULL)", self)

    def isNotNull(self) -> "Column":
        return template("({} IS NOT NULL)", self)

    def isNaN(self) -> "Column":
        return call("isnan", self)

    def isin(self, *cols: Any) -> "Column":
        values = list(cols[0]) if len(cols) == 1 and isinstance(cols[0], LISTS) else cols
        if not values:
            return value_of(False)
        return template(f"({{}} IN ({', '.join(['{}'] * len(values))}))", self, *values)

    def between(self, lowerBound: Any, upperBound: Any) -> "Column":
        return template("({0} >= {1} AND {0} <= {2})", self, lowerBound, upperBound)

    def substr(self, startPos: Any, length: Any) -> "Column":
        return call("substring", self, startPos, length)

    def getItem(self, key: Any) -> "Column":
        return self.getField(key) if self._names == ("_metadata",) else template("{}[{}]", self, key)

    def getField(self, name: str) -> "Column":
        if self._names == ("_metadata",) and self._locate:
            return named(f"_metadata.{name}")
        return Column(lambda scope: f"{self._render(scope)}.{quote(name)}")

    def transform(self, f: Callable[["Column"], "Column"]) -> "Column":
        return f(self)

    def withField(self, fieldName: str, col: "Column") -> "Column":
        return call("with_field", self, col, *name_parts(plain_text(fieldName)))

    def dropFields(self, *fieldNames: str) -> "Column":
        column = self
        for name in fieldNames:
            column = call("drop_field", column, *name_parts(plain_text(name)))
        return column

    def __getitem__(self, key: Any) -> "Column":
        return self.substr(key.start, key.stop) if isinstance(key, slice) else self.getItem(key)

    def __getattr__(self, name: str) -> "Column":
        if name.startswith("_"):
            raise AttributeError(name)
        return self.getField(name)

    def __call__(self, *_: Any, **__: Any) -> "Column":
        def render(scope: Scope) -> str:
            method = self._render(scope).rsplit(".", 1)[-1].strip("`")
            refuse(f"Column.{method} cannot be converted.")

        return Column(render)

    def over(self, window: Any) -> "Column":
        return Column(lambda scope: f"{self._render(scope)} OVER ({window_sql(window, scope)})")

    def __invert__(self) -> "Column":
        return template("(NOT {})", self)

    def __neg__(self) -> "Column":
        return call("negative", self)

    def __bool__(self) -> bool:
        raise ValueError("Cannot convert column into bool: use '&' for 'and', '|' for 'or', '~' for 'not'.")

    def __iter__(self) -> Any:
        raise TypeError("Column is not iterable")


class When(Column):
    def __init__(self, cases: Sequence[Any]) -> None:
        self._cases = cases
        super().__init__(self._case("")._render)

    def _case(self, ending: str, *otherwise: Any) -> Column:
        whens = " WHEN {} THEN {}" * (len(self._cases) // 2)
        return template(f"CASE{whens}{ending} END", *self._cases, *otherwise)

    def when(self, condition: Any, value: Any) -> "When":
        return When([*self._cases, condition, value])

    def otherwise(self, value: Any) -> Column:
        return self._case(" ELSE {}", value)


def value_of(value: Any) -> Column:
    """Text is a value here."""
    return value if isinstance(value, Column) else Column(lambda _: literal(value))


def column_of(value: Any) -> Column:
    """Text names a column here."""
    return named(value) if isinstance(value, str) else value_of(value)


def named(name: Any) -> Column:
    if not isinstance(name, str) or MARKER.search(name):
        return value_of(name)
    parts = name_parts(plain_text(name))
    if parts[-1] != "*":
        return reference(lambda scope: scope.by_name(parts), parts[-1])

    def spread(scope: Scope) -> str:
        outputs = scope.star(parts)
        return ", ".join(map(scope.use, outputs)) if outputs else f"{scope.use(*scope.by_name(parts[:-1]))}.*"

    star = Column(spread)
    star._star = parts
    return star


def reference(locate: Locate, name: str) -> Column:
    column = Column(lambda scope: scope.use(*locate(scope)), name)
    column._locate = locate
    return column


def template(pattern: str, *operands: Any) -> Column:
    columns = [value_of(operand) for operand in operands]
    return Column(lambda scope: pattern.format(*(column._render(scope) for column in columns)))


def call(function: str, *arguments: Any) -> Column:
    return template(f"{function}({', '.join(['{}'] * len(arguments))})", *arguments)


def flattened(values: Sequence[Any]) -> list[Any]:
    """PySpark takes several columns either one by one or as one list."""
    return list(values[0]) if len(values) == 1 and isinstance(values[0], LISTS) else list(values)


def add_operator(name: str, pattern: str) -> None:
    setattr(Column, name, lambda self, other: template(pattern, self, other))


def add_direction(name: str) -> None:
    def direct(self: Column) -> Column:
        column = Column(self._render)
        column._direction = name.replace("_", " ").upper()
        return column

    setattr(Column, name, direct)


OPERATORS = {"add": "+", "sub": "-", "mul": "*", "truediv": "/", "mod": "%", "and": "AND", "or": "OR"}
COMPARISONS = {"eq": "=", "ne": "!=", "lt": "<", "le": "<=", "gt": ">", "ge": ">="}
DIRECTIONS = [f"{way}{nulls}" for way in ("asc", "desc") for nulls in ("", "_nulls_first", "_nulls_last")]
for _name, _sign in (OPERATORS | COMPARISONS).items():
    add_operator(f"__{_name}__", f"({{0}} {_sign} {{1}})")
for _name, _sign in OPERATORS.items():
    add_operator(f"__r{_name}__", f"({{1}} {_sign} {{0}})")
for _name, _pattern in {
    "__pow__": "power({0}, {1})",
    "__rpow__": "power({1}, {0})",
    "eqNullSafe": "({} <=> {})",
    "bitwiseAND": "({} & {})",
    "bitwiseOR": "({} | {})",
    "bitwiseXOR": "({} ^ {})",
    "like": "({} LIKE {})",
    "ilike": "({} ILIKE {})",
    "rlike": "({} RLIKE {})",
    "contains": "contains({}, {})",
    "startswith": "startswith({}, {})",
    "endswith": "endswith({}, {})",
}.items():
    add_operator(_name, _pattern)
for _name in DIRECTIONS:
    add_direction(_name)


class WindowSpec(StandIn):
    def __init__(self, partition: Sequence[Any] = (), order: Sequence[Any] = (), frame: str = "") -> None:
        self._partition, self._order, self._frame = partition, order, frame

    def partitionBy(self, *cols: Any) -> "WindowSpec":
        return WindowSpec(flattened(cols), self._order, self._frame)

    def orderBy(self, *cols: Any) -> "WindowSpec":
        return WindowSpec(self._partition, flattened(cols), self._frame)

    def rowsBetween(self, start: int, end: int) -> "WindowSpec":
        return WindowSpec(self._partition, self._order, f"ROWS BETWEEN {bound(start)} AND {bound(end)}")

    def rangeBetween(self, start: int, end: int) -> "WindowSpec":
        return WindowSpec(self._partition, self._order, f"RANGE BETWEEN {bound(start)} AND {bound(end)}")


def bound(offset: int) -> str:
    # PySpark takes sys.maxsize for "unbounded", and that is only 32 bits wide in WebAssembly.
    distance = "UNBOUNDED" if abs(offset) >= 2**31 - 1 else abs(offset)
    return "CURRENT ROW" if offset == 0 else f"{distance} {'PRECEDING' if offset < 0 else 'FOLLOWING'}"


def window_sql(window: Any, scope: Scope) -> str:
    if isinstance(window, Unknown):
        raise Unconvertible(window.tarn_reason)
    partition = ", ".join(column_of(each)._render(scope) for each in window._partition)
    order = ", ".join(column_of(each)._sorted(scope) for each in window._order)
    # Those ids rise with the order of the rows, which is also what settles a tie.
    order = "NULL" if order == "monotonically_increasing_id()" else order
    return (
        f"{partition and 'PARTITION BY '}{partition} {order and 'ORDER BY '}{order} {window._frame}".strip()
    )


class Window:
    unboundedPreceding = -(2**63)
    unboundedFollowing = 2**63 - 1
    currentRow = 0
    partitionBy = staticmethod(WindowSpec().partitionBy)
    orderBy = staticmethod(WindowSpec().orderBy)
    rowsBetween = staticmethod(WindowSpec().rowsBetween)
    rangeBetween = staticmethod(WindowSpec().rangeBetween)


def named_struct(columns: Sequence[Column]) -> Column:
    def render(scope: Scope) -> str:
        pairs = []
        for column in columns:
            if column._star and (outputs := scope.star(column._star)):
                pairs += [(output.name, scope.use(output)) for output in outputs]
            else:
                pairs.append(
                    (column._names[0] if column._names else f"col{len(pairs) + 1}", column._render(scope))
                )
        return f"named_struct({', '.join(f'{string(name)}, {sql}' for name, sql in pairs)})"

    return Column(render)
