"""spark_hash and spark_xxhash64, whose argument lists the bytes of each value."""

from collections.abc import Callable, Sequence

from sqlglot import exp

from common.digits import MOST_DIGITS
from common.refusal import Refusal

from .parsing import quoted
from .rules import Rule, apply, expect
from .sql_types import BIGINT, INT, TEXT
from .values import Value, call, constant_integer

HASHES = {"spark_hash": INT, "spark_xxhash64": BIGINT}


def _as(type: str, value: Value) -> Value:
    return Value(f"CAST({value} AS {type})", value.type)


def _whole(value: Value, size: Value) -> Value:
    type = {4: "INT", 8: "BIGINT"}.get(constant_integer(size, "size"))
    if not type:
        raise Refusal(f"the size {size}")
    return _as(type, expect(value, "integer", "boolean"))


VALUE_OF_BYTES: dict[str, Rule] = {
    "encode": lambda value: _as(TEXT.name, expect(value, "text")),
    "spark_bytes": _whole,
    "spark_double_bytes": lambda value: _as("DOUBLE", expect(value, "double")),
    "spark_float_bytes": lambda value: _as("FLOAT", expect(value, "float")),
    "spark_decimal_bytes": lambda value: _as(f"DECIMAL(18, {value.type.scale})", expect(value, "decimal")),
    "spark_long_decimal_bytes": lambda value: _as(
        f"DECIMAL({MOST_DIGITS}, {value.type.scale})", expect(value, "decimal")
    ),
}


def hashed(name: str, arguments: Sequence[exp.Expr], translate: Callable[[exp.Expr], Value]) -> Value:
    if len(arguments) != 1 or not isinstance(arguments[0], exp.Array):
        raise Refusal(f"{name}() of an array or a struct")

    def value_of(item: exp.Expr) -> Value:
        function = item.name.lower()
        if not isinstance(item, exp.Anonymous) or function not in VALUE_OF_BYTES:
            raise Refusal(f"{quoted(item)} in {name}()")
        return apply(function, VALUE_OF_BYTES[function], [translate(each) for each in item.expressions])

    return call(name.removeprefix("spark_"), HASHES[name], *map(value_of, arguments[0].expressions))
