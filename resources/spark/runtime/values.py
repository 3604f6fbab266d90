"""Text to typed values.

The job reads the plain forms. Tarn also reads many that people write, such as `$1,234` and `31-Jan-24`, by
weighing a whole file. The job only recognises those, and stops rather than reject what Tarn would load.
"""

from collections.abc import Iterable

from .specs import SourceSpec
from .sql_text import full_match, quote_value

TIME_TYPES = ("date", "timestamp")
WHOLE_TYPES = ("int", "long")

GAP = r"[\s\p{Zs}]*"
MISSING_WORD = (
    rf"(?i){GAP}(?:#?n/?a|n\.a\.?|<na>|#?null!?|\(null\)|none|nil|nan|nat|\\n|--?|[\u2013\u2014])?{GAP}"
)
PLAIN_NUMBER = r"(?i)\s*(?:[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|inf|infinity)|nan)\s*"
CURRENCY = r"[A-Z]{0,2}\p{Sc}|USD|EUR|GBP|CHF|INR|JPY|CAD|AUD|Rs\.?|kr\.?|z\u0142|K\u010d"
AROUND_NUMBER = rf"(?:[\s\p{{Zs}}()+\u2212\u2013-]|{CURRENCY})*+"
GROUPED_DIGITS = r"(?:[1-9]\d{0,2}(?:,\d\d(?=,))*+(?:[.,\p{Zs}'\u2019]\d{3}(?!\d))+|\d*)(?:[.,]\d*)?"
WRITTEN_NUMBER = rf"(?=.*\d){AROUND_NUMBER}{GROUPED_DIGITS}(?:[eE][\u2212+-]?\d+)?{AROUND_NUMBER}"
# Postcodes, phone numbers and addresses, which stay text where types are inferred.
CODE = r"(?i) *(?:[^\d.,]*0\d[\d.,]*|\+\d[\d ]{6,}|\d+e\d{3,}|(?:10|172|192)(?:\.[12]\d\d){3}) *"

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


def parse_value(text: str, kind: str) -> str:
    """Null unless the text is exactly a plain value of the type. Spark's casts would take 1d, or cut 1.5."""
    if kind == "string":
        return text
    if kind == "boolean":
        return f"try_cast({text} AS BOOLEAN)"
    if kind in TIME_TYPES:
        return f"CAST({parse_time(text)} AS {kind})"
    number = f"CASE WHEN {full_match(text, PLAIN_NUMBER)} THEN try_cast({text} AS DOUBLE) END"
    if kind == "double":
        return number
    if kind in WHOLE_TYPES:
        digits = full_match(text, r"\s*[+-]?\d+(?:\.0*)?\s*")
        return f"""CASE WHEN {digits} THEN try_cast(substring_index({text}, '.', 1) AS {kind})
            WHEN abs({number}) < 9e15 AND {number} % 1 = 0 THEN try_cast({number} AS {kind}) END"""
    value = f"try_cast({text} AS {kind})"
    return f"CASE WHEN CAST(CAST({value} AS STRING) AS DOUBLE) = {number} THEN {value} END"


def parse_time(text: str) -> str:
    local, sign, hours, minutes = (
        f"regexp_extract({text}, {quote_value(ZONED_TIME)}, {group})" for group in (1, 2, 3, 4)
    )
    offset = f"int({sign} || '1') * (int('0' || {hours}) * 60 + int('0' || {minutes}))"
    plain = full_match(text, rf"\s*{ISO_DATE}(?:[T ](?:{CLOCK}|\d\d:\d\d:\d\d(?:\.\d+)?Z))?\s*")
    number = full_match(text, r"\s*-?\d+(?:\.\d*)?(?:[eE]\+?\d+)?\s*")
    return f"""CASE WHEN {plain} THEN try_cast({text} AS TIMESTAMP)
        WHEN {full_match(text, COMPACT_DATE)} THEN NULL
        WHEN {number} THEN {time_from_epoch(f"try_cast({text} AS DECIMAL(28, 9))")}
        ELSE timestamp_micros(unix_micros(try_cast({local} AS TIMESTAMP)) - {offset} * 60000000L) END"""


def time_from_epoch(epoch: str) -> str:
    """The unit follows from the size. Five digits are more often a spreadsheet's day number than a time."""
    return f"""timestamp_micros(CASE WHEN {epoch} >= 10000 AND {epoch} < 100000 THEN NULL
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
    """The narrowest type of one value, 'missing' for a word such as NA, or 'written'."""
    number, time = plain_text(text, "double", spec), plain_text(text, "date", spec)
    whole = full_match(text, r" *-?(?:0|[1-9]\d*) *")
    return f"""CASE WHEN {text} IS NULL OR trim({text}) = '' THEN NULL
        WHEN {whole} THEN if(try_cast({text} AS BIGINT) IS NULL, 'string', 'long')
        WHEN {full_match(text, "(?i) *nan *")} THEN 'double'
        WHEN {full_match(text, "(?i) *(?:true|false) *")} THEN 'boolean'
        WHEN {full_match(text, MISSING_WORD)} THEN 'missing'
        WHEN NOT {text} RLIKE '[0-9]' THEN 'string'
        WHEN {full_match(text, WRITTEN_TIME)} THEN CASE
            WHEN {parse_time(time)} IS NULL THEN 'written'
            WHEN contains({text}, ':') THEN 'timestamp' ELSE 'date' END
        WHEN {full_match(text, CODE)} THEN 'string'
        WHEN {full_match(number, PLAIN_NUMBER)} THEN if({number} RLIKE '[.eE]', 'double', 'long')
        WHEN {full_match(text, WRITTEN_NUMBER)} THEN 'written'
        ELSE 'string' END"""


def widest_type(kinds: Iterable[str]) -> str:
    """The narrowest type that holds values of all these kinds, or 'written' where that would decide it."""
    found = set(kinds) - {"missing"}
    if "written" in found and "string" not in found:
        return "written"
    if found == {"long", "double"}:
        return "double"
    if found == set(TIME_TYPES):
        return "timestamp"
    return found.pop() if len(found) == 1 else "string"
