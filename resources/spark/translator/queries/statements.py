"""WITH, set operations, and queries in brackets."""

from dataclasses import replace

from sqlglot import exp

from common.refusal import Invalid, Refusal

from ..coercion import common_type
from ..dialect import allow_only, quoted
from ..relations import Block, Column, Relation
from ..scope import Scope
from ..values import Value
from .derived import add_cte, reading, with_types
from .from_clause import renamed, values_table
from .select_query import order_and_cut, select_block

MODIFIERS = ("order", "sort", "limit", "offset")


def query_block(node: exp.Expr, scope: Scope) -> Block:
    if clause := node.args.get("with_"):
        scope = _with_ctes(clause, scope)
    if isinstance(node, exp.Select):
        return select_block(node, scope)
    if isinstance(node, exp.SetOperation):
        allow_only(node, "this", "expression", "distinct", "with_", *MODIFIERS)
        block = _set_operation(node, scope)
    elif isinstance(node, exp.Subquery | exp.Paren):
        allow_only(node, "this", "with_", *MODIFIERS)
        block = query_block(node.this, scope)
    elif isinstance(node, exp.Values):
        relation = values_table(node, scope, scope.taken_aliases())
        block = Block(relation, list(relation.columns))
    else:
        raise Refusal(f"{quoted(node)}, which is not a query")
    if any(map(node.args.get, MODIFIERS)):
        block = reading(block, scope)
        order_and_cut(node, block, replace(scope, relation=block.relation))
    return block


def _with_ctes(clause: exp.With, scope: Scope) -> Scope:
    """Every CTE goes to the top of the query, so none may name a column of a query around it."""
    if clause.args.get("recursive"):
        raise Refusal("WITH RECURSIVE")
    for node in clause.expressions:
        allow_only(node, "this", "alias")
        block = renamed(query_block(node.this, Scope(scope.context, ctes=scope.ctes)), node)
        scope = replace(scope, ctes={**scope.ctes, node.alias.lower(): add_cte(node.alias, block, scope)})
    return scope


def _operator(node: exp.SetOperation) -> str:
    return node.key.upper() + ("" if node.args.get("distinct") else " ALL")


def _set_operation(node: exp.SetOperation, scope: Scope) -> Block:
    """Goes down the left side in a loop, as a chain of unions may be longer than the stack is deep."""
    chain = [node]
    while isinstance(chain[-1].this, exp.SetOperation) and not any(
        map(chain[-1].this.args.get, ("with_", *MODIFIERS))
    ):
        allow_only(chain[-1].this, "this", "expression", "distinct")
        chain.append(chain[-1].this)
    block = query_block(chain[-1].this, scope)
    for step in reversed(chain):
        block = _combined(block, _operator(step), query_block(step.expression, scope), scope)
    return block


def _combined(left: Block, operator: str, right: Block, scope: Scope) -> Block:
    if len(left.outputs) != len(right.outputs):
        raise Invalid(f"{operator} of {len(left.outputs)} columns and {len(right.outputs)}")
    pairs = list(zip(left.outputs, right.outputs, strict=True))
    types = [common_type((first.value.type, second.value.type)) for first, second in pairs]
    left, right = with_types(left, types, scope), with_types(right, types, scope)
    operands = [*left.operands] if left.set_operator == operator else [left]
    operands += right.operands if right.set_operator == operator and operator.startswith("UNION") else [right]
    outputs = [
        Column(each.name, Value(f"\x04{place}", each.value.type)) for place, each in enumerate(left.outputs)
    ]
    return Block(Relation(), outputs, set_operator=operator, operands=operands)
