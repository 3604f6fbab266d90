"""Questions for Tarn, which alone can see the lakehouse."""

import importlib
import json
from typing import Any

from .report import refuse


def ask(kind: str, **details: object) -> Any:
    answer = json.loads(importlib.import_module("tarn_host").ask(json.dumps({"kind": kind, **details})))
    if "problem" in answer:
        refuse(answer["problem"]["message"], answer["problem"].get("hint", ""))
    return answer["value"]
