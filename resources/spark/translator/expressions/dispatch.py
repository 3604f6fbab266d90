from collections.abc import Callable
from dataclasses import replace
from typing import Any

from sqlglot import exp

from common.refusal import Refusal

from ..dialect import quoted
from ..scope import Scope
from ..values import Value
from . import calls, literals, names, operators, subqueries

RULES: dict[type[exp.Expr], Callable[[Any, Scope], Value]] = {
    **literals.RULES,
    **names.RULES,
    **operators.RULES,
    **calls.RULES,
    **subqueries.RULES,
}


def translate(node: exp.Expr, scope: Scope) -> Value:
    """Each rule names its value as Spark would. The traits of the parts are gathered here."""
    if type(node) not in RULES:
        raise Refusal(quoted(node))
    context = scope.context
    around, context.traits = context.traits, set()
    try:
        value = RULES[type(node)](node, scope)
        traits = frozenset(context.traits | value.traits)
    finally:
        context.traits = around
    around |= traits
    return replace(value, traits=traits)
