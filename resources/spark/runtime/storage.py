"""The lakehouse's folders, through Hadoop's file systems, so that the root may be any URI."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from pyspark.sql import SparkSession

from .specs import JobError

IGNORED_NAME = re.compile(r"^(\.|~\$)|^_SUCCESS$|^(Thumbs\.db|desktop\.ini)$|\.(crc|lock)$", re.IGNORECASE)
TARN_FOLDER = re.compile(r"(Tables|pipelines|\.tarn)(/|$)", re.IGNORECASE)


@dataclass(frozen=True)
class RawFile:
    path: str
    size: int


class Storage:
    """Paths are relative to the root, with forward slashes."""

    def __init__(self, spark: SparkSession, root: str) -> None:
        session: Any = spark
        self._java = session._jvm
        self._path = self._java.org.apache.hadoop.fs.Path
        self._files = self._path(root).getFileSystem(session._jsc.hadoopConfiguration())
        qualified = self._files.makeQualified(self._path(root))
        if not self._files.exists(qualified):
            raise JobError(f"There is no folder at {root}. Give the folder that holds Files/ and Tables/.")
        self._root: str = qualified.toString().rstrip("/")
        self.root_path: str = qualified.toUri().getPath().rstrip("/")

    def uri(self, path: str) -> str:
        return f"{self._root}/{path}"

    def exact_glob(self, path: str) -> str:
        """Spark's file readers take every path for a glob."""
        return re.sub(r"[\\*?\[\]{}]", r"\\\g<0>", self.uri(path))

    def exists(self, path: str) -> bool:
        return bool(self._files.exists(self._path(self.uri(path))))

    def delete(self, path: str) -> None:
        self._files.delete(self._path(self.uri(path)), True)

    def walk(self, path: str) -> Iterator[RawFile]:
        if self.exists(path):
            yield from self._walk(path, self._files.getFileStatus(self._path(self.uri(path))))

    def _walk(self, path: str, status: Any) -> Iterator[RawFile]:
        if TARN_FOLDER.match(path):
            return
        if not status.isDirectory():
            yield RawFile(path, status.getLen())
            return
        for child in self._files.listStatus(status.getPath()):
            name = child.getPath().getName()
            if not IGNORED_NAME.search(name):
                yield from self._walk(f"{path}/{name}" if path else name, child)

    def first_bytes(self, file: RawFile, limit: int) -> bytes:
        stream = self._files.open(self._path(self.uri(file.path)))
        try:
            return bytes(self._java.org.apache.commons.io.IOUtils.toByteArray(stream, min(limit, file.size)))
        finally:
            stream.close()
