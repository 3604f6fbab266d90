import os
from pathlib import Path

import pytest
from pyspark.sql import SparkSession


@pytest.mark.skipif(bool(os.environ.get("TARN_SPARK_LOCAL")), reason="needs the cluster")
def test_tasks_run_on_both_workers(spark: SparkSession) -> None:
    folders = spark.range(40, numPartitions=40).selectExpr(
        "reflect('java.lang.System', 'getProperty', 'user.dir')"
    )
    assert {Path(folder).parts[-3] for (folder,) in folders.collect()} == {"worker-1", "worker-2"}
