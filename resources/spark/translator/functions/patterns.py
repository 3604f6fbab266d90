"""LIKE, and the functions that take a regular expression."""

import re
from functools import partial

from ..java_patterns import LAST_LINE_END, LINE_ENDS, Pattern, re2_replacement
from ..refusal import Invalid, Refusal
from ..spark_types import BOOLEAN, INT, STRING, array
from ..values import (
    Binding,
    Value,
    call,
    constant_integer,
    constant_text,
    infix,
    integer,
    sql,
    stop,
    text,
    wide,
)
from .registry import Group

END = f"(?:{LAST_LINE_END})?$"
TEXTS = array(STRING)

group = Group("Patterns")


def like(keyword: str, value: Value, pattern: Value, escape: Value | None = None) -> Value:
    mark = constant_text(escape, "an escape character") if escape else "\\"
    if isinstance(pattern.constant, str):
        escaped = re.findall(f"{re.escape(mark)}(.?)", pattern.constant, re.DOTALL)
        if {*escaped} - {"%", "_", mark}:
            raise Invalid(f"the pattern {pattern.constant}, in which {mark} escapes nothing")
        if not escaped:
            return infix(value, keyword, pattern, BOOLEAN, Binding.COMPARISON)
    return sql(f"@0 {keyword} @1 ESCAPE @2", BOOLEAN, value, pattern, text(mark))


group.rule("like", "string string string?")(partial(like, "LIKE"))
group.rule("ilike", "string string string?")(partial(like, "ILIKE"))


def _pattern(value: Value) -> Pattern:
    return Pattern.read(constant_text(value, "a regular expression"))


def _without_empty_match(pattern: Pattern, written: Value) -> Pattern:
    if pattern.can_match_nothing:
        raise Refusal(f"the regular expression '{written.constant}' here, as it can match an empty text")
    return pattern


def _unless_line_ends(result: Value, value: Value, pattern: Pattern) -> Value:
    """RE2 cannot match before a last line break without taking it, as Java's $ does."""
    if "$" not in pattern.tokens:
        return result
    failure = stop("Write \\z for $ in the regular expression, since this text ends in a line break", value)
    ends = text(f"[{LINE_ENDS}]$")
    return sql(
        "CASE WHEN regexp_matches(@0, @1) THEN @2 ELSE @3 END", result.type, value, ends, failure, result
    )


@group.rule("rlike regexp regexp_like", "string string")
def rlike(value: Value, pattern: Value) -> Value:
    return call("regexp_matches", BOOLEAN, value, text(_pattern(pattern).re2(END)))


@group.rule("regexp_replace", "string string string int?", defaults=["1"])
def regexp_replace(value: Value, written: Value, replacement: Value, start: Value | None = None) -> Value:
    if start and start.constant != 1:
        raise Refusal("regexp_replace from a position")
    pattern = _pattern(written)
    if replacement.constant is None:
        return replacement
    new = re2_replacement(constant_text(replacement, "a replacement"), pattern.groups)
    if pattern.plain_text and "\\" not in new:
        return call("replace", STRING, value, text(pattern.plain_text), text(new))
    if new and pattern.tokens != ["$"]:
        _without_empty_match(pattern, written)
    tokens = pattern.tokens
    # A last $ takes the line break into a group, to put it back. That fails if the break itself matches.
    plain_end = len(tokens) > 1 and not re.match(r"\\[sWDnrvp]|\[|\)", tokens[-2])
    if tokens.count("$") == 1 and tokens[-1] == "$" and plain_end and pattern.groups < 9:
        kept = text(pattern.re2(f"({LAST_LINE_END})?$")), text(f"{new}\\{pattern.groups + 1}")
        return call("regexp_replace", STRING, value, *kept, text("g"))
    result = call("regexp_replace", STRING, value, text(pattern.re2()), text(new), text("g"))
    return _unless_line_ends(result, value, pattern)


def _group(pattern: Pattern, place: Value | None) -> Value:
    number = constant_integer(place, "a group") if place else 1
    if not 0 <= number <= min(pattern.groups, 9):
        raise Refusal(f"group {number} of a regular expression that has {pattern.groups}")
    return integer(number)


@group.rule("regexp_extract", "string string int?", defaults=["1"])
def regexp_extract(value: Value, written: Value, place: Value | None = None) -> Value:
    pattern = _pattern(written)
    number = _group(pattern, place)
    if number.constant and "$" not in pattern.tokens[:-1]:
        return call("regexp_extract", STRING, value, text(pattern.re2(END)), number)
    return _unless_line_ends(
        call("regexp_extract", STRING, value, text(pattern.re2()), number), value, pattern
    )


@group.rule("regexp_substr", "string string")
def regexp_substr(value: Value, written: Value) -> Value:
    return sql("nullif(@0, '')", STRING, regexp_extract(value, written, integer(0)))


@group.rule("regexp_extract_all", "string string int?", defaults=["1"])
def regexp_extract_all(value: Value, written: Value, place: Value | None = None) -> Value:
    pattern = _without_empty_match(_pattern(written), written)
    number = _group(pattern, place)
    found = call("regexp_extract_all", TEXTS, value, text(pattern.re2()), number)
    if number.constant and {"|", "?", "*"} & {*pattern.tokens}:
        found = sql("list_transform(@0, lambda _x: coalesce(_x, ''))", TEXTS, found)
    return _unless_line_ends(found, value, pattern)


@group.rule("regexp_count", "string string")
def regexp_count(value: Value, written: Value) -> Value:
    return wide(call("len", INT, regexp_extract_all(value, written, integer(0))))


@group.rule("split", "string string int?", defaults=["-1"])
def split(value: Value, written: Value, limit: Value | None = None) -> Value:
    pattern = _pattern(written)
    most, mark = constant_integer(limit, "a limit") if limit else -1, pattern.plain_text
    if mark is None:
        if most > 0 or {"^", r"\b", r"\B", r"\A"} & {*pattern.tokens}:
            raise Refusal(f"split on the regular expression {written.constant} with a limit or an anchor")
        parts = call("string_split_regex", TEXTS, value, text(_without_empty_match(pattern, written).re2()))
        return _unless_line_ends(parts, value, pattern)
    parts = call("string_split", TEXTS, value, text(mark))
    if most <= 0:
        return parts
    if not mark:
        raise Refusal("split into characters with a limit")
    rest = f"@0[:{most - 1}] || [array_to_string(@0[{most}:], @1)]"
    return sql(f"CASE WHEN len(@0) > {most} THEN {rest} ELSE @0 END", TEXTS, parts, text(mark))
