from common.digits import MOST_DIGITS
from common.refusal import Refusal

from .casts import as_double, cast
from .sql_types import (
    BIGINT,
    DATE,
    DOUBLE,
    ELAPSED,
    INT,
    INTERVAL,
    NULL,
    TIMESTAMP,
    Type,
    common_type,
    decimal,
)
from .values import Binding, Value, call, infix

SCALE_THAT_SPARK_KEEPS = 6


def arithmetic(left: Value, operator: str, right: Value) -> Value:
    if not all(each.type.is_number or each.type == NULL for each in (left, right)):
        return _with_times(left, operator, right)
    kinds = {left.type.kind, right.type.kind}
    if operator == "/" or (operator == "//" and kinds & {"double", "decimal"}):
        return _quotient(left, right, null_for_zero=operator == "//")
    if operator in ("//", "%"):
        return _whole_division(left, operator, right)
    binding = Binding.PRODUCT if operator == "*" else Binding.SUM
    if "decimal" in kinds and "double" not in kinds:
        return infix(left, operator, right, _decimal_result(left, operator, right), binding)
    result = common_type([left.type, right.type])
    if operator == "*" and result.kind == "integer" and result != BIGINT:
        # Many functions give BIGINT in DuckDB and INT in Spark, where the product could overflow.
        left, result = cast(left, BIGINT), BIGINT
    return infix(left, operator, right, result, binding)


def _quotient(left: Value, right: Value, *, null_for_zero: bool) -> Value:
    """Always a double. Division by zero gives an infinity or NaN in DuckDB, and an error in Spark."""
    left = as_double(left)
    quotient = infix(left, "/", right, DOUBLE, Binding.PRODUCT)
    if right.constant:
        return quotient
    by_zero = "NULL" if null_for_zero else f"{left.within(Binding.PRODUCT)} * pow({right}, -1)"
    return call("if", DOUBLE, f"{right.within(Binding.SUM)} = 0", by_zero, quotient)


def _whole_division(left: Value, operator: str, right: Value) -> Value:
    result = BIGINT if operator == "//" else common_type([left.type, right.type])
    divisor = right if right.constant else call("nullif", right.type, right, "0")
    value = infix(left, "DIV" if operator == "//" else "%", divisor, result, Binding.PRODUCT)
    if result == DOUBLE and not right.constant:
        return call("if", DOUBLE, f"{right.operand} = 0", f"{left.operand} * double('nan')", value)
    return value


def _decimal_result(left: Value, operator: str, right: Value) -> Type:
    first, second = left.type, right.type
    if operator == "*":
        scale, digits = first.scale + second.scale, first.digits + second.digits + 1
    else:
        scale = max(first.scale, second.scale)
        digits = max(first.digits - first.scale, second.digits - second.scale) + scale + 1
    if digits > MOST_DIGITS and scale > SCALE_THAT_SPARK_KEEPS:
        raise Refusal("decimal arithmetic that Spark would round", "Cast to a smaller DECIMAL, or to DOUBLE.")
    return decimal(min(digits, MOST_DIGITS), scale)


def _with_times(left: Value, operator: str, right: Value) -> Value:
    match left.type.kind, operator, right.type.kind:
        case ("date" | "timestamp", "+" | "-", "interval"):
            return infix(cast(left, TIMESTAMP), operator, right, TIMESTAMP, Binding.SUM)
        case ("interval", "+", "date" | "timestamp") | ("integer", "+", "date"):
            return _with_times(right, operator, left)
        case ("integer", "*", "interval") | ("interval", "*", "integer"):
            return infix(left, operator, right, INTERVAL, Binding.PRODUCT)
        case ("date", "+" | "-", "integer"):
            return call("date_add" if operator == "+" else "date_sub", DATE, left, cast(right, INT))
        case ("date", "-", "date"):
            return call("datediff", INT, left, right)
        case ("date" | "timestamp", "-", "date" | "timestamp"):
            return infix(microseconds(left), operator, microseconds(right), ELAPSED, Binding.SUM)
    raise Refusal(f"{left.type.name} {operator} {right.type.name}", "Convert one side with CAST.")


def microseconds(time: Value) -> Value:
    return call("unix_micros", BIGINT, cast(time, TIMESTAMP))
