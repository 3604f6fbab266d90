"""The job for spark-submit, and the same as a notebook."""

import json
from textwrap import indent

from .plan import Plan
from .python_text import Code, python_call
from .runtime_source import runtime_source
from .steps import step_calls

ABOUT = "Builds the Delta tables of a Tarn pipeline on Spark."

SEAL = "tarn-export-1:"
"""Tarn appends a digest of the file, and replaces the file later only if that still fits."""

SCRIPT = '''# {seal}
"""{about}

    spark-submit --packages io.delta:DELTA_FOR_YOUR_SPARK job.py ROOT

ROOT is the lakehouse: a path or URI that holds Files/, and that every executor can reach.
The pipeline comes first, in `run`. What follows it is the same in every job.
"""


def run(spark, root):
{steps}


{runtime}


if __name__ == "__main__":
    import sys

    from pyspark.sql import SparkSession

    if len(sys.argv) != 2:
        print("Usage: spark-submit job.py ROOT", file=sys.stderr)
        sys.exit(2)
    session = (
        SparkSession.builder.appName({name!r})
        .config("spark.sql.extensions", "io.delta.sql.DeltaSparkSessionExtension")
        .config("spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog")
        .getOrCreate()
    )
    try:
        run(session, sys.argv[1])
    except JobError as error:
        sys.exit(f"error: {{error}}")
    finally:
        session.stop()
'''

INSTRUCTIONS = f"""{ABOUT}

Set `root` to the lakehouse, the path or URI that holds `Files/`, and run all cells.
The second cell is the same in every job. The pipeline follows it, one step to a cell."""


def job_files(plan: Plan) -> dict[str, str]:
    lakehouse = python_call(
        "Lakehouse",
        *map(Code, ("spark", "root")),
        pipeline=plan["pipeline"],
        former_names=plan["formerNames"],
    )
    steps = [f"lakehouse = {lakehouse.source}", *step_calls(plan)]
    runtime = runtime_source()
    body = indent("\n\n".join(steps), "    ")
    return {
        "script": SCRIPT.format(seal=SEAL, about=ABOUT, steps=body, runtime=runtime, name=plan["pipeline"]),
        "notebook": _notebook(runtime, steps),
    }


def _notebook(runtime: str, steps: list[str]) -> str:
    root = 'root = ""  # Such as abfss://workspace@onelake.dfs.fabric.microsoft.com/sales.Lakehouse'
    start = 'if not root:\n    raise ValueError("Set root in the first cell.")\n'
    cells = [
        {"cell_type": "markdown", "metadata": {}, "source": INSTRUCTIONS.splitlines(keepends=True)},
        _code(root, {"tags": ["parameters"]}),
        _code(runtime, {"jupyter": {"source_hidden": True}}),
        *(_code(step, {}) for step in [start + steps[0], *steps[1:]]),
    ]
    notebook = {
        "nbformat": 4,
        "nbformat_minor": 4,
        "metadata": {"tarn": SEAL, "language_info": {"name": "python"}},
    }
    return json.dumps({**notebook, "cells": cells}, indent=1)


def _code(source: str, metadata: dict[str, object]) -> dict[str, object]:
    lines = source.splitlines(keepends=True)
    return {
        "cell_type": "code",
        "execution_count": None,
        "metadata": metadata,
        "outputs": [],
        "source": lines,
    }
