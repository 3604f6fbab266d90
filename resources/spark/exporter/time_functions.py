import re
from functools import partial

from common.refusal import Refusal

from .arithmetic import microseconds
from .casts import as_double, cast
from .rules import Rule, expect, number, time
from .sql_types import BIGINT, DATE, DOUBLE, ELAPSED, INT, INTERVAL, TEXT, TIMESTAMP
from .time_formats import strftime, strptime, try_strptime
from .values import Binding, Value, call, constant_text, text

SAME_PARTS = ("year", "quarter", "month", "day", "hour", "minute", "second", "dayofyear", "weekofyear")
PARTS = {
    **{part: part + "({})" for part in SAME_PARTS},
    "dayofmonth": "day({})",
    "week": "weekofyear({})",
    "dayofweek": "(dayofweek({}) - 1)",
    "isodow": "(weekday({}) + 1)",
    "isoyear": "extract(YEAROFWEEK FROM {})",
    # Both count from the start of the minute.
    "millisecond": "int(pmod(unix_millis(timestamp({})), 60000))",
    "microsecond": "int(pmod(unix_micros(timestamp({})), 60000000))",
}
OTHER_NAMES = {"dow": "dayofweek", "doy": "dayofyear"}
UNITS = ("year", "quarter", "month", "week", "day", "hour", "minute", "second", "millisecond", "microsecond")
SECONDS = {"day": 86400, "hour": 3600, "minute": 60, "second": 1}


def interval(amount: Value, unit_name: str) -> Value:
    unit = _unit(unit_name)
    size, written = (3, "MONTH") if unit == "quarter" else (1, unit.upper())
    if re.fullmatch(r"-?[0-9]+", str(amount.constant)):
        return Value(f"INTERVAL {int(str(amount.constant)) * size} {written}", INTERVAL)
    if amount.type.kind != "integer":
        raise Refusal(f"an interval of {amount} {unit}s", "Write a whole number of one unit.")
    return Value(f"{amount.operand} * INTERVAL {size} {written}", INTERVAL, Binding.PRODUCT)


def date_part(name: str, value: Value) -> Value:
    part = name.lower().removesuffix("s")
    part = OTHER_NAMES.get(part, part)
    if part == "epoch":
        return _epoch(value)
    if part not in PARTS:
        raise Refusal(f"the date part {name}")
    return Value(PARTS[part].format(time(value)), INT)


def _unit(name: str) -> str:
    unit = name.lower().removesuffix("s")
    if unit not in UNITS:
        raise Refusal(f"the unit {name!r}", f"Write a whole number of one of these: {', '.join(UNITS)}.")
    return unit


def _truncate(unit: Value, value: Value) -> Value:
    return call("date_trunc", TIMESTAMP, text(_unit(constant_text(unit, "unit"))), time(value))


def _epoch(value: Value) -> Value:
    count = value if value.type == ELAPSED else microseconds(time(value))
    return Value(f"{count.operand} / 1e6", DOUBLE, Binding.PRODUCT)


def _epoch_ms(value: Value) -> Value:
    if value.type.kind == "integer":
        return call("timestamp_millis", TIMESTAMP, value)
    return Value(f"{microseconds(time(value))} DIV 1000", BIGINT, Binding.PRODUCT)


def _from_seconds(value: Value) -> Value:
    count = Value(f"{as_double(number(value)).operand} * 1e6", DOUBLE, Binding.PRODUCT)
    return call("timestamp_micros", TIMESTAMP, cast(count, BIGINT))


def _difference(unit_name: Value, start: Value, end: Value) -> Value:
    """The boundaries crossed, where Spark's own would count whole units."""
    unit = _unit(constant_text(unit_name, "unit"))

    def count(value: Value) -> str:
        moment = cast(time(value), TIMESTAMP)
        if unit in SECONDS:
            return f"floor(unix_seconds({moment}) / {SECONDS[unit]})"
        if unit == "month":
            return f"(year({moment}) * 12 + month({moment}))"
        if unit == "year":
            return f"year({moment})"
        raise Refusal(f"the unit {unit}")

    return Value(f"{count(end)} - {count(start)}", BIGINT if unit in SECONDS else INT, Binding.SUM)


TIME_FUNCTIONS: dict[str, Rule] = {
    **{part: partial(date_part, part) for part in PARTS},
    "date_part": lambda part, value: date_part(constant_text(part, "part"), value),
    "date_trunc": _truncate,
    "date_diff": _difference,
    "datediff": _difference,
    "epoch": _epoch,
    "epoch_ms": _epoch_ms,
    "epoch_us": lambda value: microseconds(time(value)),
    "to_timestamp": _from_seconds,
    "make_timestamp": lambda count: call("timestamp_micros", TIMESTAMP, expect(count, "integer")),
    "make_date": lambda year, month, day: call(
        "make_date", DATE, *(cast(each, INT) for each in (year, month, day))
    ),
    "last_day": lambda value: call("last_day", DATE, time(value)),
    "dayname": lambda value: call("date_format", TEXT, time(value), "'EEEE'"),
    "monthname": lambda value: call("date_format", TEXT, time(value), "'MMMM'"),
    "strftime": strftime,
    "strptime": strptime,
    "try_strptime": try_strptime,
}
