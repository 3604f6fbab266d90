"""Functions of many rows. `over` is the window's SQL with a space before it, or is empty."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from common.digits import MOST_DIGITS
from common.refusal import Refusal

from .casts import as_double, cast, unified
from .functions import ORDERED_KINDS
from .rules import expect, number
from .sql_types import BIGINT, BOOLEAN, DOUBLE, INT, ROW, Type, decimal
from .values import Value, constant_integer, integer


@dataclass(frozen=True)
class Use:
    """What a call says besides its arguments."""

    over: str = ""
    distinct: bool = False
    ignore_nulls: bool = False

    def call(self, function: str, result: Type, *arguments: Value | str) -> Value:
        listed = ("DISTINCT " if self.distinct else "") + ", ".join(map(str, arguments))
        return Value(f"{function}({listed}){' IGNORE NULLS' if self.ignore_nulls else ''}{self.over}", result)


def _count(use: Use, value: Value | None = None) -> Value:
    if value and value.type == ROW:
        raise Refusal("a tuple")
    return use.call("count", BIGINT, value or "*")


def _sum(use: Use, value: Value) -> Value:
    kind = value.type
    if kind.kind == "decimal":
        return use.call("sum", decimal(min(kind.digits + 10, MOST_DIGITS), kind.scale), value)
    if kind == BOOLEAN:
        value = cast(value, INT)
    return use.call("sum", DOUBLE if kind == DOUBLE else BIGINT, number(value))


def _statistic(function: str, use: Use, value: Value) -> Value:
    return use.call(function, DOUBLE, as_double(number(value)))


def _quantile(use: Use, value: Value, share: Value) -> Value:
    if not isinstance(share.constant, int | float) or share.constant < 0:
        raise Refusal("a quantile that is not a constant from 0 to 1")
    return use.call("percentile", DOUBLE, expect(value, "integer", "double"), as_double(share))


def _extreme(function: str, use: Use, value: Value) -> Value:
    return use.call(function, value.type, expect(value, *ORDERED_KINDS))


def _at_extreme(function: str, use: Use, value: Value, key: Value) -> Value:
    """DuckDB passes over rows whose value is null, and sorts a tuple's nulls last. Spark does neither."""
    members = [expect(each, *ORDERED_KINDS) for each in key.fields or [key]]
    order = key.sql
    if key.fields:
        order = f"struct({', '.join(f'{each.operand} IS NULL, {each}' for each in members)})"
    return use.call(function, value.type, value, f"if({value.operand} IS NULL, NULL, {order})")


def _rank(function: str, result: Type, use: Use) -> Value:
    return use.call(function, result)


def _neighbour(
    function: str, use: Use, value: Value, distance: Value | None = None, default: Value | None = None
) -> Value:
    rest = [integer(constant_integer(distance, "distance"))] if distance else []
    if default:
        if default.constant is None and default.sql != "NULL":
            raise Refusal("a default that is not a constant")
        rest.append(cast(unified([value, default])[0][1], value.type))
    return use.call(function, value.type, value, *rest)


AGGREGATES: dict[str, Callable[..., Value]] = {
    "count": _count,
    "sum": _sum,
    "avg": partial(_statistic, "avg"),
    "mean": partial(_statistic, "avg"),
    "stddev": partial(_statistic, "stddev_samp"),
    "variance": partial(_statistic, "var_samp"),
    **{name: partial(_statistic, name) for name in ("stddev_samp", "stddev_pop", "var_samp", "var_pop")},
    "median": lambda use, value: _quantile(use, value, Value("0.5e0", DOUBLE, constant=0.5)),
    "quantile_cont": _quantile,
    **{name: partial(_extreme, name) for name in ("min", "max", "bool_and", "bool_or")},
    **{name: partial(_at_extreme, "max_by") for name in ("arg_max", "max_by")},
    **{name: partial(_at_extreme, "min_by") for name in ("arg_min", "min_by")},
    "count_if": lambda use, test: _sum(use, cast(test, BOOLEAN)),
}

WINDOW_FUNCTIONS: dict[str, Callable[..., Value]] = {
    **{name: partial(_rank, name, INT) for name in ("row_number", "rank", "dense_rank")},
    **{name: partial(_rank, name, DOUBLE) for name in ("percent_rank", "cume_dist")},
    "ntile": lambda use, count: use.call("ntile", INT, integer(constant_integer(count, "count"))),
    "lag": partial(_neighbour, "lag"),
    "lead": partial(_neighbour, "lead"),
    "first_value": lambda use, value: use.call("first_value", value.type, value),
    "last_value": lambda use, value: use.call("last_value", value.type, value),
}
