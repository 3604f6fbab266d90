"""EPA's index as a row-wise Python UDF, from the 2024 breakpoints that the template ships."""

import csv
import math
from pathlib import Path

from pyspark.sql import Column
from pyspark.sql import functions as F

TEMPLATE = Path("pipelines/air-quality")

# First step, steps to the line's end, lowest index, rise in the index, category.
Line = tuple[int, int, int, int, str]
Index = tuple[int, str, str]


def read_csv(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader((TEMPLATE / name).read_text(encoding="utf-8").splitlines()))


def falling_lines(measure: str, steps_per_unit: int) -> list[Line]:
    lines: list[Line] = []
    for row in read_csv("aqi_breakpoints.csv"):
        if (row["edition"], row["measure"]) == ("2024", measure):
            low, high = (round(float(row[end]) * steps_per_unit) for end in ("low", "high"))
            aqi_low, aqi_high = int(row["aqi_low"]), int(row["aqi_high"])
            lines.append((low, high - low, aqi_low, aqi_high - aqi_low, row["category"]))
    return sorted(lines, reverse=True)


def worst_index() -> Column:
    """The highest index among the columns named after the measures, with its pollutant and category."""
    measures = sorted(read_csv("aqi_measures.csv"), key=lambda row: int(row["tie_order"]))
    scales = [
        (
            row["pollutant"],
            int(row["steps_per_unit"]),
            falling_lines(row["measure"], int(row["steps_per_unit"])),
        )
        for row in measures
    ]

    def of_row(*concentrations: float | None) -> Index | None:
        worst: Index | None = None
        for concentration, (pollutant, steps_per_unit, lines) in zip(concentrations, scales, strict=True):
            if concentration is None:
                continue
            step = max(0, math.floor(concentration * steps_per_unit))
            for first_step, run, aqi_low, rise, category in lines:
                if step >= first_step:
                    aqi = math.floor(aqi_low + rise * (step - first_step) / run + 0.5)
                    if worst is None or aqi > worst[0]:
                        worst = (aqi, pollutant, category)
                    break
        return worst

    udf = F.udf(of_row, "index int, main_pollutant string, category string")
    return udf(*(row["measure"] for row in measures))
