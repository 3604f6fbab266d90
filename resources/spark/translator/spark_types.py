"""Spark's types, and the DuckDB type that holds each."""

from dataclasses import dataclass

from sqlglot import exp
from sqlglot.errors import SqlglotError

from common.digits import INTEGER_DIGITS, MOST_DIGITS
from common.refusal import Invalid, Refusal

from .dialect import SparkAsWritten, quoted
from .quoting import identifier

INTEGER_BITS = {"tinyint": 8, "smallint": 16, "int": 32, "bigint": 64}
UNIT_ORDER = ("year", "month", "day", "hour", "minute", "second")
DUCKDB_NAMES = {
    "int": "INTEGER",
    "string": "VARCHAR",
    "binary": "BLOB",
    "timestamp_ntz": "TIMESTAMP",
    "void": "INTEGER",
}


@dataclass(frozen=True)
class Field:
    name: str
    type: "Type"


@dataclass(frozen=True)
class Type:
    kind: str
    precision: int = 0
    scale: int = 0
    fields: tuple[Field, ...] = ()
    """Of a struct. An array has its element here, and a map its key and its value."""
    units: tuple[str, ...] = ()
    """Of an interval: the largest and the smallest."""

    @property
    def element(self) -> "Type":
        return self.fields[0].type

    @property
    def key(self) -> "Type":
        return self.fields[0].type

    @property
    def value(self) -> "Type":
        return self.fields[1].type

    @property
    def is_integer(self) -> bool:
        return self.kind in INTEGER_BITS

    @property
    def is_floating(self) -> bool:
        return self.kind in ("float", "double")

    @property
    def is_number(self) -> bool:
        return self.is_integer or self.is_floating or self.kind == "decimal"

    @property
    def is_timestamp(self) -> bool:
        return self.kind in ("timestamp", "timestamp_ntz")

    @property
    def is_time(self) -> bool:
        return self.is_timestamp or self.kind == "date"

    @property
    def is_nested(self) -> bool:
        return self.kind in ("array", "map", "struct")

    @property
    def counts_months(self) -> bool:
        return self.kind == "interval" and self.units[0] in ("year", "month")

    @property
    def largest(self) -> int:
        """Of an integer type."""
        return (1 << INTEGER_BITS[self.kind] - 1) - 1

    @property
    def size(self) -> tuple[int, int]:
        """The digits and scale of an integer or a decimal."""
        return (INTEGER_DIGITS[self.kind], 0) if self.is_integer else (self.precision, self.scale)

    @property
    def duckdb(self) -> str:
        match self.kind:
            case "decimal":
                return f"DECIMAL({self.precision}, {self.scale})"
            case "array":
                return f"{self.element.duckdb}[]"
            case "map":
                return f"MAP({self.key.duckdb}, {self.value.duckdb})"
            case "struct":
                return f"STRUCT({', '.join(f'{identifier(f.name)} {f.type.duckdb}' for f in self.fields)})"
        return DUCKDB_NAMES.get(self.kind, self.kind.upper())

    def __str__(self) -> str:
        match self.kind:
            case "decimal":
                return f"decimal({self.precision},{self.scale})"
            case "array" | "map":
                return f"{self.kind}<{','.join(str(field.type) for field in self.fields)}>"
            case "struct":
                return f"struct<{','.join(f'{field.name}:{field.type}' for field in self.fields)}>"
            case "interval":
                return f"interval {' to '.join(dict.fromkeys(self.units))}"
        return self.kind


VOID, BOOLEAN, STRING, BINARY = Type("void"), Type("boolean"), Type("string"), Type("binary")
TINYINT, SMALLINT, INT, BIGINT = Type("tinyint"), Type("smallint"), Type("int"), Type("bigint")
FLOAT, DOUBLE = Type("float"), Type("double")
DATE, TIMESTAMP, TIMESTAMP_NTZ = Type("date"), Type("timestamp"), Type("timestamp_ntz")

BY_SQLGLOT_NAME = {
    **{each.kind.upper(): each for each in (BOOLEAN, TINYINT, SMALLINT, INT, BIGINT, FLOAT, DOUBLE, DATE)},
    **dict.fromkeys(("TEXT", "VARCHAR", "CHAR"), STRING),
    **dict.fromkeys(("TIMESTAMP", "TIMESTAMPTZ", "TIMESTAMPLTZ"), TIMESTAMP),
    **dict.fromkeys(("BINARY", "VARBINARY"), BINARY),
    "TIMESTAMPNTZ": TIMESTAMP_NTZ,
    "NULL": VOID,
}


def decimal(precision: int, scale: int) -> Type:
    return Type("decimal", min(precision, MOST_DIGITS), min(scale, MOST_DIGITS))


def array(element: Type) -> Type:
    return Type("array", fields=(Field("element", element),))


def map_of(key: Type, value: Type) -> Type:
    return Type("map", fields=(Field("key", key), Field("value", value)))


def struct(*fields: Field) -> Type:
    if not fields or len({field.name.lower() for field in fields}) < len(fields):
        raise Refusal("a struct with no fields, or with two of one name")
    return Type("struct", fields=fields)


def interval(largest: str, smallest: str) -> Type:
    return Type("interval", units=(largest, smallest))


def parse_type(text: str) -> Type:
    """Reads a type such as `array<decimal(10,2)>`, or a list of fields such as `a INT, b STRING`."""
    if text.lstrip().startswith("{"):
        raise Refusal("a schema in JSON", "Write it as in 'a INT, b STRING'.")
    for attempt in (text, f"struct<{text}>"):
        try:
            node = SparkAsWritten().parse_into(exp.DataType, attempt)[0]
        except SqlglotError:
            continue
        if isinstance(node, exp.DataType):
            return type_of(node)
    raise Invalid(f"the type {text}")


def type_of(node: exp.Expr) -> Type:
    name, parts = getattr(node.this, "name", ""), node.expressions
    if name in BY_SQLGLOT_NAME:
        return BY_SQLGLOT_NAME[name]
    if isinstance(node.this, exp.Interval) and isinstance(node.this.unit, exp.Var):
        unit = node.this.unit.name.lower()
        if unit in UNIT_ORDER:
            return interval(unit, unit)
    if name == "DECIMAL":
        precision, scale, *_ = [*(int(part.name) for part in parts), 0] if parts else (10, 0)
        if not scale <= precision <= MOST_DIGITS:
            raise Invalid(f"the type {quoted(node)}")
        return decimal(precision, scale)
    if name == "ARRAY" and len(parts) == 1:
        return array(type_of(parts[0]))
    if name == "MAP" and len(parts) == 2:
        return map_of(type_of(parts[0]), type_of(parts[1]))
    if name == "STRUCT" and all(part.args.get("kind") for part in parts):
        return struct(*(Field(part.name, type_of(part.args["kind"])) for part in parts))
    raise Refusal(f"the type {quoted(node)}")
