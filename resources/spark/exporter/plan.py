"""The plan that Tarn sends. src/main/pipelines/spark/plan.ts is its other half."""

from typing import Literal, TypedDict

PLAN_FORMAT = 1


class Column(TypedDict):
    name: str
    type: str
    """DuckDB's name for it."""


class Expectation(TypedDict):
    name: str
    check: str
    action: str
    input: str | None


class TableCheck(TypedDict):
    name: str
    wording: str
    action: str
    rule: dict[str, object]
    """The keyword arguments of the runtime's `TableCheck`."""


class Named(TypedDict):
    name: str
    columns: list[Column]


class Source(Named):
    kind: Literal["source"]
    description: str | None
    spec: dict[str, object]


class Input(Named):
    kind: Literal["input"]


class Lookup(Named):
    kind: Literal["lookup"]
    file: str
    rows: list[list[str | None]]


class View(Named):
    kind: Literal["view"]
    file: str
    sql: str


class Table(Named):
    kind: Literal["table"]
    description: str | None
    file: str
    sql: str
    write: str
    keys: list[str]
    partitionBy: list[str]
    expectations: list[Expectation]
    tableChecks: list[TableCheck]


Step = Source | Input | Lookup | View | Table


class Plan(TypedDict):
    format: int
    pipeline: str
    formerNames: list[str]
    steps: list[Step]
    """Each after those that it reads."""
