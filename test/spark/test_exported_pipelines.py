"""Exported pipelines give the same rows on Spark as on DuckDB for the real samples, and Tarn charts them."""

import json
import shutil
import sys
from pathlib import Path
from typing import Any

import pytest
from deltalake import DeltaTable
from pyspark.sql import SparkSession

from support.cluster import Cluster
from support.lakehouse import Lakehouse
from support.rows import assert_same_rows
from support.samples import TEMPLATES, add_template, sample
from support.served import served

# Sums of floats depend on the order of their terms.
TOLERANCE = 1e-12
MORE_AIR = {
    "air_pollution_5_cities_7_days.csv": "air_pollution",
    "air_pollution_data.csv": "air_pollution",
    "openweather.csv": "historical_weather",
}
# Worked out from the samples without Tarn.
KNOWN_ROWS = {
    "stocks": {"raw_stock_data": 14_842, "stocks_minute_agg": 540},
    "bike-sharing": {"silver_bike_hourly": 17_379},
    "iot": {"silver_iot": 8_000},
}
WRANGLED = """
format: 1
sources:
  trades:
    files: Files/*.csv
    columns:
      symbol: { type: string }
      side: { type: string }
      price: { type: double }
      amount: { type: double }
      timestamp: { type: timestamp }
tables:
  volumes:
    layer: gold
    write: merge
    keys: [coin, side, minute]
    partition_by: [side]
    from: trades
    steps:
      - { op: filter, action: drop, conditions: [{ column: amount, operator: less_than, value: 0.001 }] }
      - { op: split, column: symbol, delimiter: '-', into: [coin, currency] }
      - { op: change_case, column: side, to: capitalized }
      - { op: formula, expression: price * amount, as: paid }
      - { op: truncate_date, column: timestamp, unit: minute, as: minute }
      - op: group
        by: [coin, side, minute]
        aggregates:
          - { function: last, column: price, order_by: [timestamp, _source_path, _row_number], as: close }
          - { function: median, column: price, as: middle }
          - { function: sum, column: paid, as: paid }
          - { function: count, as: trades }
      - op: rolling_window
        column: close
        function: mean
        size: 5
        unit: minutes
        order_by: [minute]
        partition_by: [coin, side]
        as: trend
      - op: conditional
        cases: [{ conditions: [{ column: trades, operator: at_least, value: 20 }], then: busy }]
        otherwise: calm
        as: pace
charts:
  - { title: Paid, type: line, table: volumes, x: minute, y: [{ column: paid, aggregate: max }] }
"""


@pytest.fixture(autouse=True)
def _python_with_sqlglot(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("TARN_PYTHON", sys.executable)


def export(lake: Lakehouse, pipeline: str) -> tuple[Path, Lakehouse]:
    """The job's folder, and a copy of the lakehouse, which has no tables yet."""
    folder = lake.root.with_name("job")
    lake.tarn("export", pipeline, "--to", "spark", "--out", folder)
    return folder, Lakehouse(shutil.copytree(lake.root, lake.root.with_name("on spark")))


def run_notebook(spark: SparkSession, folder: Path, root: Path) -> None:
    [notebook] = folder.glob("*.ipynb")
    names = {"__name__": "__main__", "spark": spark}
    for cell in json.loads(notebook.read_text())["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
        if "parameters" in cell["metadata"].get("tags", []):
            names["root"] = f"file://{root}"


def assert_same_lakehouse(on_spark: Lakehouse, on_duckdb: Lakehouse) -> dict[str, int]:
    """Gives the row counts, as Tarn lists them."""
    on_duckdb.tarn("run")
    assert on_spark.table_names() == on_duckdb.table_names()
    for name in on_duckdb.table_names():
        ours, theirs = (DeltaTable(lake.table_path(name)) for lake in (on_spark, on_duckdb))
        assert ours.schema().to_json() == theirs.schema().to_json(), name
        assert ours.metadata().partition_columns == theirs.metadata().partition_columns, name
        rows = theirs.to_pyarrow_dataset().to_table()
        assert len(rows) > 0, name
        assert_same_rows(
            ours.to_pyarrow_dataset().to_table(), rows, ignore=["_load_date"], tolerance=TOLERANCE
        )
    assert chart_values(on_spark) == [
        pytest.approx(value, rel=TOLERANCE) if isinstance(value, float) else value
        for value in chart_values(on_duckdb)
    ]
    return {table["name"]: table["rows"] for table in on_spark.json("tables") if table["format"] == "delta"}


def chart_values(lake: Lakehouse) -> list[Any]:
    with served(lake) as request:
        [pipeline] = request("pipelines.list")
        charts = [request("chart.data", spec=spec)["points"] for spec in pipeline["charts"]]
    assert charts and charts[0]
    return [value for points in charts for point in points for value in (point["x"], *point["cells"])]


@pytest.mark.parametrize("template", TEMPLATES)
def test_a_templates_notebook(spark: SparkSession, lake: Lakehouse, template: str) -> None:
    add_template(lake, template)
    for name, folder in MORE_AIR.items() if template == "air-quality" else ():
        lake.write({f"Files/raw/{folder}/{name}": sample(f"air/flat/{name}").read_bytes()})
    job, on_spark = export(lake, template)
    run_notebook(spark, job, on_spark.root)
    counts = assert_same_lakehouse(on_spark, lake)
    assert counts.items() >= KNOWN_ROWS.get(template, {}).items()


def test_a_wrangled_pipeline_run_twice(spark: SparkSession, lake: Lakehouse) -> None:
    trades = sample("stocks/btc_trades.csv").read_bytes()
    lake.write({"pipelines/wrangled/pipeline.yaml": WRANGLED, "Files/trades.csv": trades})
    job, on_spark = export(lake, "wrangled")
    on_spark.write({"Files/trades.csv": b"".join(trades.splitlines(keepends=True)[:1000])})
    run_notebook(spark, job, on_spark.root)
    on_spark.write({"Files/trades.csv": trades})
    run_notebook(spark, job, on_spark.root)
    assert_same_lakehouse(on_spark, lake)


def test_spark_submit_keeps_the_price_tie_rule(cluster: Cluster, lake: Lakehouse) -> None:
    """The later row decides 267 of these minutes. The cluster's time zone must not matter."""
    lake.write({"Files/raw/stocks/trades.parquet": sample("stocks/XRP_ETH-trades.parquet").read_bytes()})
    lake.tarn("add", "stocks", "--set", "default_symbol=XRP")
    job, on_spark = export(lake, "stocks")
    cluster.submit("--conf", "spark.sql.session.timeZone=Asia/Kolkata", job / "job.py", on_spark.root)
    assert assert_same_lakehouse(on_spark, lake)["stocks_minute_agg"] == 2_469


FEED = """
format: 1
sources:
  events:
    files: Files/events.csv
    columns: { id: { type: long }, seq: { type: int }, op: { type: string }, boss: { type: long } }
tables:
  current:
    layer: silver
    from: events
    changes: { keys: [id], order_by: seq, delete_when: "op = 'D'" }
    expectations:
      - { name: once, unique: [boss] }
      - { name: enough, min_rows: 9 }
      - { name: has_boss, references: { columns: boss, table: current, to: id } }
  history:
    layer: silver
    from: events
    steps: [{ op: change_case, column: op, to: lower }]
    changes: { keys: [id], order_by: seq, delete_when: "op = 'd'", history: true }
    expectations:
      - { name: known, action: drop, references: { columns: boss, table: current, to: id } }
charts:
  - { title: Periods, type: bar, table: history, x: op, y: seq }
"""


def test_change_feeds_and_table_checks(
    spark: SparkSession, lake: Lakehouse, capsys: pytest.CaptureFixture[str]
) -> None:
    events = "id,seq,op,boss\n1,2,U,\n1,1,I,3\n2,1,I,1\n2,1,U,3\n3,1,I,1\n3,2,D,1\n4,1,I,3\n"
    lake.write({"pipelines/feed/pipeline.yaml": FEED, "Files/events.csv": events})
    job, on_spark = export(lake, "feed")
    run_notebook(spark, job, on_spark.root)
    assert [line for line in capsys.readouterr().out.splitlines() if line.startswith("Warning")] == [
        "Warning: current: 2 rows broke the expectation once (unique boss).",
        "Warning: current has 3 rows, which breaks the expectation enough (at least 9 rows).",
        "Warning: current: 2 rows broke the expectation has_boss (boss in current.id).",
        "Warning: history: 3 rows broke the expectation known (boss in current.id): left out.",
    ]
    assert assert_same_lakehouse(on_spark, lake) == {"events": 7, "current": 3, "history": 2}
