"""GROUP BY."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from sqlglot import exp

from common.refusal import Invalid, Refusal

from ..dialect import allow_only, quoted
from ..expressions.calls import is_aggregate_call
from ..quoting import identifier
from ..relations import REFERENCE, Block, Column
from ..scope import Scope
from ..values import Value

SET_KEYWORDS: dict[type[exp.Expr], str] = {
    exp.Rollup: "ROLLUP",
    exp.Cube: "CUBE",
    exp.GroupingSets: "GROUPING SETS",
}


@dataclass(frozen=True)
class Grouping:
    keys: list[Value]
    sets: str = ""


def own_calls(select: exp.Select) -> list[exp.Expr]:
    """The calls that compute the result, without those of subqueries."""
    clauses = [
        *select.expressions,
        *filter(None, map(select.args.get, ("group", "having", "order", "qualify"))),
    ]
    nodes = (node for each in clauses for node in each.walk(prune=lambda n: isinstance(n, exp.Query)))
    return [node for node in nodes if isinstance(node, exp.Anonymous)]


def is_aggregate(select: exp.Select) -> bool:
    is_grouped = select.args.get("group") or select.args.get("having")
    return bool(is_grouped) or any(map(is_aggregate_call, own_calls(select)))


def has_sets(group: exp.Expr | None) -> bool:
    return bool(group and group.find(*SET_KEYWORDS))


def output_at(node: exp.Expr, outputs: Sequence[Column], clause: str) -> Value | None:
    """The output that a bare number stands for."""
    if not (isinstance(node, exp.Literal) and node.is_int):
        return None
    if not 1 <= int(node.name) <= len(outputs):
        raise Invalid(f"{clause} {node.name} in a query of {len(outputs)} columns")
    return outputs[int(node.name) - 1].value


def grouping(node: exp.Expr | None, outputs: Sequence[Column], scope: Scope) -> Grouping:
    if not node:
        return Grouping([])
    allow_only(node, "expressions", "all", "rollup", "cube", "grouping_sets")
    if node.args.get("all"):
        plain = (each.value for each in outputs if not each.value.traits)
        return Grouping(list({each.sql: each for each in plain}.values()))
    keys: dict[str, Value] = {}

    def written(item: exp.Expr) -> str:
        if type(item) in SET_KEYWORDS or isinstance(item, exp.Tuple):
            keyword = SET_KEYWORDS.get(type(item), "")
            return f"{keyword} ({', '.join(map(written, item.expressions))})".lstrip()
        key = output_at(item, outputs, "GROUP BY") or replace(scope, aliases=outputs).value(item)
        if key.traits:
            raise Invalid(f"GROUP BY {quoted(item)}, which is an aggregate or a window")
        if key.is_constant and has_sets(node):
            raise Refusal("a constant in ROLLUP, CUBE or GROUPING SETS")
        keys[key.sql] = key
        return key.sql

    items = [written(each) for each in node.expressions]
    for each in (item for part in ("rollup", "cube", "grouping_sets") for item in node.args.get(part) or ()):
        if not each.expressions:
            items = [f"{SET_KEYWORDS[type(each)]} ({', '.join(items)})"]
        else:
            # Without a comma before it, GROUPING SETS alone says what is grouped.
            items = [written(each)]
    return Grouping(list(keys.values()), ", ".join(items) if has_sets(node) else "")


def check_grouped(block: Block) -> None:
    """DuckDB would refuse a stray column too, but only when the pipeline runs."""
    if not block.is_aggregate or block.has_generator:
        return
    own = {identifier(source.alias) for source in block.relation.sources}
    grouped = {found[0] for key in block.group for found in REFERENCE.finditer(key.sql)}
    for output in block.outputs:
        for found in () if output.value.traits else REFERENCE.finditer(output.value.sql):
            if found[1] in own and found[0] not in grouped:
                raise Invalid(f"{found[2]}, which is neither grouped nor in an aggregate")
