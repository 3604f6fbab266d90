"""Reads a plan on standard input. Prints `{"script", "notebook"}` or `{"problem"}`, as JSON."""

import json
import sys

from .job import job_files
from .plan import PLAN_FORMAT, Plan
from .steps import ExportError


def answer(plan: Plan) -> object:
    try:
        if plan["format"] != PLAN_FORMAT:
            raise ExportError(f"The plan has format {plan['format']}, but the exporter reads {PLAN_FORMAT}.")
        return job_files(plan)
    except ExportError as error:
        return {"problem": {key: value for key, value in error.problem.items() if value}}


if __name__ == "__main__":
    json.dump(answer(json.load(sys.stdin.buffer)), sys.stdout)
