"""CREATE FUNCTION. A function in SQL is written out wherever it is called."""

from dataclasses import dataclass

from sqlglot import exp

from translator import SparkAsWritten, parse

from ..report import FAILURES, Reason, Unconvertible, refuse, report
from ..sql_text import Cursor, replace_spans
from .columns import definitions

CHARACTERISTICS = ("LANGUAGE", "DETERMINISTIC", "NOT", "COMMENT", "CONTAINS", "READS", "SQL", "RETURN", "AS")
SELECT = "SELECT "


@dataclass(frozen=True)
class SqlFunction:
    name: str
    # By name, in lower case: the type, and the default or "".
    parameters: dict[str, tuple[str, str]]
    returns: str
    body: str

    def call(self, arguments: list[Cursor]) -> str:
        given = {}
        for name, argument in zip(self.parameters, arguments, strict=False):
            is_named = len(argument.tokens) > 2 and argument.tokens[1].text == "=>"
            key = argument.next().value.lower() if is_named else name
            argument.take("=>")
            given[key] = inlined(argument.rest())
        values = {name: given.get(name) or default for name, (_, default) in self.parameters.items()}
        if len(arguments) > len(values) or set(given) - set(values) or not all(values.values()):
            refuse(f"{self.name} is called with other arguments than it has, which Spark refuses too.")

        edits = []
        for column in parse(self.body).find_all(exp.Column):
            parts = column.parts
            named = parts[1] if len(parts) > 1 and parts[0].name.lower() == self.name.lower() else parts[0]
            if (name := named.name.lower()) in values:
                value = f"CAST({values[name]} AS {self.parameters[name][0]})"
                edits.append((parts[0].meta["start"], named.meta["end"] + 1, value))
        sql = replace_spans(self.body, edits)[len(SELECT) :]
        return f"CAST({sql} AS {self.returns})" if self.returns else f"({sql})"


# By the last part of the name, in lower case.
functions: dict[str, SqlFunction | Reason] = {}


def create_function(cursor: Cursor) -> None:
    keeps_old = cursor.take("IF NOT EXISTS")
    name = cursor.name()[-1]
    if keeps_old and name.lower() in functions:
        return
    try:
        functions[name.lower()] = report.doubt or read_function(name, cursor)
    except FAILURES as error:
        functions[name.lower()] = report.reason_for(error)


def read_function(name: str, cursor: Cursor) -> SqlFunction:
    parameters = {}
    for item in definitions(cursor.bracketed()) if cursor.sees("(") else ():
        key, kind = item.next().value.lower(), item.until("DEFAULT", "COMMENT").rest()
        parameters[key] = kind, item.until("COMMENT").rest() if item.take("DEFAULT") else ""
    returns = cursor.until(*CHARACTERISTICS).rest() if cursor.take("RETURNS") else ""
    cursor.until("RETURN", "AS")
    if not cursor.take("RETURN"):
        refuse(f"The function {name} is not written in SQL, so a pipeline cannot run it.")
    body = inlined(cursor.rest())
    tree = parse(body if Cursor(body).sees("SELECT", "WITH") else SELECT + body)
    if returns.upper().startswith("TABLE") or tree.find(exp.From):
        refuse(f"The function {name} holds a query, which cannot be converted.", "Use a view and a join.")
    expression = tree.expressions[0].unalias().sql(SparkAsWritten, comments=False)
    return SqlFunction(name, parameters, returns, SELECT + expression)


def inlined(sql: str) -> str:
    cursor, edits = Cursor(sql if functions else ""), []
    while not cursor.done:
        first = cursor.tokens[cursor.at]
        name = cursor.name()[-1] if first.kind in ("word", "name") else cursor.next().text
        function = functions.get(name.lower()) if cursor.sees("(") else None
        if isinstance(function, Reason):
            raise Unconvertible(function)
        if function:
            call = function.call(cursor.bracketed().items())
            edits.append((first.start, cursor.tokens[cursor.at - 1].end, call))
    return replace_spans(sql, edits)
