"""The columns of a SELECT, with each `*` spelled out."""

from dataclasses import dataclass

from sqlglot import exp

from common.refusal import Refusal

from .expressions import translate
from .parsing import allow_only, quoted
from .scope import Field, Scope
from .sql_types import ROW
from .values import Value


@dataclass(frozen=True)
class Item:
    name: str
    value: Value
    node: exp.Expr | None = None
    """None for a column that `*` passes on."""


def select_list(select: exp.Expr, scope: Scope) -> list[Item]:
    """Also gives the scope each alias, which later columns and clauses may use."""
    items: list[Item] = []
    for node in select.expressions:
        if isinstance(node, exp.Star):
            items += _expanded(node, scope.star, scope)
        elif isinstance(node, exp.Column) and isinstance(node.this, exp.Star):
            items += _expanded(node.this, scope.of_table(node.table), scope)
        else:
            name = node.alias or (node.name if isinstance(node, exp.Column) else f"column_{len(items) + 1}")
            items.append(_item(name, node.unalias(), scope))
            if node.alias:
                scope.aliases[name.lower()] = node.unalias()
    return items


def _item(name: str, node: exp.Expr, scope: Scope) -> Item:
    value = translate(node, scope)
    if value.type == ROW:
        raise Refusal(f"the tuple {quoted(node)} as a column")
    return Item(name, value, node)


def _expanded(star: exp.Star, fields: list[Field], scope: Scope) -> list[Item]:
    allow_only(star, "except_", "replace", "rename")
    if not fields:
        raise Refusal("* on something other than a table")
    replacements = {each.alias.lower(): each for each in star.args.get("replace") or []}
    items = []
    for field in fields:
        if any(_means(each, field) for each in star.args.get("except_") or []):
            continue
        if replacement := replacements.get(field.name.lower()):
            items.append(_item(replacement.alias, replacement.this, scope))
            continue
        names = [each.alias for each in star.args.get("rename") or [] if _means(each.this, field)]
        items.append(Item(names[0] if names else field.name, scope.value_of(field)))
    return items


def _means(column: exp.Expr, field: Field) -> bool:
    return column.name.lower() == field.name.lower() and column.text("table").lower() in ("", field.table)
