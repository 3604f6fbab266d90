"""Names and texts in DuckDB SQL. Neither comes out with a control character, which layout relies on."""

import re

from common.refusal import Refusal

CONTROL = r"[\x00-\x1f\x7f\x85\u2028\u2029]"
KEYWORD_LIST = """
    all analyse analyze and anti any array as asc asof asymmetric at authorization between bigint binary bit
    boolean both by case cast char character check coalesce collate collation column columns concurrently
    constraint create cross dec decimal default deferrable desc describe distinct do else end except exists
    extract false fetch float for foreign freeze from full generated glob group grouping grouping_id having
    ilike in initially inner inout int integer intersect interval into is isnull join lambda lateral leading
    left like limit map national natural nchar none not notnull null nullif numeric offset on only or order
    out outer overlaps overlay pivot pivot_longer pivot_wider placing position positional precision primary
    qualify real references returning right row select semi setof show similar smallint some struct substring
    summarize symmetric table tablesample then time timestamp to trailing treat trim true try_cast union
    unique unpack unpivot using values varchar variadic verbose when where window with xmlattributes xmlconcat
    xmlelement xmlexists xmlforest xmlnamespaces xmlparse xmlpi xmlroot xmlserialize xmltable
"""
KEYWORDS = frozenset(KEYWORD_LIST.split())


def identifier(name: str) -> str:
    if not name or re.search(CONTROL, name):
        raise Refusal(f"the name {name!r}", "Give it another with AS.")
    if re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", name) and name.lower() not in KEYWORDS:
        return name
    return '"' + name.replace('"', '""') + '"'


def text_literal(text: str) -> str:
    pieces = [
        f"chr({ord(piece)})" if re.fullmatch(CONTROL, piece) else "'" + piece.replace("'", "''") + "'"
        for piece in [piece for piece in re.split(f"({CONTROL})", text) if piece] or [""]
    ]
    return pieces[0] if len(pieces) == 1 else f"({' || '.join(pieces)})"


def unused_name(wanted: str, taken: set[str]) -> str:
    """A name that is not yet in `taken`, to which it is added in lower case."""
    name, number = wanted, 1
    while name.lower() in taken:
        number += 1
        name = f"{wanted}_{number}"
    taken.add(name.lower())
    return name
