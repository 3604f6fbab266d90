"""Pieces of Spark SQL, each with its type. All text and names reach the SQL through here."""

import re
from dataclasses import dataclass
from enum import IntEnum

from sqlglot.dialects.spark import Spark

from common.refusal import Refusal

from .sql_types import BIGINT, INT, TEXT, Type

KEYWORDS = {*Spark.Tokenizer.KEYWORDS, "BOTH", "CAST", "GROUP", "LEADING", "MINUS", "ORDER", "TRAILING"}


class Binding(IntEnum):
    """How tightly an expression holds together, which decides where it needs brackets."""

    OR = 1
    AND = 2
    NOT = 3
    COMPARISON = 4
    SUM = 5
    PRODUCT = 6
    WHOLE = 7


@dataclass(frozen=True)
class Value:
    sql: str
    type: Type
    binding: Binding = Binding.WHOLE
    constant: str | float | None = None
    fields: tuple["Value", ...] = ()
    """The members of a tuple or a whole row."""

    def __str__(self) -> str:
        return self.sql

    def within(self, binding: Binding) -> str:
        return self.sql if self.binding >= binding else f"({self.sql})"

    @property
    def operand(self) -> str:
        """Safe beside any operator."""
        return self.within(Binding.WHOLE)


def call(function: str, result: Type, *arguments: Value | str) -> Value:
    return Value(f"{function}({', '.join(map(str, arguments))})", result)


def infix(left: Value, operator: str, right: Value, result: Type, binding: Binding) -> Value:
    first = left.within(Binding.SUM if binding == Binding.COMPARISON else binding)
    return Value(f"{first} {operator} {right.within(Binding(binding + 1))}", result, binding)


def stop(reason: str) -> str:
    return f"raise_error({text(reason)})"


def stopping_if(condition: str, reason: str, value: Value) -> Value:
    """For data on which Spark would go on with an answer that DuckDB does not give."""
    return call("if", value.type, condition, stop(reason), value)


def text(content: str) -> Value:
    escaped = content.replace("\\", "\\\\").replace("'", "\\'")
    # Spark fills in ${name} from its settings, even between quotes.
    escaped = re.sub(r"(?<=\$)\{|[\x00-\x1f\x7f-\xa0\u2028\u2029]", _unicode_escape, escaped)
    return Value(f"'{escaped}'", TEXT, constant=content)


def _unicode_escape(character: re.Match[str]) -> str:
    return f"\\u{ord(character[0]):04X}"


def integer(number: int) -> Value:
    return Value(str(number), INT if abs(number) < 2**31 else BIGINT, constant=number)


def identifier(name: str) -> str:
    if re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", name) and name.upper() not in KEYWORDS:
        return name
    if "${" in name or not name.isprintable():
        raise Refusal(f"the name {name!r}", "Give the column a plainer name.")
    return f"`{name.replace('`', '``')}`"


def constant_text(value: Value, role: str) -> str:
    if not isinstance(value.constant, str):
        raise Refusal(f"a {role} that is not a constant")
    return value.constant


def constant_integer(value: Value, role: str) -> int:
    if not isinstance(value.constant, int):
        raise Refusal(f"a {role} that is not a constant whole number")
    return value.constant
