"""Spark's date patterns, such as yyyy-MM-dd, for printing and for reading."""

import re
from typing import TypeVar

from common.date_codes import FULL_MONTH, JAVA_BY_STRFTIME, SHORT_MONTH
from common.regex_syntax import exact_pattern

from .refusal import Refusal
from .spark_types import STRING, TIMESTAMP
from .text_printing import concatenated
from .values import Value, once, plain_cast, sql, text

Entry = TypeVar("Entry")

TOKEN = re.compile(r"'(?:[^']|'')*'|([A-Za-z])\1*|.", re.DOTALL)
PRINTED = {
    **{java: code for code, java in JAVA_BY_STRFTIME.items()},
    **{"y": "%Y", "yyy": "%Y", "L": "%-m", "LL": "%m", "D": "%-j", "h": "%-I", "m": "%-M", "s": "%-S"},
    **{"E": "%a", "EE": "%a", "X": "Z", "XX": "Z", "XXX": "Z", "x": "+00", "xx": "+0000", "xxx": "+00:00"},
    **{"Z": "+0000", "ZZ": "+0000", "ZZZ": "+0000", "z": "UTC", "zz": "UTC", "zzz": "UTC", "VV": "UTC"},
}
COMPUTED = {
    **dict.fromkeys("Qq", "quarter(@0)::VARCHAR"),
    **dict.fromkeys(("QQ", "qq"), "'0' || quarter(@0)"),
    **dict.fromkeys(("QQQ", "qqq"), "'Q' || quarter(@0)"),
    **{"S" * n: f"rpad(strftime(@0, '%f'), {n}, '0')" for n in (1, 2, 4, 5, 7, 8, 9)},
}
READ = {
    **{"yyyy": ("%Y", r"\d{4}"), "yy": ("%Y", r"\d\d"), "y": ("%Y", r"\d{1,4}"), "DDD": ("%j", r"\d{3}")},
    **{letter * 2: (f"%{code}", r"\d\d") for letter, code in zip("MdHhms", "mdHIMS", strict=True)},
    **{letter: (f"%{code}", r"\d\d?") for letter, code in zip("MdHhms", "mdHIMS", strict=True)},
    **{"MMM": ("%b", SHORT_MONTH), "MMMM": ("%B", FULL_MONTH), "a": ("%p", "(?i:am|pm)")},
    **{"S" * n: ("%f", rf"\d{{1,{n}}}") for n in range(1, 10)},
    **{"X": ("%z", r"(?:Z|[+-]\d\d(?:\d\d)?)"), "XX": ("%z", r"(?:Z|[+-]\d{4})")},
    **{"XXX": ("%z", r"(?:Z|[+-]\d\d:\d\d)"), "Z": ("%z", r"[+-]\d{4}")},
}


def printed(moment: Value, pattern: str, may_be_far: bool = False) -> Value:
    """Runs of ordinary codes go to one strftime. Java puts a plus before a year past 9999."""
    runs: list[str | tuple[str]] = []
    for token in _tokens(pattern):
        if may_be_far and token == "yyyy":
            runs.append(("if(year(@0) > 9999, '+', '')",))
        if token in COMPUTED:
            runs.append((COMPUTED[token],))
            continue
        code = _known(PRINTED, token, pattern) if _is_field(token) else _literal(token).replace("%", "%%")
        if runs and isinstance(runs[-1], str):
            runs[-1] += code
        else:
            runs.append(code)

    def build(value: Value) -> Value:
        return concatenated(
            *(
                sql("strftime(@0, @1)", STRING, value, text(run))
                if isinstance(run, str)
                else sql(run[0], STRING, value)
                for run in runs
            )
        )

    return once(moment, build) if len(runs) > 1 else build(moment)


def read(value: Value, pattern: str) -> Value:
    """strptime is lax about digits and blanks, so a regular expression first checks the shape."""
    tokens = _tokens(pattern)
    layout, shapes = "", []
    for token in tokens:
        if _is_field(token):
            code, shape = _known(READ, token, pattern)
        else:
            code, shape = _literal(token).replace("%", "%%"), exact_pattern(_literal(token))
        layout += code
        shapes.append(shape)
    letters = [token[0] for token in tokens if _is_field(token)]
    clash = any({*pair} <= {*letters} for pair in ("Hh", "Ha", "DM", "Dd"))
    if clash or len(set(letters)) < len(letters) or ("a" in letters and "h" not in letters):
        raise Refusal(f"the date pattern {pattern}, whose fields overlap")
    checked = sql("regexp_extract(@0, @1)", STRING, value, text(f"^{''.join(shapes)}$"))
    if any(token.startswith("S" * 7) for token in tokens):
        before = text(f"^({''.join(shapes[: [each[0] for each in tokens].index('S')])}\\d{{6}})\\d*")
        checked = sql(r"regexp_replace(@0, @1, '\1')", STRING, checked, before)
    if "yy" in tokens:
        before = text(f"^({''.join(shapes[: tokens.index('yy')])})(\\d)")
        checked = sql(r"regexp_replace(@0, @1, '\120\2')", STRING, checked, before)
    if "X" in letters:
        checked = sql("replace(@0, 'Z', '+00')", STRING, checked)
    if "y" not in letters:
        checked, layout = concatenated(checked, text(" 1970")), f"{layout} %Y"
    if "h" in letters and "a" not in letters:
        checked, layout = concatenated(checked, text(" AM")), f"{layout} %p"
    moment = sql("try_strptime(@0, @1)", TIMESTAMP, checked, text(layout))
    return plain_cast(moment, TIMESTAMP) if "%z" in layout else moment


def _tokens(pattern: str) -> list[str]:
    tokens = [token[0] for token in TOKEN.finditer(pattern)]
    if not tokens or {*"[]{}#'"} & {*tokens}:
        raise Refusal(f"the date pattern '{pattern}'")
    return tokens


def _is_field(token: str) -> bool:
    return token.isascii() and token.isalpha()


def _literal(token: str) -> str:
    return (token[1:-1].replace("''", "'") or "'") if token.startswith("'") else token


def _known(codes: dict[str, Entry], token: str, pattern: str) -> Entry:
    if token not in codes:
        raise Refusal(f"{token} in the date pattern {pattern}")
    return codes[token]
