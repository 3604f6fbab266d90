"""Spark's date patterns, such as yyyy-MM-dd, and printing by them."""

import re
from collections.abc import Mapping
from typing import TypeVar

from common.date_codes import JAVA_BY_STRFTIME
from common.refusal import Refusal

from .spark_types import STRING
from .text_printing import concatenated
from .values import Value, call, macro, once, sql, text

Entry = TypeVar("Entry")

TOKEN = re.compile(r"'(?:[^']|'')*'|([A-Za-z])\1*|.", re.DOTALL)
PRINTED = {
    **{java: code for code, java in JAVA_BY_STRFTIME.items()},
    **{"L": "%-m", "LL": "%m", "LLL": "%b", "LLLL": "%B", "D": "%-j", "h": "%-I", "m": "%-M", "s": "%-S"},
    **{"E": "%a", "EE": "%a", "X": "Z", "XX": "Z", "XXX": "Z", "x": "+00", "xx": "+0000", "xxx": "+00:00"},
    **{"Z": "+0000", "ZZ": "+0000", "ZZZ": "+0000", "z": "UTC", "zz": "UTC", "zzz": "UTC", "VV": "UTC"},
}
COMPUTED = {
    **dict.fromkeys("Qq", "quarter(@0)::VARCHAR"),
    **dict.fromkeys(("QQ", "qq"), "printf('%02d', quarter(@0))"),
    **dict.fromkeys(("QQQ", "qqq"), "printf('Q%d', quarter(@0))"),
    **dict.fromkeys(("QQQQ", "qqqq"), "printf('%s quarter', ['1st', '2nd', '3rd', '4th'][quarter(@0)])"),
    **{"S" * n: f"rpad(strftime(@0, '%f'), {n}, '0')" for n in (1, 2, 4, 5, 7, 8, 9)},
    **{"y": "year(@0)::VARCHAR", "yyy": "printf('%03d', year(@0))", "DD": "printf('%02d', dayofyear(@0))"},
    **{"K" * n: f"printf('%0{n}d', hour(@0) % 12)" for n in (1, 2)},
    **{"k" * n: f"printf('%0{n}d', (hour(@0) + 23) % 24 + 1)" for n in (1, 2)},
}


def printed(moment: Value, pattern: str) -> Value:
    """Runs of ordinary codes go to one strftime. An optional section is always printed."""
    runs: list[str | tuple[str]] = []
    for token in tokens_of(pattern):
        if token in COMPUTED:
            runs.append((COMPUTED[token],))
        elif token not in ("[", "]"):
            code = known(PRINTED, token, pattern) if is_field(token) else literal(token).replace("%", "%%")
            if runs and isinstance(runs[-1], str):
                runs[-1] += code
            else:
                runs.append(code)

    def piece(value: Value, run: str | tuple[str]) -> Value:
        if not isinstance(run, str):
            return sql(run[0], STRING, value)
        return (macro if "%Y" in run else call)("strftime", STRING, value, text(run))

    def build(value: Value) -> Value:
        return concatenated(*(piece(value, run) for run in runs))

    return once(moment, build) if len(runs) > 1 else build(moment)


def tokens_of(pattern: str) -> list[str]:
    tokens = [token[0] for token in TOKEN.finditer(pattern)]
    if {*tokens} <= {*"[]"} or {*"{}#'"} & {*tokens}:
        raise Refusal(f"the date pattern '{pattern}'")
    return tokens


def is_field(token: str) -> bool:
    return token.isascii() and token.isalpha()


def literal(token: str) -> str:
    return (token[1:-1].replace("''", "'") or "'") if token.startswith("'") else token


def known(codes: Mapping[str, Entry], token: str, pattern: str) -> Entry:
    if token not in codes:
        raise Refusal(f"{token} in the date pattern {pattern}")
    return codes[token]
