"""Translates one Spark SQL query to DuckDB SQL that means the same, or refuses it by name.

The meaning is that of Spark 4 with ANSI off, in UTC. sqlglot only parses. Names are resolved and types are
inferred here, and each construct is written by the types of its operands.
"""

from common.refusal import Invalid, Refusal

from .dialect import SparkAsWritten
from .parsing import parse
from .scope import Parameter, Table
from .spark_types import Field, Type, parse_type
from .translation import Translation, translate_expression, translate_query

__all__ = [
    "Field",
    "Invalid",
    "Parameter",
    "Refusal",
    "SparkAsWritten",
    "Table",
    "Translation",
    "Type",
    "parse",
    "parse_type",
    "translate_expression",
    "translate_query",
]
