"""The casts that Spark adds by itself, with ANSI off."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import reduce

from common.digits import MOST_DIGITS, covering_size
from common.refusal import Invalid, Refusal

from .casts import cast
from .spark_types import (
    BINARY,
    BOOLEAN,
    DOUBLE,
    STRING,
    TIMESTAMP,
    TIMESTAMP_NTZ,
    UNIT_ORDER,
    VOID,
    Field,
    Type,
    decimal,
)
from .values import Fit, Value, exact

NUMBER_ORDER = ("tinyint", "smallint", "int", "bigint", "float", "double")


def common_type(types: Iterable[Type], to_text: bool = True) -> Type:
    """The type of a CASE, an array or a UNION. With `to_text`, a text among them makes all of them texts."""
    texts_first = sorted(types, key=lambda each: each != STRING)
    return reduce(lambda left, right: _wider(left, right, to_text), texts_first, VOID)


def _wider(left: Type, right: Type, to_text: bool) -> Type:
    pair = (left, right)
    if left == right or VOID in pair:
        return right if left == VOID else left
    if left.is_number and right.is_number:
        return _wider_number(left, right)
    if left.is_time and right.is_time:
        return TIMESTAMP if TIMESTAMP in pair else TIMESTAMP_NTZ
    if to_text and STRING in pair and not any(each.is_nested or each in (BOOLEAN, BINARY) for each in pair):
        return STRING
    if left.kind == right.kind == "interval":
        if left.counts_months != right.counts_months:
            raise Refusal("an interval of both months and days", "Add one after the other.")
        units = sorted(left.units + right.units, key=UNIT_ORDER.index)
        return replace(left, units=(units[0], units[-1]))
    names = [[field.name.lower() for field in each.fields] for each in pair]
    if left.is_nested and left.kind == right.kind and names[0] == names[1]:
        fields = zip(left.fields, right.fields, strict=True)
        return replace(left, fields=tuple(Field(a.name, _wider(a.type, b.type, to_text)) for a, b in fields))
    raise Invalid(f"a mix of {left} and {right}", "Give the values one type with CAST.")


def _wider_number(left: Type, right: Type) -> Type:
    if "decimal" not in (left.kind, right.kind):
        return max(left, right, key=lambda each: NUMBER_ORDER.index(each.kind))
    if left.is_floating or right.is_floating:
        return DOUBLE
    digits, scale = covering_size((left.size, right.size))
    return decimal(digits, max(0, scale - max(0, digits - MOST_DIGITS)))


def unified(values: Sequence[Value], type: Type | None = None) -> tuple[list[Value], Type, Fit]:
    """The values in one type, with as few casts as make DuckDB choose it too, and the fit of the result."""
    type = type or common_type(value.type for value in values)
    results = [cast(value, type) for value in values]
    # DuckDB fits a constant to whatever it meets, so the type must come from a value that varies.
    places = [place for place, each in enumerate(results) if not each.is_constant]
    places = places or [place for place, each in enumerate(results) if each.is_present] or [0]
    if results and all(results[place].fit == Fit.NARROW for place in places):
        results[places[0]] = exact(results[places[0]])
    is_wide = any(each.fit == Fit.WIDE for each in results)
    return results, type, Fit.WIDE if is_wide else Fit.EXACT


def implicit(value: Value, type: Type, role: str) -> Value:
    """An argument in the type that its function takes."""
    source = value.type
    if (source, type) == (BINARY, STRING):
        raise Refusal(f"binary data as {role}", "Cast it to STRING.")
    if source.kind == "interval":
        raise Refusal(f"an interval as {role}", "Use timestampdiff or datediff, which give numbers.")
    allowed = (
        source in (type, VOID)
        or (type == STRING and not source.is_nested)
        or (source == STRING and (type.is_number or type.is_time or type == BINARY))
        or (source.is_number and type.is_number)
        or (source.is_time and type.is_time)
    )
    if not allowed:
        raise Invalid(f"{source} as {role}, which must be {type}")
    return cast(value, type)


def as_number(value: Value, role: str) -> Value:
    return value if value.type.is_number else implicit(value, DOUBLE, role)
