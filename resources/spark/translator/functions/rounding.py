from dataclasses import replace
from decimal import Decimal
from functools import partial

from common.digits import MOST_DIGITS
from common.refusal import Refusal

from ..casts import cast
from ..spark_types import BIGINT, DOUBLE, Type, decimal
from ..values import (
    Value,
    constant_integer,
    exact,
    integer,
    macro,
    once,
    plain_cast,
    sql,
    widened,
)
from .numbers import group

FLOATING_AS_DECIMAL = {"float": (14, 7), "double": (30, 15)}


def _to_whole(function: str, value: Value, places: Value | None = None) -> Value:
    type = value.type
    if places:
        return _to_places(function, value, places)
    if type.is_integer:
        return cast(value, BIGINT)
    if type.kind == "decimal":
        whole = decimal(type.precision - type.scale + 1, 0) if type.scale else type
        return plain_cast(sql(f"{function}(@0)", whole, value), whole)
    return cast(sql(f"{function}(@0)", DOUBLE, cast(value, DOUBLE)), BIGINT)


def _to_places(function: str, value: Value, places: Value) -> Value:
    """With a number of places, floor and ceil work on decimals."""
    value = widened(cast(value, decimal(*FLOATING_AS_DECIMAL.get(value.type.kind) or value.type.size)))
    scale = constant_integer(places, "a number of places")
    if scale >= value.type.scale:
        return round_half_up(value, places)
    unit = _unit(scale)
    step = f"- if(@0 % {unit} < 0, {unit}, 0)" if function == "floor" else f"+ if(@0 % {unit} > 0, {unit}, 0)"
    roomy = plain_cast(value, decimal(MOST_DIGITS, value.type.scale))
    return plain_cast(sql(f"@0 - @0 % {unit} {step}", value.type, roomy), _rounded_type(value.type, scale))


group.rule("floor", "number int?")(partial(_to_whole, "floor"))
group.rule("ceil ceiling", "number int?")(partial(_to_whole, "ceil"))


def _unit(scale: int, times: str = "1") -> str:
    return f"{Decimal(times).scaleb(-scale).normalize():f}"


def _rounded_type(type: Type, scale: int) -> Type:
    kept = max(0, min(scale, type.scale))
    return decimal(max(type.precision - type.scale + 1, 1 - scale) + kept, kept)


def _rounded_floating(name: str, value: Value, scale: int) -> Value:
    if abs(scale) > MOST_DIGITS:
        raise Refusal(f"rounding a {value.type} to {scale} places")
    rounded = macro(name, DOUBLE, value, integer(scale))
    return rounded if value.type == DOUBLE else plain_cast(rounded, value.type)


@group.rule("round", "number int?", defaults=["0"])
def round_half_up(value: Value, places: Value | None = None) -> Value:
    type, scale = value.type, constant_integer(places, "a number of places") if places else 0
    if type.is_floating:
        return _rounded_floating("round", value, scale)
    if type.is_integer:
        return value if scale >= 0 else replace(sql(f"round(@0, {scale})", type, value), fit=value.fit)
    if scale < 0:
        value = sql(f"round(@0, {scale})", type, plain_cast(value, decimal(MOST_DIGITS, type.scale)))
    return plain_cast(value, _rounded_type(type, scale))


@group.rule("bround", "number int?", defaults=["0"])
def round_half_even(value: Value, places: Value | None = None) -> Value:
    type, scale = value.type, constant_integer(places, "a number of places") if places else 0
    if type.is_floating:
        return _rounded_floating("bround", value, scale)
    if scale >= type.scale:
        return round_half_up(value, places)

    def rounded(each: Value) -> Value:
        up = exact(round_half_up(each, places))
        is_tie_after_even = f"abs(@0 % {_unit(scale, '2')}) = {_unit(scale, '0.5')}"
        down = f"CAST(@0 - @0 % {_unit(scale)} AS {up.type.duckdb})"
        return sql(f"CASE WHEN {is_tie_after_even} THEN {down} ELSE @1 END", up.type, each, up)

    return once(value, rounded)
