"""Spark's functions. Importing a module registers its rules."""

from . import (
    aggregates,
    arrays,
    conditions,
    dates,
    generators,
    json_text,
    lambdas,
    maps,
    numbers,
    patterns,
    texts,
    windows,
)
from .registry import FUNCTIONS

__all__ = [
    "FUNCTIONS",
    "aggregates",
    "arrays",
    "conditions",
    "dates",
    "generators",
    "json_text",
    "lambdas",
    "maps",
    "numbers",
    "patterns",
    "texts",
    "windows",
]
