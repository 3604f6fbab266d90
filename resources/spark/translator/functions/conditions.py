from dataclasses import replace
from functools import partial

from common.refusal import Refusal

from ..casts import cast
from ..coercion import common_type, implicit, unified
from ..comparisons import case, choice, compare, is_null
from ..spark_types import BINARY, BOOLEAN, DOUBLE, STRING, VOID, Type, parse_type
from ..values import Fit, Value, constant_text, exact, integer, null, once, sql, text, widened
from .arrays import array_of, extreme_item
from .registry import Group

group = Group("Conditions and types")

group.rule("coalesce", "any any*")(lambda *values: choice("coalesce", values))
group.rule("nvl ifnull", "any any")(lambda *values: choice("coalesce", values))
group.rule("if iff", "any any any")(lambda test, yes, no: case([(test, yes)], no))
group.rule("nvl2", "any any any")(lambda value, yes, no: case([(is_null(value, negate=True), yes)], no))
group.rule("zeroifnull", "any")(lambda value: choice("coalesce", (value, integer(0))))

group.rule("isnull", "any")(is_null)
group.rule("isnotnull", "any")(partial(is_null, negate=True))
group.rule("equal_null", "any any")(lambda left, right: compare(left, "IS NOT DISTINCT FROM", right))
group.rule("typeof", "any")(lambda value: text(str(value.type)))
group.rule("raise_error", "string")(
    lambda message: Value(f"error(coalesce({message.sql}, 'null'))", VOID, fit=Fit.NARROW)
)
group.template("isnan", "double", BOOLEAN, "coalesce(isnan(@0), false)")


def _extreme(function: str, *values: Value) -> Value:
    type = common_type((each.type for each in values), to_text=False)
    if type.is_nested:
        return extreme_item(function == "greatest", array_of(*values))
    return choice(function, values, type)


group.rule("greatest", "any any any*")(partial(_extreme, "greatest"))
group.rule("least", "any any any*")(partial(_extreme, "least"))


def _cast(type: Type, value: Value) -> Value:
    return exact(cast(value, type))


for _name in ("boolean", "tinyint", "smallint", "int", "bigint", "float", "double", "decimal"):
    group.rule(_name, "any")(partial(_cast, parse_type(_name)))
for _name in ("string", "binary", "date", "timestamp"):
    group.rule(_name, "any")(partial(_cast, parse_type(_name)))


@group.rule("nullif", "any any")
def nullif(value: Value, other: Value) -> Value:
    if value.type == other.type or (value.type.is_number and isinstance(other.constant, int)):
        value = widened(value)
        return replace(sql("nullif(@0, @1)", value.type, value, other), fit=value.fit)
    return once(value, lambda each: case([(compare(each, "=", other), null())], each))


@group.rule("nanvl", "number number")
def nanvl(value: Value, other: Value) -> Value:
    (value, other), type, _ = unified((value, other), value.type if value.type == other.type else DOUBLE)
    type = type if type.is_floating else DOUBLE
    return sql("CASE WHEN isnan(@0) THEN @1 ELSE @0 END", type, _cast(type, value), cast(other, type))


@group.rule("decode", "any any any*")
def decode(value: Value, *rest: Value) -> Value:
    if len(rest) == 1:
        if constant_text(rest[0], "a character set").upper() != "UTF-8":
            raise Refusal(f"the character set {rest[0].constant}")
        return cast(implicit(value, BINARY, "the bytes to decode"), STRING)

    def chosen(each: Value) -> Value:
        pairs = zip(rest[::2], rest[1::2], strict=False)
        branches = [(compare(each, "IS NOT DISTINCT FROM", key), result) for key, result in pairs]
        return case(branches, rest[-1] if len(rest) % 2 else null(STRING))

    return once(value, chosen)


@group.rule("nullifzero", "any")
def nullifzero(value: Value) -> Value:
    return nullif(value, integer(0))
