"""Compares the rows of two engines, in any order."""

import math
from collections import Counter
from collections.abc import Collection
from datetime import UTC, datetime
from typing import Any

import pyarrow as pa
from pyspark.sql import DataFrame, SparkSession


def read_delta(spark: SparkSession, path: str) -> DataFrame:
    return spark.read.format("delta").load(path)


def assert_same_rows(
    actual: pa.Table | DataFrame,
    expected: pa.Table | DataFrame,
    ignore: Collection[str] = (),
    tolerance: float = 0,
) -> None:
    """`tolerance` is relative, for floats that were summed in another order."""
    left, right = (rows.toArrow() if isinstance(rows, DataFrame) else rows for rows in (actual, expected))
    names = [name for name in right.column_names if name not in ignore]
    found = [name for name in left.column_names if name not in ignore]
    assert found == names, f"columns {found}, expected {names}"
    ours, theirs = _counted(left, names), _counted(right, names)
    extra, missing = (sorted(rows.elements(), key=_order) for rows in (ours - theirs, theirs - ours))
    assert len(extra) == len(missing), f"{len(left)} rows, expected {len(right)}: {extra[:3]} {missing[:3]}"
    for row, wanted in zip(extra, missing, strict=True):
        cells = zip(names, row, wanted, strict=True)
        wrong = {name: (a, b) for name, a, b in cells if not _is_close(a, b, tolerance)}
        assert not wrong, f"(actual, expected) {wrong} in {row}"


def _counted(table: pa.Table, names: list[str]) -> Counter[tuple[Any, ...]]:
    return Counter(zip(*(map(_plain, table[name].to_pylist()) for name in names), strict=True))


def _plain(value: Any) -> Any:
    """Hashable and equal to itself. Tarn's timestamps are UTC without saying so."""
    if isinstance(value, float) and math.isnan(value):
        return ("NaN",)
    if isinstance(value, datetime) and value.tzinfo:
        return value.astimezone(UTC).replace(tzinfo=None)
    if isinstance(value, dict):
        return tuple((name, _plain(item)) for name, item in value.items())
    if isinstance(value, list | tuple):
        return tuple(map(_plain, value))
    return value


def _order(row: tuple[Any, ...]) -> tuple[str, list[float]]:
    exact = [value for value in row if not isinstance(value, float)]
    return repr(exact), [value for value in row if isinstance(value, float)]


def _is_close(a: Any, b: Any, tolerance: float) -> bool:
    if isinstance(a, float) and isinstance(b, float):
        return math.isclose(a, b, rel_tol=tolerance)
    return bool(a == b)
