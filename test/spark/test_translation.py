"""One pipeline is run and exported. Spark must give DuckDB's rows for each table's translated SQL."""

import runpy
import sys
from collections.abc import Iterator
from textwrap import dedent, indent
from typing import Any
from unittest.mock import Mock

import pytest
from deltalake import DeltaTable
from pyspark.sql import SparkSession

from support.lakehouse import Lakehouse
from translation.expressions import GROUPS, expressions_of
from translation.queries import QUERIES
from translation.samples import OTHERS, SAMPLES
from translation.steps import RECIPES

STEP_TABLES = {f"steps_{name}": steps for name, steps in RECIPES.items()}


def select_of(group: str) -> str:
    columns = [f"{each} AS e{place}" for place, each in enumerate(expressions_of(group))]
    return f"SELECT id, {', '.join(columns)} FROM samples"


class Translated:
    """Catches the SQL that the job would run, as writing each table to Delta would take minutes."""

    def __init__(self, lake: Lakehouse, spark: SparkSession) -> None:
        lake.tarn("export", "cases", "--to", "spark", "--out", lake.root / "job")
        job = runpy.run_path(str(lake.root / "job/job.py"))
        calls = Mock()
        job["run"].__globals__["Lakehouse"] = lambda *_, **__: calls
        job["run"](spark, "")
        job["Lakehouse"](spark, str(lake.root), "cases")
        self.lake, self.spark, self.with_types = lake, spark, job["with_types"]
        self.tables = {each.args[0]: each for each in calls.build_table.call_args_list}
        for name in ("samples", "others"):
            spark.read.parquet(*DeltaTable(lake.table_path(name)).file_uris()).createOrReplaceTempView(name)

    def both(self, name: str) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
        """Spark's rows and DuckDB's, in one order."""
        call = self.tables[name]
        ours = self.with_types(self.spark.sql(call.args[1]), call.kwargs["columns"]).toArrow()
        theirs = DeltaTable(self.lake.table_path(name)).to_pyarrow_table()
        assert ours.column_names == theirs.column_names
        assert theirs.num_rows > 0
        return comparable(ours.to_pylist()), comparable(theirs.to_pylist())


def comparable(rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Doubles to 14 digits, as logarithms and orders of addition differ, and zero without a sign."""

    def plain(value: object) -> str | None:
        return f"{value + 0.0:.14g}" if isinstance(value, float) else None if value is None else str(value)

    return sorted(({name: plain(value) for name, value in row.items()} for row in rows), key=repr)


@pytest.fixture(scope="module")
def translated(tmp_path_factory: pytest.TempPathFactory, spark: SparkSession) -> Iterator[Translated]:
    lake = Lakehouse(tmp_path_factory.mktemp("translation"))
    queries = {"samples": SAMPLES, "others": OTHERS, **QUERIES, **{name: select_of(name) for name in GROUPS}}
    tables = [f"  {name}: {{ layer: silver }}\n" for name in queries] + [
        f"  {name}:\n    layer: silver\n    from: samples\n    steps:\n{indent(dedent(steps), ' ' * 6)}\n"
        for name, steps in STEP_TABLES.items()
    ]
    lake.write({f"pipelines/cases/{name}.sql": sql for name, sql in queries.items()})
    lake.write({"pipelines/cases/pipeline.yaml": "format: 1\ntables:\n" + "".join(tables)})
    lake.tarn("run")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TARN_PYTHON", sys.executable)
        yield Translated(lake, spark.newSession())


@pytest.mark.parametrize("group", GROUPS)
def test_expressions_give_the_same_values(translated: Translated, group: str) -> None:
    differences = [
        f"{expression} in row {theirs['id']}: Spark {ours[f'e{place}']!r}, DuckDB {theirs[f'e{place}']!r}"
        for ours, theirs in zip(*translated.both(group), strict=True)
        for place, expression in enumerate(expressions_of(group))
        if ours[f"e{place}"] != theirs[f"e{place}"]
    ]
    assert not differences, "\n".join(differences)


@pytest.mark.parametrize("table", ["samples", *QUERIES, *STEP_TABLES])
def test_queries_and_wrangler_steps_give_the_same_rows(translated: Translated, table: str) -> None:
    ours, theirs = translated.both(table)
    assert ours == theirs
