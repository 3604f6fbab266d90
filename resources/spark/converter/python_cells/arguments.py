"""A script's command line, which a job would supply."""

import argparse
from typing import Any

from ..report import report
from ..session_settings import supplied
from ..unknown import Unknown


class ArgumentParser(argparse.ArgumentParser):
    """Each argument has the value of `--set`, or else its default."""

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        if args is not None:
            return super().parse_known_args(args, namespace)
        values = dict(self._defaults)
        for action in self._actions:
            text = supplied.get(action.dest, supplied.get(action.dest.replace("_", "-"), action.default))
            if text is None and action.required:
                values[action.dest] = Unknown(report.needs_value("argument", action.dest))
            elif isinstance(text, str) and action.nargs == 0:
                values[action.dest] = text.lower() == "true"
            else:
                values[action.dest] = (
                    action.type(text) if isinstance(text, str) and callable(action.type) else text
                )
        return argparse.Namespace(**values), []
