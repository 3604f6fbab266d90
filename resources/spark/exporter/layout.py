"""Line breaks in generated SQL. No quoted text or name holds one, so lines can be indented freely."""

from collections.abc import Iterable
from textwrap import indent

from .values import Value, identifier

SHORT_LINE = 90


def clause(keyword: str, items: Iterable[object]) -> str:
    texts = list(map(str, items))
    line = f"{keyword} {', '.join(texts)}"
    return line if len(line) <= SHORT_LINE else f"{keyword}\n" + indent(",\n".join(texts), "  ")


def named(value: Value, name: str) -> str:
    return value.sql if value.sql == identifier(name) else f"{value} AS {identifier(name)}"
