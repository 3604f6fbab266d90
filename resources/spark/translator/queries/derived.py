"""Reading one query from another."""

from collections.abc import Sequence
from dataclasses import replace

from common.layout import bracketed

from ..casts import cast
from ..functions.aggregation import RowOrder
from ..quoting import identifier, unused_name
from ..relations import Block, Column, Relation, Source, column_name
from ..scope import Cte, Scope
from ..spark_types import Type
from ..values import Fit, Value
from .rendering import rendered


def relation_of(
    source: Source, columns: Sequence[Column], path: Sequence[str], row_order: RowOrder = list
) -> Relation:
    tables = [(tuple(part.lower() for part in path), columns)] if path else []
    return Relation(source.aliased, columns, tables, [source], row_order)


def add_cte(wanted: str, block: Block, scope: Scope) -> Cte:
    cte = Cte(unused_name(wanted, scope.context.taken_names), block)
    scope.context.ctes.append(cte)
    return cte


def read_cte(cte: Cte, alias: str, path: Sequence[str], taken: set[str]) -> Relation:
    block = cte.block
    name = unused_name(alias or cte.name, taken)
    source = Source(identifier(cte.name), name, bool(alias), block.stored_names, lambda: not block.hidden)
    relation = relation_of(source, _columns(block, source), path, lambda: block.exposed_order(source))
    return replace(relation, is_shuffled=block.is_shuffled)


def read_block(block: Block, alias: str, scope: Scope, taken: set[str]) -> Relation:
    """A subquery in FROM becomes a CTE, unless it could name a column of a query around it."""
    path = [alias] if alias else []
    if passed := _passed_through(block, alias, taken):
        return passed
    if not scope.outer:
        # A table's alias is often a letter, which says too little at the top of the query.
        wanted = alias if len(alias) > 2 else _description(block)
        cte = _same_cte(block, scope) or add_cte(wanted, block, scope)
        return read_cte(cte, alias if alias != cte.name else "", path, taken)
    name = unused_name(alias or "subquery", taken)
    source = Source(bracketed(rendered(block)), name, True, block.stored_names)
    return relation_of(source, _columns(block, source), path)


def reading(block: Block, scope: Scope) -> Block:
    """SELECT * FROM the block."""
    relation = read_block(block, "", scope, scope.taken_aliases())
    return Block(relation, list(relation.columns))


def with_types(block: Block, types: Sequence[Type], scope: Scope) -> Block:
    if [each.value.type for each in block.outputs] == list(types):
        return block
    # A cast may make rows equal, so it must follow what tells them apart.
    if block.distinct or block.operands or block.has_generator:
        block = reading(block, scope)
    outputs = [
        Column(each.name, cast(each.value, type)) for each, type in zip(block.outputs, types, strict=True)
    ]
    return replace(block, outputs=outputs)


def _same_cte(block: Block, scope: Scope) -> Cte | None:
    """A DataFrame that is used twice brings its query twice. It is written once, unless chance decides it."""
    alike = [
        cte
        for cte in scope.context.ctes
        if cte.block.relation.sql == block.relation.sql and cte.block.outputs == block.outputs
    ]
    written = rendered(block) if alike else ""
    if "random()" in written or "uuid()" in written:
        return None
    return next((cte for cte in alike if rendered(cte.block) == written), None)


def _description(block: Block) -> str:
    steps = {
        "combined": block.operands,
        "grouped": block.is_aggregate,
        "exploded": block.has_generator,
        "deduplicated": block.distinct or block.qualify,
        "windowed": block.has_window,
        "joined": len(block.relation.sources) > 1,
        "limited": block.is_cut,
        "filtered": block.where,
    }
    return next((name for name, applies in steps.items() if applies), "computed")


def _columns(block: Block, source: Source) -> list[Column]:
    def read(name: str, value: Value) -> Value:
        fit = Fit.WIDE if value.fit == Fit.WIDE and not block.operands else Fit.EXACT
        return source.reference(name, value.type, fit, value.largest)

    pairs = zip(block.outputs, block.stored_names, strict=False)
    return [Column(column.name, read(name, column.value)) for column, name in pairs]


def _passed_through(block: Block, alias: str, taken: set[str]) -> Relation | None:
    """A query that only picks columns of one table is that table."""
    if not block.only_projects or len(block.relation.sources) != 1:
        return None
    inner = block.relation.sources[0]
    own = f"\x01{identifier(inner.alias)}\x02"
    if not all(column_name(each.value) and each.value.sql.startswith(own) for each in block.outputs):
        return None
    source = replace(inner, alias=unused_name(alias or inner.alias, taken), is_authors_alias=bool(alias))

    def moved(value: Value) -> Value:
        return replace(value, sql=source.reference(column_name(value) or "", value.type).sql)

    columns = [Column(each.name, moved(each.value)) for each in block.outputs]
    relation = relation_of(
        source,
        columns,
        [alias] if alias else [],
        lambda: [replace(key, value=moved(key.value)) for key in block.row_order()],
    )
    return replace(relation, is_shuffled=block.is_shuffled)
