"""Every function of one row that can be exported."""

from functools import partial

from .casts import unified
from .macros import MACROS
from .number_functions import NUMBER_FUNCTIONS
from .rules import Rule, expect
from .sql_types import NULL
from .text_functions import TEXT_FUNCTIONS
from .time_functions import TIME_FUNCTIONS
from .values import Value, call


def _one_of(function: str, *values: Value) -> Value:
    choices, result = unified(values)
    if function != "coalesce":
        choices = [expect(each, *ORDERED_KINDS) for each in choices]
    return choices[0] if len(choices) == 1 else call(function, result, *choices)


def _null_if(value: Value, unwanted: Value) -> Value:
    compared, _ = unified([value, unwanted])
    if compared[0] == value:
        return call("nullif", value.type, *compared)
    return call("if", value.type, f"{compared[0].operand} = {compared[1].operand}", "NULL", value)


ORDERED_KINDS = ("boolean", "integer", "decimal", "float", "double", "text", "date", "timestamp")
"""Inside a list or a struct, DuckDB sorts a null last and Spark first."""

FUNCTIONS: dict[str, Rule] = {
    **NUMBER_FUNCTIONS,
    **TEXT_FUNCTIONS,
    **TIME_FUNCTIONS,
    **MACROS,
    **{name: partial(_one_of, name) for name in ("coalesce", "least", "greatest")},
    "ifnull": partial(_one_of, "coalesce"),
    "nullif": _null_if,
    "error": lambda message: call("raise_error", NULL, expect(message, "text")),
}
