"""Spark's functions. Importing a module registers its rules."""

from . import (  # noqa: F401
    aggregates,
    arrays,
    conditions,
    date_text,
    dates,
    generators,
    json_text,
    lambdas,
    maps,
    numbers,
    patterns,
    text_formats,
    texts,
    windows,
)
from .registry import FUNCTIONS

__all__ = ["FUNCTIONS"]
