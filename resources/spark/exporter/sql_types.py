"""The types that translation tells apart, and how DuckDB combines them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from common.digits import INTEGER_DIGITS, MOST_DIGITS, covering_size
from common.refusal import Refusal


@dataclass(frozen=True)
class Type:
    kind: str
    name: str
    """Spark's name for it, where it has one."""
    digits: int = 0
    scale: int = 0

    @property
    def is_number(self) -> bool:
        return self.kind in ("integer", "decimal", "double")

    @property
    def is_time(self) -> bool:
        return self.kind in ("date", "timestamp")


NULL = Type("null", "NULL")
BOOLEAN = Type("boolean", "BOOLEAN")
INT = Type("integer", "INT", INTEGER_DIGITS["int"])
BIGINT = Type("integer", "BIGINT", INTEGER_DIGITS["bigint"])
DOUBLE = Type("double", "DOUBLE")
TEXT = Type("text", "STRING")
DATE = Type("date", "DATE")
TIMESTAMP = Type("timestamp", "TIMESTAMP")
INTERVAL = Type("interval", "INTERVAL")
ELAPSED = Type("elapsed", "INTERVAL")
"""The difference of two timestamps, held as microseconds."""
DIGITS = Type("digits", "a number's digits")
"""What spark_digits and spark_divide give. Spark writes it otherwise, so it may only be cast."""
PARTS = Type("parts", "ARRAY<STRING>")
ROW = Type("row", "ROW")

BY_DUCKDB_NAME = {
    "BOOLEAN": BOOLEAN,
    "TINYINT": Type("integer", "TINYINT", INTEGER_DIGITS["tinyint"]),
    "SMALLINT": Type("integer", "SMALLINT", INTEGER_DIGITS["smallint"]),
    "INT": INT,
    "INTEGER": INT,
    "BIGINT": BIGINT,
    "HUGEINT": BIGINT,
    "FLOAT": Type("float", "FLOAT"),
    "DOUBLE": DOUBLE,
    "TEXT": TEXT,
    "VARCHAR": TEXT,
    "VARCHAR[]": PARTS,
    "DATE": DATE,
    "TIMESTAMP": TIMESTAMP,
    "TIMESTAMPTZ": TIMESTAMP,
    "TIMESTAMP WITH TIME ZONE": TIMESTAMP,
    "INTERVAL": INTERVAL,
}


def decimal(digits: int, scale: int) -> Type:
    return Type("decimal", f"DECIMAL({digits}, {scale})", digits, scale)


def from_duckdb(name: str) -> Type:
    """A column of any other type can be passed on, but not computed with."""
    if size := re.fullmatch(r"DECIMAL\((\d+)(?:, ?(\d+))?\)", name):
        return decimal(int(size[1]), int(size[2] or 0))
    return BY_DUCKDB_NAME.get(name, Type("other", name))


def common_type(types: Iterable[Type]) -> Type:
    known = {each for each in types if each != NULL}
    if len(known) <= 1:
        return next(iter(known), NULL)
    if all(each.is_time for each in known):
        return TIMESTAMP
    if not all(each.is_number for each in known):
        names = " and ".join(sorted(each.name for each in known))
        raise Refusal(f"a mix of {names}", "Give the values one type with CAST.")
    if DOUBLE in known:
        return DOUBLE
    if all(each.kind == "integer" for each in known):
        return max(known, key=lambda each: each.digits)
    digits, scale = covering_size((each.digits, each.scale) for each in known)
    if digits > MOST_DIGITS:
        raise Refusal("a mix of decimals that needs more than 38 digits", "Give them one type with CAST.")
    return decimal(digits, scale)
