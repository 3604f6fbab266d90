"""strftime and strptime."""

import re
from itertools import groupby

from common.date_codes import FULL_MONTH, JAVA_BY_STRFTIME, MONTHS, SHORT_MONTH
from common.refusal import Refusal
from common.regex_syntax import exact_pattern

from .casts import cast
from .rules import expect, time
from .sql_types import TEXT, TIMESTAMP
from .values import Value, call, constant_text, stop, text

TOKEN = re.compile(r"%-?.|\s+|.", re.DOTALL)
PARSED = {
    **dict.fromkeys("ymdHIMS", r"\d{1,2}+"),
    "Y": r"\d{1,4}+",
    "f": r"\d{1,6}+",
    "g": r"\d{1,3}+",
    "p": "(?i:am|pm)",
    "b": SHORT_MONTH,
    "B": FULL_MONTH,
    "z": r"[+-]\d\d(?::?\d\d)?",
}


def strftime(value: Value, layout: Value) -> Value:
    moment = cast(time(value), TIMESTAMP)
    pieces: list[Value] = []
    for is_code, tokens in groupby(TOKEN.findall(constant_text(layout, "format")), _is_code):
        if is_code:
            pieces += [
                call("date_format", TEXT, moment, text(_known(JAVA_BY_STRFTIME, code))) for code in tokens
            ]
        else:
            pieces.append(text("".join(token.replace("%%", "%") for token in tokens)))
    return call("concat", TEXT, *pieces)


def try_strptime(value: Value, layout: Value) -> Value:
    """Rewrites the text in ISO order. Spark's own parser is stricter about digits, and can fail on a try."""
    codes: list[str] = []
    pattern = r"^\s*"
    for token in TOKEN.findall(constant_text(layout, "format")):
        if _is_code(token):
            codes.append(token[-1])
            pattern += f"({_known(PARSED, token[-1])})"
        else:
            pattern += r"\s+" if token.isspace() else exact_pattern(token[-1])
    whole = text(pattern + r"\s*\z")
    if len(set(codes)) < len(codes) or ("I" in codes) != ("p" in codes):
        raise Refusal(f"the format {layout}")
    found = {code: f"regexp_extract({value}, {whole}, {place})" for place, code in enumerate(codes, 1)}
    iso = f"TRY_CAST(concat({', '.join(_iso_pieces(found))}) AS TIMESTAMP)"
    return Value(f"CASE WHEN {expect(value, 'text').operand} RLIKE {whole} THEN {iso} END", TIMESTAMP)


def strptime(value: Value, layout: Value) -> Value:
    failure = stop(f"A text does not have the format {layout.constant}.")
    unread = f"if({value.operand} IS NULL, NULL, {failure})"
    return call("coalesce", TIMESTAMP, try_strptime(value, layout), unread)


def _iso_pieces(found: dict[str, str]) -> list[str]:
    year, month, hour = "'1900'", found.get("m", "'1'"), found.get("H", "'0'")
    if "Y" in found:
        year = f"lpad({found['Y']}, 4, '0')"
    if "y" in found:
        year = f"string((int({found['y']}) + 31) % 100 + 1969)"
    if name := found.get("b") or found.get("B"):
        months = text(",".join(each[:3] for each in MONTHS.split()))
        month = f"string(find_in_set(lower(left({name}, 3)), {months}))"
    if "I" in found:
        shift = f"if(lower({found['p']}) = 'pm', 12, 0)"
        hour = f"if(int({found['I']}) BETWEEN 1 AND 12, string(int({found['I']}) % 12 + {shift}), NULL)"
    day, minute, second = found.get("d", "'1'"), found.get("M", "'0'"), found.get("S", "'0'")
    pieces = [year, "'-'", month, "'-'", day, "' '", hour, "':'", minute, "':'", second]
    if fraction := found.get("f") or found.get("g"):
        pieces += ["'.'", fraction]
    return [*pieces, found["z"]] if "z" in found else pieces


def _is_code(token: str) -> bool:
    return token.startswith("%") and token != "%%"


def _known(codes: dict[str, str], code: str) -> str:
    if code not in codes:
        raise Refusal(f"the format code %{code.lstrip('%')}")
    return codes[code]
