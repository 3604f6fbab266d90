"""The functions that print numbers by a format."""

import re

from ..casts import cast
from ..refusal import Invalid, Refusal
from ..spark_types import BOOLEAN, DOUBLE, STRING, decimal
from ..text_printing import concatenated
from ..values import (
    Value,
    constant_integer,
    constant_text,
    null,
    once,
    sql,
    text,
    widened,
)
from .numbers import round_half_even
from .texts import group


@group.rule("format_number", "number int")
def format_number(value: Value, places: Value) -> Value:
    scale = constant_integer(places, "a number of places")
    if scale < 0:
        return null(STRING)
    if value.type.is_floating:
        finite = (
            f"CASE WHEN isnan(@0) THEN 'NaN' WHEN isinf(@0) THEN if(@0 > 0, '∞', '-∞')"
            f" ELSE format('{{:,.{scale}f}}', @0) END"
        )
        return sql(finite, STRING, cast(value, DOUBLE))
    digits = f"abs(@1::DECIMAL(38, {scale}))"
    fraction = f" || right({digits}::VARCHAR, {scale + 1})" if scale else ""
    template = f"if(@0 < 0, '-', '') || format('{{:,}}', trunc({digits})::HUGEINT){fraction}"
    return once(value, lambda each: sql(template, STRING, each, round_half_even(each, places)))


@group.rule("format_string printf", "string any*")
def format_string(layout: Value, *values: Value) -> Value:
    remaining = list(values)
    pieces = []
    for piece in filter(None, re.split(r"(%[^A-Za-z%]*.)", constant_text(layout, "a format"))):
        if piece == "%%" or not piece.startswith("%"):
            pieces.append(text(piece.replace("%%", "%")))
        elif remaining:
            pieces.append(_formatted(piece, remaining.pop(0)))
        else:
            raise Invalid(f"the format {layout.constant} with {len(values)} values")
    return concatenated(*pieces) if pieces else text("")


def _formatted(code: str, value: Value) -> Value:
    if code == "%s" and (value.type in (STRING, BOOLEAN, DOUBLE) or value.type.is_integer):
        return sql("coalesce(@0, 'null')", STRING, cast(value, STRING))
    if (whole := re.fullmatch(r"%0?(\d*)d", code)) and value.type.is_integer:
        return sql(
            "coalesce(printf(@0, @1), @2)", STRING, text(code), value, text("null".rjust(int(whole[1] or 0)))
        )
    if (fixed := re.fullmatch(r"%\.([1-9])f", code)) and value.type == DOUBLE:
        template = (
            "CASE WHEN @0 IS NULL THEN @2 WHEN isfinite(@0) THEN if(signbit(@0), '-', '') || abs(@1)::VARCHAR"
            " WHEN isnan(@0) THEN 'NaN' ELSE if(@0 > 0, 'Infinity', '-Infinity') END"
        )
        digits = cast(value, decimal(38, int(fixed[1])))
        return sql(template, STRING, widened(value), digits, text("null"[: int(fixed[1])]))
    raise Refusal(f"the format {code} for {value.type}")
