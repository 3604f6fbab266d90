"""Tarn reads and follows what Spark and delta-rs write, and notices their commits to its own tables."""

from collections import Counter
from collections.abc import Callable
from datetime import UTC, date, datetime
from decimal import Decimal
from functools import partial
from pathlib import Path

import pyarrow as pa
import pytest

from support.delta_readers import assert_same_table
from support.delta_writers import DeltaRsWriter, SparkWriter, Writer, remove_log_before_checkpoint
from support.lakehouse import Lakehouse
from support.pipelines import run_steps, write_pipeline

OpenWriter = Callable[[str], Writer]


@pytest.fixture(params=["spark", "delta-rs"])
def open_writer(request: pytest.FixtureRequest) -> OpenWriter:
    return (
        partial(SparkWriter, request.getfixturevalue("spark")) if request.param == "spark" else DeltaRsWriter
    )


def test_reads_their_types_and_partitions(lake: Lakehouse, open_writer: OpenWriter) -> None:
    moment = datetime(1969, 12, 31, 23, 59, 59, 999_999, UTC)
    columns = {
        "text": pa.array(["a/b %2F+é=:", "null", None]),
        "day": pa.array([date(2024, 2, 29), date(9999, 12, 31), None]),
        "part_time": pa.array([moment, datetime(2024, 1, 1, tzinfo=UTC), None]),
        "moment": pa.array([moment, datetime(9999, 12, 31, tzinfo=UTC), None]),
        "flag": pa.array([True, False, None]),
        "tiny": pa.array([-128, 127, None], pa.int8()),
        "big": pa.array([-(2**63), 2**53 + 1, None]),
        "single": pa.array([0.1, float("inf"), None], pa.float32()),
        "wide": pa.array([float("nan"), 5e-324, None]),
        "exact": pa.array([Decimal("12345678901234567890.123456789012345678"), Decimal("-1e-18"), None]),
        "bytes": pa.array([b"\xff\x00", b"", None]),
        "items": pa.array([[1, None], [], None]),
        "pairs": pa.array([[("a", 1)], [], None], pa.map_(pa.string(), pa.int32())),
        "record": pa.array([{"at": moment, "n": 1}, {"at": None, "n": None}, None]),
    }
    rows = pa.table(columns)
    open_writer(lake.table_path("theirs")).append(rows, partition_by=["text", "day", "part_time"])
    assert_same_table(lake.query("FROM theirs"), rows)


def test_follows_their_table_incrementally(lake: Lakehouse, open_writer: OpenWriter) -> None:
    write_pipeline(
        lake,
        {
            "copied": {"sql": "FROM events", "write": "append"},
            "daily": {
                "sql": "SELECT taken::DATE AS day, sum(value)::INT AS value FROM events GROUP BY ALL",
                "incremental": {"time": "taken", "output_time": "day", "grain": "day"},
            },
        },
    )
    events = open_writer(lake.table_path("events"))
    values: dict[int, int] = {}

    def put(changes: dict[int, int]) -> pa.Table:
        """The tens of an id are its day."""
        values.update(changes)
        taken = [datetime(2024, 1, key // 10, 12, tzinfo=UTC) for key in changes]
        return pa.table({"id": list(changes), "taken": taken, "value": list(changes.values())})

    def expect_run(rows_read: tuple[int, int]) -> None:
        steps = run_steps(lake)
        assert (steps["copied"]["rowsIn"], steps["daily"]["rowsIn"]) == rows_read
        days: Counter[int] = Counter()
        for key, value in values.items():
            days[key // 10] += value
        found = lake.query(
            "SELECT id, value FROM copied UNION ALL SELECT day(day), value FROM daily ORDER BY 1"
        )
        assert [tuple(row.values()) for row in found.to_pylist()] == sorted([*days.items(), *values.items()])

    events.append(put({10: 1, 11: 2, 20: 4, 21: 8}))
    events.enable_deletion_vectors()
    expect_run((4, 4))
    events.append(put({30: 16}))
    expect_run((1, 1))

    events.delete("id = 10")
    del values[10]
    expect_run((0, 1))
    if isinstance(events, SparkWriter):
        assert list(Path(events.path).glob("deletion_vector_*.bin"))
    events.merge(put({20: 32, 40: 64}), "id")
    expect_run((2, 3))

    events.checkpoint()
    remove_log_before_checkpoint(events.path)
    events.optimize()
    events.append(put({50: 128}))
    expect_run((1, 1))


def add_source(lake: Lakehouse, keep_missing: bool = False) -> None:
    source = {"files": "Files/*.csv", "columns": {"n": {"type": "long"}}, "keep_missing": keep_missing}
    write_pipeline(lake, {"copied": {"sql": "SELECT n FROM raw", "write": "append"}}, raw=source)
    for number in (1, 2):
        lake.write({f"Files/{number}.csv": f"n\n{number}\n"})
        lake.tarn("run")


def numbers(lake: Lakehouse, table: str) -> list[int]:
    return sorted(lake.query(f"SELECT n FROM {table}")["n"].to_pylist())


def test_notices_their_commits(lake: Lakehouse, open_writer: OpenWriter) -> None:
    add_source(lake)
    raw, copied = (open_writer(lake.table_path(name)) for name in ("raw", "copied"))
    delivered = [1, 2]

    def expect_run(*warned: str) -> None:
        delivered.append(len(delivered) + 1)
        lake.write({f"Files/{delivered[-1]}.csv": f"n\n{delivered[-1]}\n"})
        steps = run_steps(lake)
        assert tuple(name for name, step in steps.items() if "outside" in str(step["warnings"])) == warned
        assert numbers(lake, "raw") == numbers(lake, "copied") == delivered

    for table in (raw, copied):
        table.checkpoint()
        remove_log_before_checkpoint(table.path)
    expect_run()
    raw.optimize()
    copied.append(pa.table({"n": [99]}))
    expect_run("raw", "copied")
    raw.delete("n = 1")
    expect_run("raw")

    copied.enable_deletion_vectors()
    assert "cannot write: deletionVectors" in run_steps(lake, check=False)["copied"]["error"]["message"]
    assert numbers(lake, "copied") == delivered


def test_their_compaction_loses_no_kept_rows(lake: Lakehouse, open_writer: OpenWriter) -> None:
    add_source(lake, keep_missing=True)
    (lake.root / "Files/1.csv").unlink()
    open_writer(lake.table_path("raw")).optimize()
    lake.write({"Files/3.csv": "n\n3\n"})
    run_steps(lake)
    assert numbers(lake, "raw") == numbers(lake, "copied") == [1, 2, 3]
