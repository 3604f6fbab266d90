"""Each step of a plan as one call on the runtime's `Lakehouse`."""

from common.refusal import Refusal

from .plan import Lookup, Plan, Step, Table
from .python_text import Code, comment, python_call, sql_block
from .queries import translate_check, translate_query
from .scope import Columns
from .sql_types import from_duckdb


class ExportError(Exception):
    def __init__(self, message: str, hint: str | None = None, file: str | None = None) -> None:
        super().__init__(message)
        self.problem = {"message": message, "hint": hint, "file": file}


def step_calls(plan: Plan) -> list[str]:
    tables: dict[str, Columns] = {}
    calls = []
    for step in plan["steps"]:
        try:
            calls.append(comment(str(step.get("description") or "")) + _call(step, tables).source)
        except Refusal as refusal:
            raise ExportError(
                f"{step['name']} cannot be exported. Spark is not known to give the same rows for "
                f"{refusal.construct}.",
                refusal.hint or "docs/spark.md lists the SQL that can be exported.",
                str(step.get("file") or f"pipelines/{plan['pipeline']}/pipeline.yaml"),
            ) from refusal
    return calls


def _call(step: Step, tables: dict[str, Columns]) -> Code:
    """Also adds the step's columns to `tables`."""
    name = step["name"]
    columns = [(column["name"], from_duckdb(column["type"])) for column in step["columns"]]
    if step["kind"] == "source":
        code = python_call("lakehouse.load_source", name, step["spec"])
    elif step["kind"] == "input":
        code = python_call("lakehouse.use_table", name)
    elif step["kind"] == "lookup":
        code = _lookup(step, columns)
    elif step["kind"] == "view":
        rows = translate_query(step["sql"], tables, columns)
        code, columns = python_call("lakehouse.define_view", name, sql_block(rows.sql)), rows.columns
    else:
        code = _table(step, columns, tables)
    tables[name.lower()] = columns
    return code


def _lookup(lookup: Lookup, columns: Columns) -> Code:
    for name, kind in columns:
        if kind.kind == "other":
            raise Refusal(f"the column {name}, of type {kind.name}")
    types = {name: kind.name for name, kind in columns}
    return python_call("lakehouse.define_lookup", lookup["name"], types, lookup["rows"])


def _table(table: Table, columns: Columns, tables: dict[str, Columns]) -> Code:
    sql = translate_query(table["sql"], tables, columns).sql
    expectations = []
    for each in table["expectations"]:
        try:
            check = translate_check(
                each["check"], tables[each["input"].lower()] if each["input"] else columns
            )
        except Refusal as refusal:
            raise Refusal(
                f"{refusal.construct}, in the expectation {each['name']}", refusal.hint
            ) from refusal
        expectations.append(
            python_call("Expectation", each["name"], check, each["action"], input=each["input"])
        )
    return python_call(
        "lakehouse.build_table",
        table["name"],
        sql_block(sql),
        columns={name: kind.name for name, kind in columns if kind.kind != "other"},
        write=table["write"],
        keys=table["keys"],
        partition_by=table["partitionBy"],
        expectations=expectations,
        table_checks=[
            python_call("TableCheck", each["name"], each["wording"], each["action"], **each["rule"])
            for each in table["tableChecks"]
        ],
    )
