"""A standalone Spark master and two workers, with every port on loopback."""

import re
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

import pyspark
import pytest
from pyspark.sql import SparkSession

LOOPBACK = "127.0.0.1"
SPARK_HOME = Path(pyspark.__file__).parent
# These processes live too briefly for the optimising compiler to pay.
JAVA_OPTIONS = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:ReservedCodeCacheSize=256m"
SETTINGS = {
    "spark.driver.host": LOOPBACK,
    "spark.driver.bindAddress": LOOPBACK,
    "spark.driver.memory": "2g",
    "spark.driver.extraJavaOptions": JAVA_OPTIONS,
    "spark.executor.extraJavaOptions": JAVA_OPTIONS,
    # An application takes one of each worker's two cores, so a job can be submitted beside the session.
    "spark.executor.cores": "1",
    "spark.cores.max": "2",
    "spark.scheduler.minRegisteredResourcesRatio": "1",
    "spark.locality.wait": "0",
    "spark.master.rest.enabled": "false",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.sql.extensions": "io.delta.sql.DeltaSparkSessionExtension",
    "spark.sql.catalog.spark_catalog": "org.apache.spark.sql.delta.catalog.DeltaCatalog",
    "spark.sql.shuffle.partitions": "2",
    "spark.databricks.delta.snapshotPartitions": "1",
}


@dataclass(frozen=True)
class Cluster:
    master: str
    folder: Path

    def session(self) -> SparkSession:
        settings: dict[str, str | int | float | bool | None] = {
            "spark.log.level": "ERROR",
            "spark.sql.session.timeZone": "UTC",
            "spark.sql.warehouse.dir": str(self.folder / "warehouse"),
        }
        return SparkSession.builder.master(self.master).config(map=settings).getOrCreate()

    def submit(self, *args: str | Path, check: bool = True) -> subprocess.CompletedProcess[str]:
        command = [SPARK_HOME / "bin/spark-submit", "--master", self.master, *args]
        result = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        assert not check or result.returncode == 0, result.stdout[-4000:] + result.stderr[-4000:]
        return result


@contextmanager
def local_spark(folder: Path) -> Iterator[Cluster]:
    with _configured(folder):
        yield Cluster("local[1]", folder)


@contextmanager
def standalone_cluster(folder: Path) -> Iterator[Cluster]:
    with _configured(folder), ExitStack() as running:
        log = folder / "master.log"
        master = running.enter_context(_daemon(log, "master.Master"))
        url = _await_line(master, log, r"Starting Spark master at (spark://\S+)")[1]
        workers = {}
        for name in ("worker-1", "worker-2"):
            log = folder / f"{name}.log"
            options = ["--cores", "2", "--memory", "2g", "--work-dir", str(folder / name), url]
            workers[log] = running.enter_context(_daemon(log, "worker.Worker", *options))
        for log, worker in workers.items():
            _await_line(worker, log, "Successfully registered with master")
        yield Cluster(url, folder)


@contextmanager
def _configured(folder: Path) -> Iterator[None]:
    (folder / "spark-defaults.conf").write_text("".join(f"{k} {v}\n" for k, v in SETTINGS.items()))
    variables = {
        "SPARK_HOME": SPARK_HOME,
        "SPARK_CONF_DIR": folder,
        "SPARK_LOCAL_DIRS": folder,
        "SPARK_LOCAL_IP": LOOPBACK,
        "SPARK_LOCAL_HOSTNAME": LOOPBACK,
        "SPARK_DAEMON_JAVA_OPTS": JAVA_OPTIONS,
        "SPARK_DAEMON_MEMORY": "256m",
        "PYSPARK_PYTHON": sys.executable,
    }
    with pytest.MonkeyPatch.context() as patch:
        for name, value in variables.items():
            patch.setenv(name, str(value))
        yield


@contextmanager
def _daemon(log: Path, name: str, *options: str) -> Iterator[subprocess.Popen[bytes]]:
    program = [str(SPARK_HOME / "bin/spark-class"), f"org.apache.spark.deploy.{name}"]
    address = ["--host", LOOPBACK, "--port", "0", "--webui-port", "0"]
    with log.open("w") as output:
        process = subprocess.Popen([*program, *address, *options], stdout=output, stderr=output)
    try:
        yield process
    finally:
        process.terminate()
        try:
            process.wait(30)
        except subprocess.TimeoutExpired:
            process.kill()


def _await_line(process: subprocess.Popen[bytes], log: Path, pattern: str) -> re.Match[str]:
    deadline = time.monotonic() + 180
    while process.poll() is None and time.monotonic() < deadline:
        if match := re.search(pattern, log.read_text()):
            return match
        time.sleep(0.1)
    raise RuntimeError(f"Spark did not start:\n{log.read_text()}")
