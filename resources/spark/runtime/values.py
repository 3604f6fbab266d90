"""Text to typed values.

The job reads the plain forms. Tarn also reads many that people write, such as `$1,234` and `31-Jan-24`, by
weighing a whole file. The job only recognises those, and stops rather than reject what Tarn would load.
"""

import re
from collections.abc import Iterable

from .specs import SourceSpec
from .sql_text import full_match, quote_value

TIME_TYPES = ("date", "timestamp")
WHOLE_TYPES = ("int", "long")

GAP = r"[\s\p{Zs}]*"
MISSING_MARK = r"-{1,3}|[\u2013\u2014\u2026:?]|\.{1,3}|\*+"
MISSING_WORD = (
    rf"(?i){GAP}(?:#?n/?a|n\.a\.?|<na>|#?null!?|\(null\)|none|nil|nan|nat|\\n|{MISSING_MARK})?{GAP}"
)
PLAIN_NUMBER = r"(?i)\s*(?:[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|inf|infinity)|nan)\s*"
CURRENCY = r"[A-Z]{0,2}\p{Sc}|USD|EUR|GBP|CHF|INR|JPY|CAD|AUD|Rs\.?|kr\.?|z\u0142|K\u010d"
AROUND_NUMBER = rf"(?:[\s\p{{Zs}}()+\u2212\u2013-]|{CURRENCY})*+"
GROUPED_DIGITS = r"(?:[1-9]\d{0,2}(?:,\d\d(?=,))*+(?:[.,\p{Zs}'\u2019]\d{3}(?!\d))+|\d*)(?:[.,]\d*)?"
SCALE = rf"(?:[eE][\u2212+-]?\d+|{GAP}[%KkMB])?"
WRITTEN_NUMBER = rf"(?=.*\d){AROUND_NUMBER}{GROUPED_DIGITS}{SCALE}{AROUND_NUMBER}"
# Postcodes, phone numbers and addresses, which stay text where types are inferred.
CODE = r"(?i) *(?:[^\d.,]*0\d[\d.,]*|\+\d[\d ]{6,}|\d+e\d+|(?:10|172|192)(?:\.[12]\d\d){3}) *"

ISO_DATE = r"\d{4}-\d\d?-\d\d?"
CLOCK = r"\d\d?:\d\d(?::\d\d(?:\.\d+)?)?"
ZONED_TIME = rf"^\s*({ISO_DATE}[T ]{CLOCK}) ?(?:Z|UTC|GMT|([+-])([01]\d):?([0-5]\d)?(?: [A-Z]{{3,5}})?)\s*$"
COMPACT_DATE = r"\s*(?:19|20)\d\d[01]\d[0-3]\d(?:\d{4}|\d{6})?\s*"
DATE_PART = r"(?:\d{4}|\d\d?|(?:jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec)[a-z]*)(?:st|nd|rd|th)?"
WRITTEN_TIME = (
    rf"(?i){GAP}(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,\s]+)?"
    rf"(?:{DATE_PART}(?:[-/.,\s\p{{Zs}}]+{DATE_PART}){{2}}\.?(?:[t_:,\s\p{{Zs}}].*)?"
    r"|(?:19|20)\d{6}[t _-]?\d{4}.*)"
)


def is_filled(text: str) -> str:
    return f"NOT {full_match(text, MISSING_WORD)}"


def without_markers(value: str, spec: SourceSpec) -> str:
    """Null for the source's own markers of a missing value. -200 also stands for -200.0 and -200,0."""
    given = spec.get("missing", [])
    mark = "," if spec.get("decimal") == "comma" else r"\."

    def pattern(marker: str) -> str:
        if re.fullmatch(r"-?[0-9]+", marker):
            return rf"{marker}(?:[.,](?:00?|0{{4,}})|{mark}000)?"
        if re.fullmatch(r"-?[0-9]+[.,][0-9]+", marker):
            return re.sub("[.,]", "[.,]", marker) + "0*"
        return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", marker)

    patterns = [pattern(str(marker).strip()) for marker in (given if isinstance(given, list) else [given])]
    is_marker = full_match(f"string({value})", f"{GAP}(?:{'|'.join(patterns)}){GAP}")
    return f"CASE WHEN NOT {is_marker} THEN {value} END" if patterns else value


def has_same_digits(value: str, text: str) -> str:
    """For a value that is known to be near the number in the text."""
    pattern = quote_value(r"[eE].*|\D")
    digits = (f"btrim(regexp_replace({each}, {pattern}, ''), '0')" for each in (f"string({value})", text))
    return " = ".join(digits)


def plain_text(text: str, kind: str, spec: SourceSpec) -> str:
    """Rewrites the simplest forms that the source's `decimal` and `date_order` settle."""
    if kind in TIME_TYPES and "date_order" in spec:
        pattern = quote_value(r"^(\d\d?)[./](\d\d?)[./](\d{4})(?=$| \d\d?:\d\d(:\d\d)?$)")
        iso = "$3-$2-$1" if spec["date_order"] == "day-first" else "$3-$1-$2"
        return f"regexp_replace({text}, {pattern}, '{iso}')"
    if kind not in (*TIME_TYPES, "string", "boolean") and spec.get("decimal") == "comma":
        # The marks change places, so that 1.234 is no longer a plain number.
        return f"translate({text}, ',.', '.,')"
    return text


def parse_value(text: str, kind: str, zone: str | None = None) -> str:
    """Null unless the text is exactly a plain value of the type. Spark's casts would take 1d, or cut 1.5."""
    if kind == "string":
        return text
    if kind == "boolean":
        return f"try_cast({text} AS BOOLEAN)"
    if kind == "date":
        short = full_match(text, r"\s*-?\d{1,7}(?:\.\d*)?\s*")
        return f"CASE WHEN NOT {short} THEN CAST({parse_time(text)} AS date) END"
    if kind == "timestamp":
        return parse_time(text, zone)
    number = f"CASE WHEN {full_match(text, PLAIN_NUMBER)} THEN try_cast({text} AS DOUBLE) END"
    if kind == "double":
        return number
    if kind in WHOLE_TYPES:
        digits = full_match(text, r"\s*[+-]?\d+(?:\.0*)?\s*")
        whole = f"try_cast({number} AS {kind})"
        return f"""CASE WHEN {digits} THEN try_cast(substring_index({text}, '.', 1) AS {kind})
            WHEN {number} % 1 = 0 AND {has_same_digits(whole, text)} THEN {whole} END"""
    value = f"try_cast({text} AS {kind})"
    is_exact = f"CAST(CAST({value} AS STRING) AS DOUBLE) = {number} AND {has_same_digits(value, text)}"
    return f"CASE WHEN {is_exact} THEN {value} END"


def parse_time(text: str, zone: str | None = None) -> str:
    """`zone` is for times that name none. Spark settles its repeated and skipped hours as Tarn does."""
    local, sign, hours, minutes = (
        f"regexp_extract({text}, {quote_value(ZONED_TIME)}, {group})" for group in (1, 2, 3, 4)
    )
    offset = f"int({sign} || '1') * (int('0' || {hours}) * 60 + int('0' || {minutes}))"
    plain = full_match(text, rf"\s*{ISO_DATE}(?:[T ](?:{CLOCK}|\d\d:\d\d:\d\d(?:\.\d+)?Z))?\s*")
    number = full_match(text, r"\s*-?\d+(?:\.\d*)?(?:[eE]\+?\d+)?\s*")
    time = f"try_cast({text} AS TIMESTAMP)"
    if zone:
        time = f"if(contains({text}, 'Z'), {time}, to_utc_timestamp({time}, {quote_value(zone)}))"
    return f"""CASE WHEN {plain} THEN {time}
        WHEN {full_match(text, COMPACT_DATE)} THEN NULL
        WHEN {number} THEN {time_from_epoch(f"try_cast({text} AS DECIMAL(28, 9))")}
        ELSE timestamp_micros(unix_micros(try_cast({local} AS TIMESTAMP)) - {offset} * 60000000L) END"""


def time_from_epoch(epoch: str) -> str:
    """The unit follows from the size. What looks like a year, day number, month or date gives null."""
    return f"""timestamp_micros(CASE WHEN {epoch} >= 10000 AND {epoch} < 1000000 THEN NULL
        WHEN {epoch} < 31130000 AND {epoch} % 10000 BETWEEN 1900 AND 2099 THEN NULL
        WHEN abs({epoch}) < {10**11} THEN bigint(round({epoch} * 1000000))
        WHEN abs({epoch}) < {10**14} THEN bigint(round({epoch} * 1000))
        WHEN abs({epoch}) < {10**17} THEN bigint(round({epoch}))
        ELSE try_cast({epoch} AS BIGINT) div 1000 END)"""


def is_written_form(text: str, kind: str, spec: SourceSpec) -> str:
    """For text that `parse_value` left null: whether Tarn might load it, or ask about it."""
    if kind in TIME_TYPES:
        no_such_day = f"{full_match(text, ISO_DATE + '(?:[T ].*)?')} AND try_cast({text} AS DATE) IS NULL"
        written = full_match(text, f"{COMPACT_DATE}|{WRITTEN_TIME}")
        return f"({written} AND NOT ({no_such_day}))"
    if kind == "boolean":
        return "false"
    plain = full_match(plain_text(text, kind, spec), PLAIN_NUMBER)
    maybe_thousands = full_match(text, r"\s*[+-]?[1-9]\d{0,2}\.\d{3}\s*") if kind in WHOLE_TYPES else "false"
    return f"({full_match(text, WRITTEN_NUMBER)} AND NOT {plain} OR {maybe_thousands})"


def value_kind(text: str, spec: SourceSpec) -> str:
    """A value's type, 'missing' for a word such as NA, 'wide' for a long beyond doubles, or 'written'."""
    number, time = plain_text(text, "double", spec), plain_text(text, "date", spec)
    whole = full_match(text, r" *-?(?:0|[1-9]\d*) *")
    fits_double = has_same_digits(f"try_cast({number} AS DOUBLE)", number)
    return f"""CASE WHEN {text} IS NULL THEN NULL
        WHEN {whole} THEN CASE WHEN try_cast({text} AS BIGINT) IS NULL THEN 'string'
            WHEN abs(double({text})) >= 9e15 THEN 'wide' ELSE 'long' END
        WHEN {full_match(text, "(?i) *nan *")} THEN 'double'
        WHEN {full_match(text, "(?i) *(?:true|false) *")} THEN 'boolean'
        WHEN {full_match(text, MISSING_WORD)} THEN 'missing'
        WHEN NOT {text} RLIKE '[0-9]' THEN 'string'
        WHEN {full_match(text, WRITTEN_TIME)} THEN CASE
            WHEN {parse_time(time)} IS NULL THEN 'written'
            WHEN contains({text}, ':') THEN 'timestamp' ELSE 'date' END
        WHEN {full_match(text, CODE)} THEN 'string'
        WHEN {full_match(number, PLAIN_NUMBER)} THEN CASE WHEN NOT {number} RLIKE '[.eE]' THEN 'long'
            WHEN {fits_double} THEN 'double' ELSE 'written' END
        WHEN {full_match(text, WRITTEN_NUMBER)} THEN 'written'
        ELSE 'string' END"""


def widest_type(kinds: Iterable[str]) -> str:
    """The narrowest type that holds values of all these kinds, or 'written' where that would decide it."""
    found = set(kinds) - {"missing"}
    if "wide" in found:
        found = found - {"wide"} | {"written" if "double" in found else "long"}
    if "written" in found and "string" not in found:
        return "written"
    if found == {"long", "double"}:
        return "double"
    if found == set(TIME_TYPES):
        return "timestamp"
    return found.pop() if len(found) == 1 else "string"
