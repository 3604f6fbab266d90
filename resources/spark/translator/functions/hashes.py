from collections.abc import Sequence
from functools import partial

from common.refusal import Invalid, Refusal

from ..casts import cast
from ..spark_types import BIGINT, BINARY, BOOLEAN, DATE, INT, STRING, VOID, Type, array
from ..values import (
    Value,
    call,
    constant_integer,
    exact,
    field_of,
    integer,
    lambda_of,
    listed,
    macro,
    sql,
    widened,
)
from .registry import Group

LONGEST_SHORT_DECIMAL = 18
BYTES = array(BINARY)

group = Group("Hashes")

group.template("crc32", "binary", BIGINT, "spark_crc32(@0)")


def _digestible(function: str, value: Value) -> Value:
    if value.type not in (STRING, BINARY, VOID):
        raise Invalid(f"{value.type} as the argument of {function}", "Cast it to STRING.")
    return exact(cast(value, STRING)) if value.type == VOID else widened(value)


def _digest(function: str, value: Value) -> Value:
    return call(function, STRING, _digestible(function, value))


group.rule("md5", "any")(partial(_digest, "md5"))
group.rule("sha sha1", "any")(partial(_digest, "sha1"))


@group.rule("sha2", "any int")
def sha2(value: Value, bits: Value) -> Value:
    size = constant_integer(bits, "a number of bits")
    if size == 512:
        return macro("sha512", STRING, widened(cast(_digestible("sha2", value), BINARY)))
    if size not in (0, 256):
        raise Refusal(f"sha2 with {size} bits", "Use 256 or 512.")
    return _digest("sha256", value)


def _hashed(name: str, type: Type, *values: Value) -> Value:
    return macro(name, type, _byte_list(values))


group.rule("hash", "any any*")(partial(_hashed, "hash", INT))
group.rule("xxhash64", "any any*")(partial(_hashed, "xxhash64", BIGINT))


def _byte_list(values: Sequence[Value]) -> Value:
    """The bytes of each value in turn. Those of an array or a struct are those of its members."""
    if not any(each.type.is_nested for each in values):
        return Value(f"[{listed(_bytes(exact(each)) for each in values)}]", BYTES)
    return call("list_concat", BYTES, *(_members(exact(each)) for each in values))


def _members(value: Value) -> Value:
    type = value.type
    if type.kind == "map":
        raise Invalid("the hash of a map")
    if type.kind == "struct":
        return _byte_list([field_of(value, place) for place in range(len(type.fields))])
    if type.kind == "array":
        each = lambda_of([("_item", Value("", type.element))], lambda item: _byte_list([item]))
        return sql("flatten(list_transform(@0, @1))", BYTES, value, each)
    return _byte_list([value])


def _bytes(value: Value) -> Value:
    type = value.type
    if type == BINARY:
        return value
    if type == STRING:
        return call("encode", BINARY, value)
    if type.is_floating:
        return macro(f"{type.kind}_bytes", BINARY, value)
    if type.kind == "decimal":
        return macro(
            "long_decimal_bytes" if type.precision > LONGEST_SHORT_DECIMAL else "decimal_bytes", BINARY, value
        )
    if type.is_timestamp:
        return sql("spark_bytes(epoch_us(@0), 8)", BINARY, value)
    if type == DATE:
        return sql("spark_bytes(@0 - DATE '1970-01-01', 4)", BINARY, value)
    if type.is_integer or type in (BOOLEAN, VOID):
        return macro("bytes", BINARY, value, integer(8 if type == BIGINT else 4))
    raise Refusal(f"the hash of {type}")
