"""Casts to text."""

from functools import reduce

from .refusal import Refusal
from .spark_types import STRING, Type, decimal
from .values import (
    Binding,
    Value,
    field_of,
    infix,
    lambda_of,
    once,
    plain_cast,
    sql,
    stop,
    text,
    when_present,
)

PLAIN_SCALE = 6


def to_text(value: Value) -> Value | None:
    type = value.type
    if type == STRING:
        return value
    if type.is_floating:
        return once(value, _floating if type.kind == "double" else _float)
    if type.kind == "decimal":
        return once(value, _decimal) if type.scale > PLAIN_SCALE else _plain_decimal(value)
    if type.kind == "binary":
        return sql("decode(@0)", STRING, value)
    if type.is_nested:
        return once(value, _nested)
    return None if type.kind == "interval" else plain_cast(value, STRING)


def concatenated(*pieces: Value) -> Value:
    return reduce(lambda left, right: infix(left, "||", right, STRING, Binding.CONCATENATION), pieces)


def _float(value: Value) -> Value:
    failure = stop("Cast this float to DOUBLE first, as its digits depend on the version of Java", value)
    template = "CASE WHEN abs(@0) > 16777216 AND isfinite(@0) THEN @1 ELSE @2 END"
    return sql(template, STRING, value, failure, _floating(value))


def _floating(value: Value) -> Value:
    """Java writes 1.0E7 from ten million up, and below a thousandth."""
    digits = sql(r"trim(regexp_replace(abs(@0)::VARCHAR, 'e.*|\.', '', 'g'), '0')", STRING, value)
    scientific = lambda_of(
        [("_digits", digits)],
        lambda each: sql(
            "if(@0 < 0, '-', '') || @1[1] || '.' || coalesce(nullif(@1[2:], ''), '0')"
            " || 'E' || round(log10(abs(@0) / @1[1]::DOUBLE))::INTEGER",
            STRING,
            value,
            each,
        ),
    )
    return sql(
        "CASE WHEN @0 = 0 OR abs(@0) >= 0.001 AND abs(@0) < 1e7 THEN @0::VARCHAR WHEN isnan(@0) THEN 'NaN'"
        " WHEN isinf(@0) THEN if(@0 > 0, 'Infinity', '-Infinity') ELSE list_transform([@1], @2)[1] END",
        STRING,
        value,
        digits,
        scientific,
    )


def _plain_decimal(value: Value) -> Value:
    """DuckDB leaves out the zero before the point when the type has no digit there."""
    type = value.type
    roomy = (
        plain_cast(value, decimal(type.precision + 1, type.scale)) if type.precision == type.scale else value
    )
    return plain_cast(roomy, STRING)


def _decimal(value: Value) -> Value:
    """Java writes 1.0E-7 below a millionth."""
    scale = value.type.scale
    digits = sql("coalesce(nullif(ltrim(@0::VARCHAR, '-0.'), ''), '0')", STRING, value)
    scientific = sql(
        f"if(@0 < 0, '-', '') || rtrim(@1[1] || '.' || @1[2:], '.') || 'E-' || ({scale + 1} - length(@1))",
        STRING,
        value,
        digits,
    )
    return sql(
        "CASE WHEN abs(@0) < 0.000001 THEN @1 ELSE @2 END", STRING, value, scientific, _plain_decimal(value)
    )


def _nested(value: Value) -> Value:
    type = value.type
    if type.kind == "struct":
        members = [_member(field_of(value, place)) for place in range(len(type.fields))]
        inner = [piece for member in members for piece in (text(", "), member)][1:]
        return when_present(concatenated(text("{"), *inner, text("}")), value)
    if type.kind == "array":
        items, shown, brackets = value, lambda_of([("_item", Value("", type.element))], _member), "[]"
    else:
        entry = Type("struct", fields=type.fields)
        items, brackets = sql("map_entries(@0)", type, value), "{}"
        shown = lambda_of(
            [("_entry", Value("", entry))],
            lambda each: concatenated(_member(field_of(each, 0)), text(" -> "), _member(field_of(each, 1))),
        )
    inside = sql("array_to_string(list_transform(@0, @1), ', ')", STRING, items, shown)
    return concatenated(text(brackets[0]), inside, text(brackets[1]))


def _member(value: Value) -> Value:
    printed = to_text(value)
    if not printed:
        raise Refusal(f"a cast of {value.type} to string")
    return sql("coalesce(@0, 'null')", STRING, printed)
