"""The tables that a statement might have written, had it not stopped halfway."""

import ast
import re
from collections.abc import Iterator, Mapping
from typing import Any

from ..catalog import catalog, path_name
from ..report import FAILURES
from ..sql_text import WRITING_SQL, name_parts
from ..tables import Name
from .syntax import called_name

BY_NAME = frozenset(["saveAsTable", "insertInto", "writeTo", "toTable", "forName"])
BY_PATH = frozenset(["save", "forPath"])
CHANGES_ROWS = frozenset(["merge", "insertInto", "update", "delete", "foreachBatch"])

# The syntax of the notebooks' own functions, by name.
definitions: dict[str, ast.AST] = {}


def reachable(statement: ast.AST) -> list[ast.AST]:
    """The statement's nodes, and those of the functions that it names."""
    nodes, seen = list(ast.walk(statement)), set()
    for node in nodes:
        name = getattr(node, "id", None) or getattr(node, "attr", None)
        if name in definitions and name not in seen:
            seen.add(name)
            nodes += ast.walk(definitions[name])
    return nodes


def strings_in(value: Any, depth: int = 4) -> Iterator[str]:
    if isinstance(value, str):
        yield "".join([value, ""])
    elif depth and type(value) in (list, tuple, set, dict):
        for item in value.items() if isinstance(value, dict) else value:
            yield from strings_in(item, depth - 1)


class UnseenWrites:
    def __init__(self, statement: ast.AST, variables: Mapping[str, Any]) -> None:
        self.nodes, self.variables = reachable(statement), variables
        values = [each.value for each in self.nodes if isinstance(each, ast.Constant)]
        values += [variables.get(each.id) for each in self.nodes if isinstance(each, ast.Name)]
        self.strings = list(strings_in(values))
        self.calls = [each for each in self.nodes if isinstance(each, ast.Call)]

    def are_possible(self) -> bool:
        attributes = {each.attr for each in self.nodes if isinstance(each, ast.Attribute)}
        runs_sql = "sql" in attributes and any(map(WRITING_SQL.search, self.strings))
        return runs_sql or bool(attributes & {"write", "writeStream", "execute", "run", *BY_NAME, *BY_PATH})

    def value(self, node: ast.expr) -> str | None:
        if any(isinstance(each, ast.Call) for each in ast.walk(node)):
            return None
        try:
            value = eval(compile(ast.Expression(node), "cell", "eval"), dict(self.variables))
        except (*FAILURES, Exception):
            return None
        return value if isinstance(value, str) else None

    def names(self) -> Iterator[Name]:
        """Where a target cannot be worked out, any table that the statement mentions may be the one."""
        is_vague = False
        for call in self.calls:
            method = called_name(call)
            if method not in (*BY_NAME, *BY_PATH, "sql") or not call.args:
                continue
            text = self.value(call.args[0])
            if text is None:
                is_vague = True
            elif method in BY_PATH:
                yield path_name(text)
            else:
                targets = filter(None, WRITING_SQL.findall(text)) if method == "sql" else [text]
                yield from (catalog.name(name_parts(target)) for target in targets if "\ue000" not in target)
        if is_vague and self.may_change_rows():
            words = {word.lower() for text in self.strings for word in re.findall(r"\w+", text)}
            yield from (table.names[0] for table in list(catalog.tables) if table.name.lower() in words)

    def may_change_rows(self) -> bool:
        changing = re.compile(
            r"(?i)^append$|\b(INSERT|MERGE\s+INTO|COPY\s+INTO|DELETE\s+FROM|UPDATE\s+\S*\s*SET)\b"
        )
        return any(called_name(call) in CHANGES_ROWS for call in self.calls) or any(
            map(changing.search, self.strings)
        )
