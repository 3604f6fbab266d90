"""The sizes of exact numbers."""

from collections.abc import Iterable

MOST_DIGITS = 38
INTEGER_DIGITS = {"tinyint": 3, "smallint": 5, "int": 10, "bigint": 20}
"""The decimal that Spark takes each integer type for."""


def covering_size(sizes: Iterable[tuple[int, int]]) -> tuple[int, int]:
    """The digits and scale that hold every one of these. It may be more than a decimal can have."""
    wholes, scales = zip(*((digits - scale, scale) for digits, scale in sizes), strict=True)
    return max(wholes) + max(scales), max(scales)
