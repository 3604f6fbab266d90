"""The functions that print and read dates."""

from common.refusal import Refusal

from .. import date_patterns, date_reading
from ..casts import cast
from ..coercion import implicit
from ..spark_types import (
    BIGINT,
    DATE,
    STRING,
    TIMESTAMP,
    TIMESTAMP_NTZ,
)
from ..values import (
    Value,
    constant_text,
    sql,
    text,
    widened,
)
from .dates import NOW, group
from .registry import coerced

USUAL_PATTERN = "yyyy-MM-dd HH:mm:ss"


@group.rule("date_format", "any string")
def date_format(moment: Value, pattern: Value) -> Value:
    moment = widened(moment) if moment.type == DATE else coerced(moment, "timestamp", "date_format")
    return date_patterns.printed(moment, constant_text(pattern, "a date pattern"))


@group.rule("to_char to_varchar", "any string")
def to_char(value: Value, pattern: Value) -> Value:
    if not value.type.is_time:
        raise Refusal(f"to_char of {value.type}", "Use format_number.")
    return date_format(value, pattern)


@group.rule("from_unixtime", "bigint string?", defaults=[USUAL_PATTERN])
def from_unixtime(seconds: Value, pattern: Value | None = None) -> Value:
    written = constant_text(pattern, "a date pattern") if pattern else USUAL_PATTERN
    return date_patterns.printed(cast(seconds, TIMESTAMP), written)


@group.rule("to_timestamp try_to_timestamp to_timestamp_ltz", "any string?")
def to_timestamp(value: Value, pattern: Value | None = None) -> Value:
    if not pattern or value.type.is_time:
        return cast(value, TIMESTAMP)
    written = widened(implicit(value, STRING, "a timestamp to read"))
    return date_reading.read(written, constant_text(pattern, "a date pattern"))


@group.rule("to_timestamp_ntz", "any string?")
def to_timestamp_ntz(value: Value, pattern: Value | None = None) -> Value:
    if pattern and {*"XxZ"} & {token[0] for token in date_patterns.tokens_of(str(pattern.constant))}:
        raise Refusal("to_timestamp_ntz with a zone in its pattern")
    return cast(to_timestamp(value, pattern) if pattern else value, TIMESTAMP_NTZ)


@group.rule("to_date try_to_date", "any string?")
def to_date(value: Value, pattern: Value | None = None) -> Value:
    if pattern and not value.type.is_time:
        return cast(to_timestamp(value, pattern), DATE)
    return cast(value if value.type.is_time else implicit(value, STRING, "a date to read"), DATE)


@group.rule(
    "unix_timestamp to_unix_timestamp", "any? string?", defaults=["current_timestamp()", USUAL_PATTERN]
)
def unix_timestamp(value: Value = NOW, pattern: Value | None = None) -> Value:
    return sql("epoch_us(@0) // 1000000", BIGINT, to_timestamp(value, pattern or text(USUAL_PATTERN)))
