from typing import ClassVar

import sqlglot
from sqlglot import exp
from sqlglot.dialects.duckdb import DuckDB
from sqlglot.errors import ParseError, TokenError
from sqlglot.parsers.duckdb import DuckDBParser

from common.refusal import Quoter, Refusal

WITH_OWN_SYNTAX = ("CAST", "TRY_CAST", "EXTRACT")

_quoter = Quoter("duckdb")
quoted, allow_only = _quoter.quoted, _quoter.allow_only


class AsWritten(DuckDB):
    """Keeps each call under its own name. sqlglot would merge functions that differ in small ways."""

    class Parser(DuckDBParser):
        FUNCTIONS: ClassVar = {}
        FUNCTION_PARSERS: ClassVar = {name: DuckDBParser.FUNCTION_PARSERS[name] for name in WITH_OWN_SYNTAX}


def parse(sql: str) -> exp.Expr:
    try:
        return sqlglot.parse_one(sql, read=AsWritten)
    except ParseError as error:
        place = error.errors[0] if error.errors else {}
        near = f"{place.get('start_context', '')[-30:]}{place.get('highlight', '')}"
        raise Refusal(f"the syntax at {' '.join(near.split())}") from error
    except TokenError as error:
        raise Refusal("a quoted text or number that sqlglot cannot read") from error
