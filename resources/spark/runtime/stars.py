"""Spells out `table.* EXCEPT (…)`, which Spark 3.5 lacks, with the columns that the table has today."""

import re

from pyspark.sql import SparkSession

from .sql_text import quote_name

SQL_NAME = r"\w+|`(?:[^`]|``)*`"
SQL_STRING = r"r'[^']*'|'(?:[^'\\]|\\.)*'"
# Strings and other names are matched too, so that nothing inside them is taken for a star.
STAR_EXCEPT = re.compile(
    rf"({SQL_NAME})\.\* EXCEPT \(((?:{SQL_NAME})(?:, (?:{SQL_NAME}))*)\)|{SQL_STRING}|{SQL_NAME}"
)


def expand_stars(spark: SparkSession, sql: str) -> str:
    def expand(match: re.Match[str]) -> str:
        if not match[1]:
            return match[0]
        left_out = {
            name.lower() if name[0] == "`" else f"`{name.lower()}`" for name in re.findall(SQL_NAME, match[2])
        }
        names = map(quote_name, spark.table(match[1]).columns)
        return ", ".join(f"{match[1]}.{name}" for name in names if name.lower() not in left_out)

    return STAR_EXCEPT.sub(expand, sql)
