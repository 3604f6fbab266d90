"""Joins and set operations."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ..relations import columns_of
from ..report import refuse
from ..sql_text import quote
from .column import Column
from .select import Output, Scope, Select, unique

KINDS = {
    "inner": "",
    "cross": "",
    **dict.fromkeys(("outer", "full", "fullouter"), "FULL"),
    **dict.fromkeys(("left", "leftouter"), "LEFT"),
    **dict.fromkeys(("right", "rightouter"), "RIGHT"),
    **dict.fromkeys(("semi", "leftsemi"), "LEFT SEMI"),
    **dict.fromkeys(("anti", "leftanti"), "LEFT ANTI"),
}


def aliased(select: Select, taken: Sequence[str], fallback: str) -> Select:
    """One side of a join, as a single item of FROM with an alias that the other side does not use."""
    if not select.is_plain or select.aliases:
        select = select.nested()
    own = set.intersection(*(set(output.aliases) for output in select.visible))
    tables = re.findall(r"tarn_ref_\d+\.`(\w+)`", select.source)
    wanted = min(own) if own else tables[0] if len(tables) == 1 else fallback
    alias = unique([*taken, wanted])[-1]
    outputs = tuple(replace(output, sql=f"{quote(alias)}.{output.sql}") for output in select.outputs)
    return Select(f"{select.source} AS {quote(alias)}", outputs, outputs, aliases=(alias,))


def join(left: Select, right: Select, on: Sequence[str] | Column | None, how: str) -> Select:
    kind = KINDS.get(how.lower().replace("_", ""))
    if kind is None:
        refuse(f'There is no join of the kind "{how}".')
    if not (left.aliases and left.is_plain):
        left = aliased(left, [], "earlier")
    right = aliased(right, left.aliases, "joined")
    keeps_right = kind not in ("LEFT SEMI", "LEFT ANTI")
    outputs = [*left.outputs, *(right.outputs if keeps_right else ())]

    if isinstance(on, Column):
        condition = on._render(Scope([*left.outputs, *right.outputs]))
    else:
        pairs = [(key_of(left, name), key_of(right, name)) for name in on or ()]
        condition = " AND ".join(f"{ours.sql} = {theirs.sql}" for ours, theirs in pairs) or "TRUE"
        keys = [shared_key(ours, theirs, kind) for ours, theirs in pairs]
        paired = [side for pair in pairs for side in pair]
        rest = [
            replace(each, is_hidden=each.is_hidden or each in paired) for each in outputs if each not in keys
        ]
        outputs = [*keys, *rest]

    words = "CROSS JOIN" if condition == "TRUE" and not kind else f"{kind} JOIN"
    source = f"{left.source} {words} {right.source}" + ("" if words == "CROSS JOIN" else f" ON {condition}")
    return Select(source, tuple(outputs), tuple(outputs), aliases=(*left.aliases, *right.aliases))


def key_of(side: Select, name: str) -> Output:
    scope = Scope(side.outputs)
    matches = scope.named(name)
    if not matches:
        raise scope.missing(name)
    return matches[0]


def shared_key(ours: Output, theirs: Output, kind: str) -> Output:
    if kind == "FULL":
        return Output(ours.name, f"coalesce({ours.sql}, {theirs.sql})", is_computed=True)
    return theirs if kind == "RIGHT" else ours


def combine(left: Select, operator: str, right: Select) -> Select:
    """By position. The left side gives the names."""
    inner = replace(left, outputs=left.visible).nested()
    first = inner.source
    # A run of unions stays flat, however long the loop that made it.
    if left.is_plain and left.outputs and is_union(left) and operator == "UNION ALL":
        first = left.source[1:-1]
    sql = f"({first} {operator} ({right.sql()}))"
    return Union(sql, inner.outputs, inner.outputs) if operator == "UNION ALL" else replace(inner, source=sql)


class Union(Select):
    """A SELECT over nothing but a UNION ALL."""


def is_union(select: Select) -> bool:
    columns = [(output.name, output.sql) for output in select.outputs]
    return isinstance(select, Union) and columns == [(each.name, each.sql) for each in select.inputs]


def union_by_name(left: Select, right: Select, allows_missing: bool) -> Select:
    left, right = left.opened(), right.opened()
    sides = [{output.name.lower(): output for output in side.visible} for side in (left, right)]
    names = {key: output.name for side in reversed(sides) for key, output in side.items()}
    keys = [*sides[0], *(key for key in sides[1] if key not in sides[0])]
    if not allows_missing and (lone := set(sides[0]) ^ set(sides[1])):
        refuse(f"Only one side of unionByName has the column {min(lone)}, which Spark refuses too.")

    def arranged(select: Select, own: dict[str, Output]) -> Select:
        return replace(
            select,
            outputs=tuple(own.get(key) or Output(names[key], "NULL", is_computed=True) for key in keys),
        )

    left, right = arranged(left, sides[0]), arranged(right, sides[1])
    for ours, theirs in zip(columns_of(left.sql()), columns_of(right.sql()), strict=True):
        if "struct<" in str(ours.type) and theirs.type.kind != "void" and ours.type != theirs.type:
            refuse(f"unionByName cannot be converted where the structs in {ours.name} differ.")
    return combine(left, "UNION ALL", right)
