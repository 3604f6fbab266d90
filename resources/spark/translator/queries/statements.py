"""WITH, set operations, and queries in brackets."""

from dataclasses import replace

from sqlglot import exp

from common.refusal import Invalid, Refusal

from ..coercion import common_type
from ..dialect import allow_only, quoted
from ..quoting import unused_name
from ..relations import Block, Column, Relation
from ..scope import Cte, Scope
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
    for node in clause.expressions:
        allow_only(node, "this", "alias")
        own = Scope(scope.context, ctes=scope.ctes)
        if clause.args.get("recursive") and _reads(node.this, node.alias):
            cte = _recursive(node, own)
        else:
            cte = add_cte(node.alias, renamed(query_block(node.this, own), node), scope)
        scope = replace(scope, ctes={**scope.ctes, node.alias.lower(): cte})
    return scope


def _reads(query: exp.Expr, name: str) -> bool:
    return any(not table.db and table.name.lower() == name.lower() for table in query.find_all(exp.Table))


def _recursive(node: exp.Expr, scope: Scope) -> Cte:
    union = node.this.unnest()
    if not isinstance(union, exp.Union) or _reads(union.this, node.alias) or union.expression.find(exp.With):
        raise Refusal(f"the recursive CTE {node.alias}", "Write it as a start, UNION ALL, and a step.")
    allow_only(union, "this", "expression", "distinct")
    start = renamed(query_block(union.this, scope), node)
    block = Block(Relation(), _placeholders(start), set_operator=_operator(union), operands=[start])
    cte = Cte(unused_name(node.alias, scope.context.taken_names), block, is_recursive=True)
    # In a nested scope, the step's subqueries stay where they are, and can read the CTE.
    inside = replace(scope, ctes={**scope.ctes, node.alias.lower(): cte}).nested()
    step = query_block(union.expression, inside)
    if [each.value.type for each in step.outputs] != [each.value.type for each in start.outputs]:
        raise Refusal(
            f"the recursive CTE {node.alias}, whose step has other types than its start", "Cast them."
        )
    block.operands.append(step)
    scope.context.ctes.append(cte)
    return cte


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
    return Block(Relation(), _placeholders(left), set_operator=operator, operands=operands)


def _placeholders(block: Block) -> list[Column]:
    """The outputs of a set operation, which only give names and types."""
    return [
        Column(each.name, Value(f"\x04{place}", each.value.type)) for place, each in enumerate(block.outputs)
    ]
