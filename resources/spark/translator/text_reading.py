"""Casts from text. DuckDB's own accept more than Spark's, so a pattern first picks out what Spark reads."""

import re
from contextlib import suppress
from datetime import date, datetime

from common.digits import MOST_DIGITS

from .spark_types import BOOLEAN, DATE, STRING, TIMESTAMP, Type, decimal
from .values import Value, double, integer, null, once, sql, stop, text, try_cast

BLANK = r"[\0- ]*"
DAY = r"\d{4,6}-\d\d?-\d\d?"
TIME = r"([01]?\d|2[0-3]):[0-5]?\d"
SECOND = r":[0-5]?\d(\.\d*)?"
ZONE = r"(Z| ?[+-]\d\d(:?\d\d)?| [A-Z][A-Za-z/_]+)"
# A double prints with an exponent from 1e16 up, and DuckDB lets that overflow a decimal by a few digits.
SAFE_WHOLE_DIGITS = 12


def from_text(value: Value, type: Type, strict: bool) -> Value | None:
    """`strict` is for try_cast, which reads no fraction into an integer."""
    if isinstance(value.constant, str) and (folded := _constant(value.constant, type)):
        return folded
    if type.is_integer:
        if strict:
            return try_cast(_picked(value, r"([+-]?\d+)"), type)
        digits = _picked(value, r"([+-]?\d*\.?\d*)")
        return try_cast(sql(r"regexp_replace(@0, '\.\d*', '.0')", STRING, digits), type)
    if type.is_floating:
        number = r"([+-]?[\d.]+(?:[eE][+-]?\d+)?|(?i:[+-]?inf(?:inity)?|nan))[dDfF]?"
        return try_cast(_picked(value, number), type)
    if type.kind == "decimal":
        return decimal_of_digits(_picked(value, r"([+-]?[\d.]+(?:[eE][+-]?\d+)?)"), type)
    if type == BOOLEAN:
        word = sql("lower(@0)", STRING, _picked(value, r"(\w+)"))
        return try_cast(word, BOOLEAN)
    if type == DATE:
        return _date(value)
    if type == TIMESTAMP:
        return once(value, _timestamp)
    return sql("encode(@0)", type, value) if type.kind == "binary" else None


def _picked(value: Value, pattern: str) -> Value:
    return sql("regexp_extract(@0, @1, 1)", STRING, value, text(f"^{BLANK}{pattern}{BLANK}$"))


def decimal_of_digits(digits: Value, type: Type) -> Value:
    """Before it applies an exponent, DuckDB cuts the digits to the type's width, so those go by the widest.

    That is too slow for every row. It also lets through a number that is a little too large.
    """
    size = "abs(TRY_CAST(@0 AS DOUBLE))"
    direct, widest = (f"TRY_CAST(@0 AS {each.duckdb})" for each in (type, decimal(MOST_DIGITS, type.scale)))
    rest = (
        f"ELSE TRY_CAST({widest} AS {type.duckdb})"
        if type.precision < MOST_DIGITS
        else f"WHEN {size} < {_too_large(type)} THEN {direct}"
    )
    cases = f"WHEN @0 NOT ILIKE '%e%' THEN {direct} WHEN {size} < {_negligible(type)} THEN 0::{type.duckdb}"
    return sql(f"CASE {cases} {rest} END", type, digits)


def printed_digits(type: Type, may_overflow: bool = False) -> str:
    """The template for a double as a decimal. Spark rounds the digits that it prints: 1.005 gives 1.01."""
    number = f"if(abs(@0) < {_negligible(type)}, 0, @0)"
    if type.precision - type.scale > SAFE_WHOLE_DIGITS and not may_overflow:
        number = f"if(abs(@0) < {_too_large(type)}, {number}, NULL)"
    return f"TRY_CAST({number}::VARCHAR AS {type.duckdb})"


def _too_large(type: Type) -> str:
    return f"1e{type.precision - type.scale}"


def _negligible(type: Type) -> str:
    """Below this, DuckDB rounds by the first digit of a number with an exponent: '6e-10' becomes 0.01."""
    return f"1e-{type.scale + 1}"


def _date(value: Value) -> Value:
    """A month or day that is left out is the first, and whatever follows the day is passed over."""
    forms = rf"(?s)^{BLANK}\+?(?:(-?{DAY})(?:[ T].*)?|(-?\d{{4,7}}(?:-\d\d?)?)){BLANK}$|.*"
    padded = sql(r"regexp_replace(@0, @1, '\1\2-1-1')", STRING, value, text(forms))
    return try_cast(sql(r"regexp_extract(@0, '^-?\d+-\d+-\d+')", STRING, padded), DATE)


def _timestamp(value: Value) -> Value:
    def matches(pattern: str) -> Value:
        return sql("regexp_full_match(@0, @1)", BOOLEAN, value, text(rf"\s*{pattern}\s*"))

    # A time alone is on today's date in Spark. The other forms are rare, and DuckDB reads them otherwise.
    odd_zone = rf"{DAY}[ T]{TIME}{SECOND} ?(Z|UT|GMT|[+-]\d).*"
    unread = rf"(T\d.*|{TIME}({SECOND})?|[+-]?\d{{4,6}}(-\d\d?)?|[+-]{DAY}.*|{odd_zone})"
    return sql(
        "CASE WHEN @1 THEN TRY_CAST(regexp_replace(@0, '^\\s*\\+|\\s+$', '', 'g') AS TIMESTAMP)"
        " WHEN @2 THEN TRY_CAST(regexp_replace(@0, ' ([+-])|\\s+$', '\\1', 'g') AS TIMESTAMPTZ)::TIMESTAMP"
        " WHEN @3 THEN try_strptime(replace(@0, 'T', ' '), ['%Y', '%Y-%m', '%Y-%m-%d %H'])"
        " WHEN @4 THEN @5 END",
        TIMESTAMP,
        value,
        matches(rf"\+?{DAY}([ T]{TIME}({SECOND})?)?"),
        matches(f"{DAY}[ T]{TIME}{SECOND}{ZONE}"),
        matches(r"\d{4}(-\d\d?(-\d\d?[ T]\d\d?)?)?"),
        matches(unread),
        stop("Give a format to read this timestamp", value),
    )


def _constant(content: str, type: Type) -> Value | None:
    """The usual ways to write a constant. Others are read when the query runs, as a column is."""
    if not content and type.kind != "binary":
        return null(type)
    if type.is_integer and re.fullmatch(r"-?[0-9]+", content):
        return (
            integer(int(content), type) if -type.largest - 1 <= int(content) <= type.largest else null(type)
        )
    if type.kind == "double" and re.fullmatch(r"-?[0-9]+(\.[0-9]+)?|NaN|-?Infinity", content):
        return double(float(content))
    if type.kind == "decimal" and re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", content):
        return try_cast(text(content), type)
    if type == BOOLEAN and content.lower() in ("true", "false"):
        return Value(content.lower(), BOOLEAN, constant=content.lower() == "true")
    if type.is_time and re.fullmatch(r"\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:\d\d(\.\d{1,6})?)?)?", content):
        with suppress(ValueError):
            moment: date = datetime.fromisoformat(content)
            moment = date.fromisoformat(content[:10]) if type == DATE else moment
            return Value(f"{type.duckdb} '{moment}'", type, constant=moment)
    return None
