"""pyspark.sql.types."""

import json
from collections.abc import Iterator, Sequence
from typing import Any, ClassVar

from translator import Field, Type, parse_type

from ..report import Unconvertible, refuse
from ..sql_text import quote
from ..symbols import plain_text
from ..unknown import Unknown


class DataType:
    sql: ClassVar[str]

    @classmethod
    def typeName(cls) -> str:
        return cls.__name__[:-4].lower().replace("ntz", "_ntz").replace("null", "void")

    def simpleString(self) -> str:
        return self.sql

    def ddl(self) -> str:
        return self.simpleString()

    def jsonValue(self) -> Any:
        return self.typeName()

    def json(self) -> str:
        return json.dumps(self.jsonValue())

    def __repr__(self) -> str:
        return f"{type(self).__name__}()"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, DataType) and self.simpleString() == other.simpleString()

    def __hash__(self) -> int:
        return hash(self.simpleString())


class AtomicType(DataType): ...


class NumericType(AtomicType): ...


class IntegralType(NumericType): ...


class FractionalType(NumericType): ...


SIMPLE_TYPES: dict[str, type[DataType]] = {
    sql: type(f"{name}Type", (base,), {"sql": sql})
    for base, names in {
        IntegralType: {"Byte": "tinyint", "Short": "smallint", "Integer": "int", "Long": "bigint"},
        FractionalType: {"Float": "float", "Double": "double"},
        AtomicType: {"String": "string", "Boolean": "boolean", "Binary": "binary", "Date": "date"}
        | {"Timestamp": "timestamp", "TimestampNTZ": "timestamp_ntz"},
        DataType: {"Null": "void"},
    }.items()
    for name, sql in names.items()
}


class DecimalType(FractionalType):
    def __init__(self, precision: int = 10, scale: int = 0) -> None:
        self.precision, self.scale = precision, scale

    def simpleString(self) -> str:
        return f"decimal({self.precision},{self.scale})"

    jsonValue = simpleString

    def __repr__(self) -> str:
        return f"DecimalType({self.precision},{self.scale})"


class VarcharType(AtomicType):
    sql = "string"

    def __init__(self, length: int) -> None:
        self.length = length


class ArrayType(DataType):
    def __init__(self, elementType: DataType, containsNull: bool = True) -> None:
        self.elementType, self.containsNull = elementType, containsNull

    def simpleString(self) -> str:
        return f"array<{self.elementType.simpleString()}>"

    def ddl(self) -> str:
        return f"array<{type_text(self.elementType)}>"

    def jsonValue(self) -> Any:
        return {
            "type": "array",
            "elementType": self.elementType.jsonValue(),
            "containsNull": self.containsNull,
        }

    def __repr__(self) -> str:
        return f"ArrayType({self.elementType!r}, {self.containsNull})"


class MapType(DataType):
    def __init__(self, keyType: DataType, valueType: DataType, valueContainsNull: bool = True) -> None:
        self.keyType, self.valueType, self.valueContainsNull = keyType, valueType, valueContainsNull

    def simpleString(self) -> str:
        return f"map<{self.keyType.simpleString()},{self.valueType.simpleString()}>"

    def ddl(self) -> str:
        return f"map<{type_text(self.keyType)},{type_text(self.valueType)}>"

    def jsonValue(self) -> Any:
        types = {"keyType": self.keyType.jsonValue(), "valueType": self.valueType.jsonValue()}
        return {"type": "map", **types, "valueContainsNull": self.valueContainsNull}


class StructField:
    def __init__(self, name: str, dataType: DataType, nullable: bool = True, metadata: Any = None) -> None:
        self.name, self.dataType, self.nullable, self.metadata = name, dataType, nullable, metadata or {}

    def simpleString(self) -> str:
        return f"{self.name}:{self.dataType.simpleString()}"

    def jsonValue(self) -> Any:
        kind = self.dataType.jsonValue()
        return {"name": self.name, "type": kind, "nullable": self.nullable, "metadata": self.metadata}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, StructField) and self.simpleString() == other.simpleString()

    def __hash__(self) -> int:
        return hash(self.simpleString())

    def __repr__(self) -> str:
        return f"StructField({self.name!r}, {self.dataType!r}, {self.nullable})"


class StructType(DataType):
    def __init__(self, fields: Sequence[StructField] | None = None) -> None:
        self.fields = list(fields or [])

    def add(
        self, field: Any, data_type: Any = None, nullable: bool = True, metadata: Any = None
    ) -> "StructType":
        is_whole = isinstance(field, StructField)
        self.fields.append(
            field if is_whole else StructField(field, data_type_of(type_of(data_type)), nullable)
        )
        return self

    def fieldNames(self) -> list[str]:
        return [field.name for field in self.fields]

    names = property(fieldNames)

    def simpleString(self) -> str:
        return f"struct<{','.join(field.simpleString() for field in self.fields)}>"

    def toDDL(self) -> str:
        return ",".join(f"{quote(field.name)} {type_text(field.dataType)}" for field in self.fields)

    def ddl(self) -> str:
        return (
            f"struct<{','.join(f'{quote(field.name)}:{type_text(field.dataType)}' for field in self.fields)}>"
        )

    def jsonValue(self) -> Any:
        return {"type": "struct", "fields": [field.jsonValue() for field in self.fields]}

    @staticmethod
    def fromJson(json: Any) -> DataType:
        return type_of_json(json)

    def treeString(self, *_: Any) -> str:
        return self.simpleString()

    @staticmethod
    def fromDDL(ddl: str) -> DataType:
        return data_type_of(type_of(ddl))

    def __iter__(self) -> Iterator[StructField]:
        return iter(self.fields)

    def __len__(self) -> int:
        return len(self.fields)

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, str):
            return {field.name: field for field in self.fields}[key]
        return StructType(self.fields[key]) if isinstance(key, slice) else self.fields[key]

    def __repr__(self) -> str:
        return f"StructType({self.fields!r})"


class Row(tuple[Any, ...]):
    """With keywords it is a row. With names alone it makes rows."""

    __fields__: list[str]

    def __new__(cls, *values: Any, **named: Any) -> "Row":
        row = super().__new__(cls, named.values() if named else values)
        row.__fields__ = list(named)
        return row

    def __call__(self, *values: Any) -> "Row":
        return Row(**dict(zip(self, values, strict=True)))

    def asDict(self, recursive: bool = False) -> dict[str, Any]:
        return dict(zip(self.__fields__, self, strict=True))

    def __getitem__(self, key: Any) -> Any:
        return self.asDict()[key] if isinstance(key, str) else super().__getitem__(key)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__") or name not in self.asDict():
            raise AttributeError(name)
        return self[name]


def type_text(of: Any) -> str:
    if isinstance(of, Unknown):
        raise Unconvertible(of.tarn_reason)
    return of.ddl() if isinstance(of, DataType) else plain_text(of)


def type_of(of: Any) -> Type:
    return parse_type(type_text(of))


def data_type_of(of: Type) -> DataType:
    match of.kind:
        case "decimal":
            return DecimalType(of.precision, of.scale)
        case "array":
            return ArrayType(data_type_of(of.element))
        case "map":
            return MapType(data_type_of(of.key), data_type_of(of.value))
        case "struct":
            return schema_of(of.fields)
    return (
        SIMPLE_TYPES[of.kind]() if of.kind in SIMPLE_TYPES else refuse(f"The type {of} cannot be converted.")
    )


def type_of_json(value: Any) -> DataType:
    if isinstance(value, str):
        return data_type_of(parse_type(value))
    if value.get("type") == "array":
        return ArrayType(type_of_json(value["elementType"]))
    if value.get("type") == "map":
        return MapType(type_of_json(value["keyType"]), type_of_json(value["valueType"]))
    return StructType(
        [
            StructField(each["name"], type_of_json(each["type"]), each.get("nullable", True))
            for each in value["fields"]
        ]
    )


def schema_of(columns: Sequence[Field]) -> StructType:
    return StructType([StructField(column.name, data_type_of(column.type)) for column in columns])
