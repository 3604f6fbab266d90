from functools import partial

from common.digits import MOST_DIGITS

from .arithmetic import arithmetic
from .casts import as_double, cast
from .rules import Rule, number
from .sql_types import BOOLEAN, DOUBLE, INT, decimal
from .values import Binding, Value, call, constant_integer, stopping_if


def _round(value: Value, places: Value | None = None) -> Value:
    digits = constant_integer(places, "number of places") if places else 0
    kind = number(value).type
    if kind.kind == "decimal":
        if digits >= kind.scale:
            return value
        return call("round", decimal(kind.digits, max(digits, 0)), value, str(digits))
    if kind != DOUBLE:
        return value if digits >= 0 else call("round", kind, value, str(digits))
    if digits == 0:
        return call("round", DOUBLE, value)
    # Spark would round the printed digits, so that 1.005 became 1.01. DuckDB scales the binary value.
    if digits < 0:
        rounded = f"round({value.operand} / 1e{-digits}) * 1e{-digits}"
        return call("if", DOUBLE, f"abs({value}) >= double('inf')", "0", rounded)
    rounded = f"round({value.operand} * 1e{digits}) / 1e{digits}"
    return call("if", DOUBLE, f"abs({value}) < 1e{308 - digits}", rounded, value)


def _to_whole(function: str, value: Value) -> Value:
    kind = number(value).type
    if kind.kind == "decimal":
        return call(function, decimal(min(kind.digits - kind.scale + 1, MOST_DIGITS), 0), value)
    if kind != DOUBLE:
        return as_double(value)
    # Spark's gives a BIGINT, which holds neither NaN nor the largest doubles. Those are whole already.
    return call("if", DOUBLE, f"abs({value}) < 1e16", f"{function}({value})", value)


def _on_double(function: str, value: Value) -> Value:
    return call(function, DOUBLE, as_double(number(value)))


def _limited(function: str, outside: str, value: Value) -> Value:
    reason = f"{function} is not defined for a number {outside}."
    return stopping_if(f"{value.operand} {outside}", reason, _on_double(function, value))


def _magnitude_is(test: str, value: Value) -> Value:
    """Spark's own isnan gives false for null. NaN equals itself there, and exceeds infinity."""
    return Value(f"{_on_double('abs', value)} {test}", BOOLEAN, Binding.COMPARISON)


def power(base: Value, exponent: Value) -> Value:
    return call("pow", DOUBLE, as_double(number(base)), as_double(number(exponent)))


NUMBER_FUNCTIONS: dict[str, Rule] = {
    "abs": lambda value: call("abs", number(value).type, value),
    "sign": lambda value: cast(call("nanvl", DOUBLE, _on_double("signum", value), "0"), INT),
    "round": _round,
    "floor": partial(_to_whole, "floor"),
    "ceil": partial(_to_whole, "ceil"),
    "ceiling": partial(_to_whole, "ceil"),
    "mod": lambda left, right: arithmetic(left, "%", right),
    "pow": power,
    "power": power,
    "pi": lambda: call("pi", DOUBLE),
    "sqrt": partial(_limited, "sqrt", "< 0"),
    "log": partial(_limited, "log10", "<= 0"),
    **{name: partial(_limited, name, "<= 0") for name in ("ln", "log2", "log10")},
    **{
        name: partial(_on_double, name) for name in ("exp", "sin", "cos", "tan", "atan", "radians", "degrees")
    },
    "isnan": partial(_magnitude_is, "= double('nan')"),
    "isinf": partial(_magnitude_is, "= double('inf')"),
    "isfinite": partial(_magnitude_is, "< double('inf')"),
}
