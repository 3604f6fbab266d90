"""A lakehouse folder, driven through the `tarn` command."""

import json
import os
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

CHECKOUT = Path(__file__).resolve().parents[3]


class Lakehouse:
    def __init__(self, root: Path) -> None:
        root.mkdir(parents=True, exist_ok=True)
        self.root = root

    def write(self, files: Mapping[str, str | bytes]) -> None:
        for name, content in files.items():
            (self.root / name).parent.mkdir(parents=True, exist_ok=True)
            (self.root / name).write_bytes(content.encode() if isinstance(content, str) else content)

    def tarn(self, command: str, *args: str | Path, check: bool = True) -> subprocess.CompletedProcess[str]:
        """Runs `tarn COMMAND ROOT ARGS`."""
        node = os.environ.get("TARN_TEST_NODE", "node")
        line = [node, CHECKOUT / "bin/tarn.js", command, self.root, *args]
        result = subprocess.run([str(word) for word in line], capture_output=True, text=True)
        assert not check or result.returncode == 0, result.stdout + result.stderr
        return result

    def json(self, command: str, *args: str) -> Any:
        return json.loads(self.tarn(command, *args, "--json").stdout)

    def query(self, sql: str) -> pa.Table:
        """Tarn's own answer, carried in Parquet to keep its types."""
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "answer.parquet")
            self.tarn("query", sql, "--out", file)
            return pq.read_table(file)

    def table_path(self, name: str) -> str:
        return str(self.root / "Tables" / name)

    def table_names(self) -> list[str]:
        return sorted(folder.name for folder in (self.root / "Tables").iterdir())
