"""Spark SQL that stands where a Column does: in expr, selectExpr, filter and a merge's conditions."""

import re

from translator import Refusal, parse

from ..sql_text import Cursor
from ..statements.queries import with_references
from ..symbols import open_sql
from .column import Column, named
from .select import Scope


def sql_expression(written: str) -> Column:
    text = Cursor(open_sql(written)).rest()
    tokens = Cursor(text).tokens
    words = [token.text.upper() for token in tokens]
    if len(tokens) % 2 and set(words[1::2]) <= {"."} and is_reference(words[::2]):
        return named(text)
    names: list[str] = []
    body = Cursor(text)
    head = body.until("AS")
    if body.take("AS"):
        names, text = body.names() if body.sees("(") else [body.next().value], head.rest()
    elif len(tokens) > 1 and (alias := implicit_alias(text)):
        names, text = [alias], text[: tokens[-1].start]

    def render(scope: Scope) -> str:
        sql = scope.rewrite(with_references(f"SELECT {text} AS own")[len("SELECT ") : -len(" AS own")])
        # Brackets would hide a generator or a window function from what is put after it.
        return sql if re.fullmatch(r"\w+\s*\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)\s*", sql) else f"({sql})"

    return Column(render, *(names or cast_name(text)))


def is_reference(words: list[str]) -> bool:
    constants = r"\d.*|TRUE|FALSE|NULL|CURRENT_(DATE|TIMESTAMP|USER)"
    return all(re.fullmatch(r"\w+|`.*`|\*", word) and not re.fullmatch(constants, word) for word in words)


def implicit_alias(text: str) -> str:
    try:
        return str(parse(f"SELECT {text}").expressions[0].alias)
    except Refusal:
        return ""


def cast_name(text: str) -> list[str]:
    match = re.fullmatch(r"(?is)(?:try_)?cast\s*\(\s*`?([A-Za-z_]\w*)`?\s+AS\s+\w+(\([\d\s,]*\))?\s*\)", text)
    return [match[1]] if match else []
