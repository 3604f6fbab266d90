"""A function's rule is a Python function from its translated arguments to its translation."""

import inspect
from collections.abc import Callable, Sequence

from common.refusal import Refusal

from .casts import cast
from .sql_types import NULL, TEXT, TIMESTAMP, Type
from .values import Value, call

Rule = Callable[..., Value]


def apply(name: str, rule: Rule, arguments: Sequence[Value]) -> Value:
    try:
        inspect.signature(rule).bind(*arguments)
    except TypeError:
        raise Refusal(f"{name}() with {len(arguments)} arguments") from None
    try:
        return rule(*arguments)
    except Refusal as refusal:
        raise Refusal(f"{refusal.construct} in {name}()", refusal.hint) from None


def expect(value: Value, *kinds: str) -> Value:
    if value.type.kind not in kinds and value.type != NULL:
        raise Refusal(f"a value of type {value.type.name}", "Convert it with CAST.")
    return value


def number(value: Value) -> Value:
    return expect(value, "integer", "decimal", "double")


def time(value: Value) -> Value:
    return cast(value, TIMESTAMP) if value.type in (TEXT, NULL) else expect(value, "date", "timestamp")


def on_text(function: str, result: Type, count: int) -> Rule:
    """For a function of `count` texts that Spark has with the same meaning."""

    def rule(*arguments: Value) -> Value:
        if len(arguments) != count:
            raise Refusal(f"{len(arguments)} arguments")
        return call(function, result, *(expect(each, "text") for each in arguments))

    return rule
