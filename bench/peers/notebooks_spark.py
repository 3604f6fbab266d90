"""Runs the notebooks of a project unedited, in its folder, but for the paths that `project.json` maps."""

import json
from pathlib import Path
from typing import Any

from pyspark.sql.classic.dataframe import DataFrame

from local_spark import start_spark

project = json.loads(Path("project.json").read_text())
spark = start_spark(
    {"spark.sql.warehouse.dir": str(Path("spark").resolve()), "spark.sql.ansi.enabled": False}
)
for schema in {name.split(".")[-2] for name in project["tables"]}:
    spark.sql(f"CREATE SCHEMA {schema}")
# Tarn skips what only displays, so Spark is spared it too.
setattr(DataFrame, "display", lambda _: None)  # noqa: B010

for notebook in project["notebooks"]:
    variables: dict[str, Any] = {"spark": spark}
    for cell in json.loads(Path(notebook).read_text())["cells"]:
        code = "".join(cell["source"]).removeprefix("%python").replace("workspace.", "spark_catalog.")
        for prefix, place in project["paths"].items():
            code = code.replace(prefix, f"{Path(place).resolve()}/")
        if cell["cell_type"] == "code" and not code.startswith("%sql"):
            exec(code, variables)
