"""Small pipelines, written for a test."""

import json
from collections.abc import Mapping
from typing import Any

from support.lakehouse import Lakehouse


def write_pipeline(
    lake: Lakehouse, tables: Mapping[str, Mapping[str, Any]], **sources: Mapping[str, Any]
) -> None:
    """Each table has its `sql` among its settings."""
    specs = {
        name: {"layer": "silver"} | {key: value for key, value in table.items() if key != "sql"}
        for name, table in tables.items()
    }
    lake.write(
        {"pipelines/test/pipeline.yaml": json.dumps({"format": 1, "sources": sources, "tables": specs})}
    )
    lake.write({f"pipelines/test/{name}.sql": table["sql"] for name, table in tables.items()})


def run_steps(lake: Lakehouse, check: bool = True) -> dict[str, Any]:
    (run,) = json.loads(lake.tarn("run", "--json", check=check).stdout)
    return {step["table"]: step for step in run["steps"]}
