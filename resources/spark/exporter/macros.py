"""The macros that converted notebooks call, back as the functions of Spark that they stand for.

A job runs with ANSI on, so a cast that may fail is a TRY_CAST.
"""

import re
from functools import partial

from common.date_codes import READ_BY_MACRO
from common.digits import MOST_DIGITS
from common.refusal import Refusal

from .rules import Rule, expect, number, time
from .sql_types import BIGINT, BOOLEAN, DATE, DIGITS, DOUBLE, INT, TEXT, TIMESTAMP, Type
from .text_functions import TEXT_FUNCTIONS
from .time_formats import strftime
from .values import Value, call, constant_integer, constant_text, stopping_if, text

BLANK = r"[\x00- \x7f]*"
LAST_BREAK = r"[\n\r\x85\x{2028}\x{2029}]$"


def _of_text(function: str, result: Type, value: Value) -> Value:
    return call(function, result, expect(value, "text"))


def _read(to: Type, value: Value) -> Value:
    return Value(f"TRY_CAST({expect(value, 'text')} AS {to.name})", to)


def _read_whole(to: Type, value: Value) -> Value:
    fraction = text(rf"^{BLANK}([+-]?)(\d*)\.\d*{BLANK}\z")
    return _read(to, call("regexp_replace", TEXT, expect(value, "text"), fraction, text("$10$2")))


def _printed(kinds: str, value: Value) -> Value:
    return Value(f"CAST({expect(value, *kinds.split())} AS STRING)", TEXT)


def _to_whole(to: Type, bits: int, value: Value) -> Value:
    limit = f"CASE WHEN isnan({number(value)}) THEN 0 WHEN {value.operand} > 0 THEN {2 ** (bits - 1) - 1}"
    limit += f" WHEN {value.operand} < 0 THEN {-(2 ** (bits - 1))} END"
    return call("coalesce", to, f"TRY_CAST({value} AS {to.name})", limit)


def _wrap(value: Value, bits: Value) -> Value:
    half = 2 ** (constant_integer(bits, "number of bits") - 1)
    whole = f"CAST({number(value)} AS DECIMAL({MOST_DIGITS}, 0))"
    return Value(f"CAST(pmod({whole} + {half}, {2 * half}) - {half} AS BIGINT)", BIGINT)


def _rounded(function: str, value: Value, places: Value) -> Value:
    scale = constant_integer(places, "number of places")
    return call(
        function, DOUBLE, f"CAST({expect(value, 'integer', 'float', 'double')} AS DOUBLE)", str(scale)
    )


def _divide(left: Value, right: Value, places: Value) -> Value:
    """Divides whole numbers, since Spark would choose the places of a quotient by the operands' types."""
    digits = constant_integer(places, "number of places") + 1
    left, right = (expect(each, "integer", "decimal") for each in (left, right))
    shift = max(right.type.scale, left.type.scale - digits)
    top, bottom = (
        f"CAST(concat({each}, 'e{power}') AS DECIMAL({MOST_DIGITS}, 0))"
        for each, power in ((left, digits + shift), (right, shift))
    )
    whole = f"CAST(try_divide({top} - try_mod({top}, {bottom}), {bottom}) AS DECIMAL({MOST_DIGITS}, 0))"
    return call("concat", DIGITS, whole, text(f"e-{digits}"))


def _strptime(value: Value, layout: Value) -> Value:
    pattern = ""
    for piece in filter(None, re.split("(%-?.)", constant_text(layout, "format"))):
        if piece.startswith("%") and piece not in READ_BY_MACRO:
            raise Refusal(f"the format code {piece}")
        pattern += READ_BY_MACRO.get(piece) or "'" + piece.replace("'", "''") + "'"
    return call("try_to_timestamp", TIMESTAMP, expect(value, "text"), text(pattern))


def _months_between(rounds: str, end: Value, start: Value) -> Value:
    return call("months_between", DOUBLE, time(end), time(start), rounds)


def _stop_on(value: Value, pattern: Value, reason: Value) -> Value:
    has_match = TEXT_FUNCTIONS["regexp_matches"](value, pattern)
    return stopping_if(has_match.sql, f"{constant_text(reason, 'reason')}.", value)


RULES: dict[str, Rule] = {
    **{name: partial(_of_text, name, TEXT) for name in ("upper", "lower", "initcap", "soundex")},
    **{f"text_to_{to.name.lower()}": partial(_read, to) for to in (DOUBLE, BOOLEAN, DATE, TIMESTAMP)},
    **{f"text_to_{to.name.lower()}": partial(_read_whole, to) for to in (INT, BIGINT)},
    "try_text_to_bigint": partial(_read, BIGINT),
    "digits": lambda value: Value(_printed("text integer decimal double", value).sql, DIGITS),
    "double_to_text": partial(_printed, "double"),
    "time_to_text": partial(_printed, "date timestamp"),
    "double_to_int": partial(_to_whole, INT, 32),
    "double_to_bigint": partial(_to_whole, BIGINT, 64),
    "substring": lambda value, start, count: call(
        "substring", TEXT, expect(value, "text"), expect(start, "integer"), expect(count, "integer")
    ),
    "wrap": _wrap,
    "round": partial(_rounded, "round"),
    "bround": partial(_rounded, "bround"),
    "pow": lambda base, exponent: call("pow", DOUBLE, number(base), number(exponent)),
    "divide": _divide,
    "strftime": strftime,
    "strptime": _strptime,
    "months_between": partial(_months_between, "TRUE"),
    "exact_months_between": partial(_months_between, "FALSE"),
    "whole_months": lambda start, end: call("timestampdiff", BIGINT, "MONTH", time(start), time(end)),
    "to_utc_timestamp": lambda moment, zone: call("to_utc_timestamp", TIMESTAMP, time(moment), zone),
    "format_number": lambda value, places: call("format_number", TEXT, expect(value, "double"), places),
    "stop_on": _stop_on,
    "without_last_break": lambda value: _stop_on(value, text(LAST_BREAK), text("This ends in a line break")),
}
MACROS = {f"spark_{name}": rule for name, rule in RULES.items()}
