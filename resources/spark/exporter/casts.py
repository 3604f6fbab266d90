"""Conversions, written so that Spark rounds, prints and parses as DuckDB does."""

import re
from collections.abc import Sequence

from common.refusal import Refusal

from .sql_types import DIGITS, DOUBLE, NULL, TEXT, Type, common_type
from .values import Value, call, stop, stopping_if, text

CLOCK = r"[ T]([01]?\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d+)?(Z|[+-](0\d|1[0-7])(:?[0-5]\d)?)?)?"
ISO_TIME = rf"^ *\d{{4}}-\d\d?-\d\d?({CLOCK})?$"
OTHER_TIME = r"(?i)^\s*-?(\d+[-/\\ ]\d\d?[-/\\ ]\d\d?(?!\d)|inf|epoch)"
OFFSET = r"(?<=:\d\d|\.\d)(\d*)(Z|[+-][\d:]+)$"
OTHER_NUMBER = r"(?i)^\s*[+-]?(0[xb][\da-f_]+|[\d.]+_[\d_.e+-]+)\s*$"
JAVA_ONLY_NUMBER = r"(?i)[\d.][df]\s*$"
JAVA_TO_C_NOTATION = (("inity", ""), (r"\.0e", "e"), (r"e(?=\d)", "e+"), (r"e-(?=\d$)", "e-0"))


def cast(value: Value, to: Type, *, lenient: bool = False, zoned: bool = False) -> Value:
    """`lenient` is TRY_CAST. `zoned` is TIMESTAMPTZ, which heeds an offset in text."""
    source = value.type
    if source == to:
        return value
    if source == DIGITS and to.kind == "decimal":
        return _plain(value, to, lenient)
    if source == TEXT:
        return _parsed(value, to, lenient, zoned)
    if to == TEXT and source != NULL:
        return _printed(value)
    if source == DOUBLE and to.kind == "integer":
        return _plain(f"rint({value})", to, lenient)
    if source.kind == "decimal" and to.kind == "integer":
        return _plain(f"round({value})" if source.scale else value, to, lenient)
    if source == DOUBLE and to.kind == "decimal":
        return _plain(f"round({value.operand} * 1e{to.scale}) / 1e{to.scale}", to, lenient)
    countable = source.is_number or source.kind == "boolean"
    if (
        (source == NULL and to.kind != "other")
        or (countable and (to.is_number or to.kind == "boolean"))
        or (source.is_time and to.is_time)
        or (source.kind == "float" and to == DOUBLE)
    ):
        return _plain(value, to, lenient)
    raise Refusal(f"a cast from {source.name} to {to.name}")


def as_double(value: Value) -> Value:
    if isinstance(value.constant, int | float):
        sql = value.sql if value.type == DOUBLE else f"{value}e0"
        return Value(sql, DOUBLE, constant=float(value.constant))
    return cast(value, DOUBLE)


def unified(values: Sequence[Value]) -> tuple[list[Value], Type]:
    """The values in the type that DuckDB gives them together. A quoted constant takes that of the others."""
    typed = [each.type for each in values if not isinstance(each.constant, str) and each.type != NULL]
    result = common_type(typed or [each.type for each in values])
    if result.kind in ("row", "elapsed", "interval"):
        raise Refusal(f"a comparison of, or choice between, values of type {result.name}")
    return [each if _widens_alike(each.type, result) else cast(each, result) for each in values], result


def _widens_alike(source: Type, to: Type) -> bool:
    return source == NULL or (source.is_number and to.is_number)


def _plain(value: Value | str, to: Type, lenient: bool) -> Value:
    return Value(f"{'TRY_CAST' if lenient else 'CAST'}({value} AS {to.name})", to)


def _printed(value: Value) -> Value:
    source = value.type
    if source == DOUBLE:
        digits = f"CAST(CAST({value} AS DECIMAL(38, 21)) AS STRING)"
        plain = call("regexp_replace", TEXT, digits, text(r"(\.\d+?)0*$"), text("$1"))
        scientific = call("lower", TEXT, _plain(value, TEXT, False))
        for java, c in JAVA_TO_C_NOTATION:
            scientific = call("regexp_replace", TEXT, scientific, text(java), text(c))
        return call("if", TEXT, f"abs({value}) >= 1e-4 AND abs({value}) < 1e16", plain, scientific)
    if source.kind in ("integer", "boolean") or source.is_time or source.digits > source.scale:
        return _plain(value, TEXT, False)
    raise Refusal(f"a cast from {source.name} to text")


def _parsed(value: Value, to: Type, lenient: bool, zoned: bool) -> Value:
    if to.is_time:
        return _parsed_time(value, to, lenient, zoned)
    if to.kind == "boolean":
        otherwise = "NULL" if lenient else stop("This text is not a boolean.")
        return Value(
            f"CASE WHEN lower({value}) IN ('true', 't', 'yes', 'y', '1') THEN TRUE"
            f" WHEN lower({value}) IN ('false', 'f', 'no', 'n', '0') THEN FALSE"
            f" WHEN {value.operand} IS NOT NULL THEN {otherwise} END",
            to,
        )
    if not to.is_number:
        raise Refusal(f"a cast from text to {to.name}")
    if isinstance(value.constant, str) and re.fullmatch(r"-?[0-9]+", value.constant):
        return _plain(value, to, lenient)
    if to.kind == "integer":
        number = _plain(f"round({_plain(value, Type('decimal', 'DECIMAL(38, 18)'), lenient)})", to, lenient)
    elif to == DOUBLE:
        digits = call("regexp_replace", TEXT, value, text(JAVA_ONLY_NUMBER), text("?"))
        number = _plain(digits, to, lenient)
    else:
        number = _plain(value, to, lenient)
    if not lenient:
        return number
    reason = "Spark cannot read a number with 0x, 0b or _ as Tarn does."
    return stopping_if(f"{value.operand} RLIKE {text(OTHER_NUMBER)}", reason, number)


def _parsed_time(value: Value, to: Type, lenient: bool, zoned: bool) -> Value:
    if isinstance(value.constant, str) and re.fullmatch(r"\d{4}-\d\d-\d\d( [\d:.]{5,})?", value.constant):
        return _plain(value, to, lenient)
    heeds_offset = zoned or to.kind == "date"
    local = value if heeds_offset else call("regexp_replace", TEXT, value, text(OFFSET), text("$1"))
    failure = stop("This job reads only ISO dates and times from text.")
    unread = f"RLIKE {text(OTHER_TIME)}" if lenient else "IS NOT NULL"
    return Value(
        f"CASE WHEN {value.operand} RLIKE {text(ISO_TIME)} THEN {_plain(local, to, lenient)}"
        f" WHEN {value.operand} {unread} THEN {failure} END",
        to,
    )
