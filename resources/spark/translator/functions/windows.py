from dataclasses import replace
from functools import partial

from ..casts import cast
from ..spark_types import BIGINT, DOUBLE, INT, VOID, Type
from ..values import Value, constant_integer, exact, integer, wide
from .aggregation import Aggregation
from .registry import Group

MOST_ROWS = 2_000_000_000

group = Group("Windows", "window")


def _ranking(function: str, type: Type, ordered: bool, over: Aggregation, *arguments: Value) -> Value:
    result = over.call(function, type, *arguments, ordered=ordered)
    return wide(result, MOST_ROWS) if type == INT else result


group.rule("row_number", "")(partial(_ranking, "row_number", INT, True))
group.rule("ntile", "int")(partial(_ranking, "ntile", INT, True))
for _name, _type in {"rank": INT, "dense_rank": INT, "percent_rank": DOUBLE, "cume_dist": DOUBLE}.items():
    group.rule(_name, "")(partial(_ranking, _name, _type, False))


def _picked(function: str, over: Aggregation, value: Value, *rest: Value) -> Value:
    *arguments, last = exact(value), *rest
    if over.ignores_nulls:
        last = Value(f"{last.sql} IGNORE NULLS", VOID)
    return over.call(function, value.type, *arguments, last, ordered=True)


def _neighbour(
    function: str, over: Aggregation, value: Value, offset: Value | None = None, default: Value | None = None
) -> Value:
    rest = [integer(constant_integer(offset, "an offset"))] if offset else []
    return _picked(function, over, value, *rest, *([cast(default, value.type)] if default else []))


group.rule("lag", "any int? any?", defaults=["1", "NULL"])(partial(_neighbour, "lag"))
group.rule("lead", "any int? any?", defaults=["1", "NULL"])(partial(_neighbour, "lead"))
group.rule("nth_value", "any int")(partial(_picked, "nth_value"))


@group.rule(
    "monotonically_increasing_id", "", "depends on how Spark divides the rows. Tarn counts them from 0."
)
def monotonically_increasing_id(over: Aggregation) -> Value:
    number = over.call("row_number", BIGINT, ordered=True)
    return replace(Value(f"({number.sql} - 1)", BIGINT), largest=MOST_ROWS)
