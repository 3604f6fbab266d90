"""How Spark prints a call, which is the name of a column that has no alias."""

from collections.abc import Sequence

CAPITALS = """
    acos asin atan atan2 cbrt ceil cos cosh degrees dense_rank e exp expm1 floor log log10 log1p log2
    percent_rank pi power radians rank regexp regexp_like rlike signum sin sinh sqrt tan tanh
"""
CASTS = "bigint binary boolean date decimal double float int smallint string timestamp tinyint"
FORMS = {
    **{name: f"{name.upper()}({{all}})" for name in CAPITALS.split()},
    **dict.fromkeys(CASTS.split(), "{0}"),
    **{
        name: f"{name}({{0}})"
        for name in ("first", "last", "first_value", "last_value", "any_value", "from_json")
    },
    "array_agg": "collect_list({all})",
    "if": "(IF({all}))",
    "isnotnull": "({0} IS NOT NULL)",
    "isnull": "({0} IS NULL)",
    "percentile": "percentile({all}, 1)",
    "position": "locate({all})",
    "window": "window",
}


def call_name(function: str, arguments: Sequence[str], distinct: bool = False) -> str:
    listed = "DISTINCT " * distinct + ", ".join(arguments)
    return FORMS.get(function, f"{function}({{all}})").format(*arguments, all=listed)
