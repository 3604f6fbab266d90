"""The runtime package as one piece of source, so that a job needs no other file."""

import ast
import re
from pathlib import Path

RUNTIME = Path(__file__).parent.parent / "runtime"


def runtime_source() -> str:
    imports: set[str] = set()
    bodies: dict[str, str] = {}

    def add(module: str) -> None:
        if module in bodies:
            return
        source = (RUNTIME / f"{module}.py").read_text(encoding="utf-8")
        lines = source.split("\n")
        for statement in reversed(ast.parse(source).body):
            if isinstance(statement, ast.ImportFrom) and statement.level:
                add(str(statement.module))
            elif isinstance(statement, ast.Import | ast.ImportFrom):
                for name in statement.names:
                    statement.names = [name]
                    imports.add(ast.unparse(statement))
            else:
                continue
            del lines[statement.lineno - 1 : statement.end_lineno]
        bodies[module] = re.sub(r'\A(""".*?""")\n+', r"\1\n\n", "\n".join(lines).strip(), flags=re.DOTALL)

    add("lakehouse")
    ordered = sorted(imports, key=lambda line: ("__future__" not in line, line.startswith("from"), line))
    return "\n\n\n".join(["\n".join(ordered), *bodies.values()])
