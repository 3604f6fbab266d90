"""Reading a text by one of Spark's date patterns. Java ignores case there, so all is done in capitals."""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from common.date_codes import FULL_MONTH, READ_BY_MACRO, SHORT_MONTH
from common.refusal import Refusal
from common.regex_syntax import exact_pattern

from .date_patterns import is_field, known, literal, tokens_of
from .spark_types import BOOLEAN, STRING, TIMESTAMP
from .values import Value, call, joined, macro, null, once, sql, stop, text

MOST_VARIANTS = 16
MOST_GROUPS = 9
HOURS, MINUTES = r"[+-](?:0\d|1[0-7])", r"[0-5]\d"


class Reading(NamedTuple):
    code: str
    """For strptime."""
    shape: str
    """With one group, for what strptime is to read."""


READINGS = {
    "yyyy": Reading("%Y", r"(\d{4})"),
    "yyy": Reading("%Y", r"(\d{3,4})"),
    "yy": Reading("%Y", r"(\d\d)"),
    "y": Reading("%Y", r"(\d{1,4})"),
    "MMM": Reading("%b", f"({SHORT_MONTH})"),
    "MMMM": Reading("%B", f"({FULL_MONTH})"),
    "a": Reading("%p", "([AP]M)"),
    **{a * 2: Reading(f"%{code}", r"(\d\d)") for a, code in zip("MdHhms", "mdHIMS", strict=True)},
    **{a: Reading(f"%{code}", r"0*(\d\d?)") for a, code in zip("MdHhms", "mdHIMS", strict=True)},
    **{"D" * n: Reading("%j", rf"(\d{{{n},3}})") for n in (1, 2, 3)},
    **{"S" * n: Reading("%f", rf"(\d{{1,{n}}})") for n in range(1, 7)},
    **{"S" * n: Reading("%f", rf"(\d{{1,6}})\d{{0,{n - 6}}}") for n in range(7, 10)},
    "X": Reading("%z", f"(Z|{HOURS}(?:{MINUTES})?)"),
    "XX": Reading("%z", f"(Z|{HOURS}{MINUTES})"),
    "XXX": Reading("%z", f"(Z|{HOURS}:{MINUTES})"),
    "x": Reading("%z", f"({HOURS}(?:{MINUTES})?)"),
    "xxx": Reading("%z", f"({HOURS}:{MINUTES})"),
    **dict.fromkeys(("xx", "Z", "ZZ", "ZZZ"), Reading("%z", f"({HOURS}{MINUTES})")),
}
ZONE_NAMES = ("z", "zz", "zzz")
FIXED_WIDTH = ("yy", "MM", "dd", "HH", "hh", "mm", "ss", "DDD")
CODE_BY_JAVA = {java: code for code, java in READ_BY_MACRO.items()}


def read(value: Value, pattern: str) -> Value:
    variants = _variants(tokens_of(pattern))
    if len(variants) > MOST_VARIANTS:
        raise Refusal(f"the date pattern {pattern}, which has so many optional sections")
    if len(variants) == 1:
        return _read(value, variants[0], pattern)
    return once(value, lambda each: call("coalesce", TIMESTAMP, *(_read(each, v, pattern) for v in variants)))


def _variants(tokens: Sequence[str]) -> list[list[str]]:
    """The pattern with and without each optional section, the fullest first."""
    if "[" not in tokens:
        return [list(tokens)]
    start = end = tokens.index("[")
    while end < len(tokens) and tokens[: end + 1].count("[") > tokens[: end + 1].count("]"):
        end += 1
    before, inside, after = tokens[:start], tokens[start + 1 : end], tokens[end + 1 :]
    return _variants([*before, *inside, *after]) + _variants([*before, *after])


def _read(value: Value, tokens: Sequence[str], pattern: str) -> Value:
    if len(tokens) > 2 and tokens[-2] == " " and tokens[-1] in ZONE_NAMES:
        return once(value, lambda each: _in_utc(each, tokens[:-2], pattern))
    fields = [token for token in tokens if is_field(token)]
    letters = [token[0] for token in fields]
    readings = [known(READINGS, token, pattern) for token in fields]
    overlap = {"H", "h"} <= {*letters} or len(set(letters)) < len(letters)
    if overlap or ("a" in letters and not {"H", "h"} & {*letters}):
        raise Refusal(f"the date pattern {pattern}, whose fields overlap")
    if not fields or len(fields) > MOST_GROUPS or "]" in tokens:
        raise Refusal(f"the date pattern {pattern}")
    runs = [list(run) for is_digits, run in groupby(tokens, _is_digits) if is_digits]
    if any(sum(token not in FIXED_WIDTH for token in run) > 1 for run in runs):
        # The first field of open width takes all the digits, so Spark reads no text at all.
        return sql("@0::TIMESTAMP", TIMESTAMP, null())
    is_usual = (
        {*fields} <= {*CODE_BY_JAVA}
        and "y" in letters
        and ("h" in letters) == ("a" in letters)
        and not {"yy", "XXX"} <= {*fields}
        and not any(len(token) == 1 for run in runs for token in run[:-1])
        and not any(re.search("[%Zz]" if "XXX" in fields else "%", token) for token in tokens)
    )
    if is_usual:
        layout = "".join(CODE_BY_JAVA[each] if is_field(each) else literal(each).upper() for each in tokens)
        return macro("strptime", TIMESTAMP, value, text(layout))
    shape = "".join(READINGS[t].shape if is_field(t) else exact_pattern(literal(t).upper()) for t in tokens)
    return _by_groups(sql("upper(@0)", STRING, value), shape, dict(zip(fields, readings, strict=True)))


def _in_utc(value: Value, tokens: Sequence[str], pattern: str) -> Value:
    """For a pattern that ends in a zone's name. What Java makes of other names depends on its version."""
    before = _read(sql("regexp_extract(@0, '^(.*) [^ ]+$', 1)", STRING, value), tokens, pattern)
    failure = stop("Tarn reads only UTC and GMT by the z of a date pattern", value)
    template = "CASE WHEN regexp_matches(@0, ' (UTC|GMT|Z)$') THEN @1 WHEN @1 IS NOT NULL THEN @2 END"
    return sql(template, TIMESTAMP, value, before, failure)


def _is_digits(token: str) -> bool:
    return token in READINGS and READINGS[token].shape.removeprefix("0*").startswith(r"(\d")


def _by_groups(value: Value, shape: str, readings: dict[str, Reading]) -> Value:
    """Takes the fields out for strptime. Those that others imply are compared with the result."""
    letters = {token[0] for token in readings}
    implied = {*("Md" if "D" in letters else ""), *("a" if "H" in letters else "")}
    groups = {token: place for place, token in enumerate(readings, 1)}
    parts = [
        (("20" if token == "yy" else "") + f"\\{groups[token]}", reading.code)
        for token, reading in readings.items()
        if token[0] not in implied
    ]
    parts += [("1970", "%Y")] * ("y" not in letters) + [("AM", "%p")] * (
        "h" in letters and "a" not in letters
    )
    rewritten, layout = (" ".join(each) for each in zip(*parts, strict=True))
    fields = sql("regexp_replace(@0, @1, @2)", STRING, value, text(f"(?s)^{shape}$|.*"), text(rewritten))
    if "X" in letters:
        fields = sql("replace(@0, 'Z', '+00')", STRING, fields)
    moment = sql("try_strptime(@0, @1)" + "::TIMESTAMP" * ("%z" in layout), TIMESTAMP, fields, text(layout))
    # strptime takes the 366th day of a common year for the first of the next.
    compared = [token for token in readings if token[0] in {*implied, "D"}]
    if not compared:
        return moment
    if "%z" in layout:
        raise Refusal("a date pattern with a zone and fields that overlap")

    def agrees(result: Value, token: str) -> Value:
        template = (
            f"ltrim(upper(strftime(@0, @1)), '0') = ltrim(regexp_extract(@2, @3, {groups[token]}), '0')"
        )
        return sql(template, BOOLEAN, result, text(readings[token].code), value, text(f"^{shape}$"))

    def checked(result: Value) -> Value:
        test = joined("AND", [agrees(result, token) for token in compared])
        return sql("CASE WHEN @0 THEN @1 END", TIMESTAMP, test, result)

    return once(moment, checked)
