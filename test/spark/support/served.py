"""Asks a served Tarn what its window would show."""

import json
import os
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from typing import Any
from urllib.parse import parse_qs, urlsplit

from support.lakehouse import CHECKOUT, Lakehouse


@contextmanager
def served(lake: Lakehouse) -> Iterator[Callable[..., Any]]:
    node = os.environ.get("TARN_TEST_NODE", "node")
    command = [node, str(CHECKOUT / "bin/tarn.js"), "serve", str(lake.root)]
    with (
        tempfile.TemporaryDirectory() as settings,
        subprocess.Popen(
            command, stdout=subprocess.PIPE, text=True, env={**os.environ, "TARN_DATA_DIR": settings}
        ) as server,
    ):
        try:
            assert server.stdout
            url = urlsplit(server.stdout.readline().strip())
            token = parse_qs(url.query)["token"][0]
            headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}

            def request(name: str, /, **values: object) -> Any:
                with closing(HTTPConnection(url.netloc)) as connection:
                    connection.request(
                        "POST", "/api/request", json.dumps({"name": name, "input": values}), headers
                    )
                    reply = json.load(connection.getresponse())
                assert reply["ok"], reply
                return reply["value"]

            yield request
        finally:
            server.terminate()
