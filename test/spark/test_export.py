"""What export writes and refuses. These need Python, but no cluster."""

import ast
import json
import sys
from pathlib import Path

import pytest

from common.refusal import Refusal
from exporter.queries import translate_query
from exporter.sql_types import DOUBLE, INT, TEXT, decimal
from support.lakehouse import Lakehouse
from translation.queries import REFUSED

COLUMNS = [("id", INT), ("g", TEXT), ("s", TEXT), ("x", DOUBLE), ("d", decimal(9, 3))]
AWKWARD = "\"\"\"\nimport awkward\r\\ ''' {name} tarn-export-1:0"


@pytest.fixture(autouse=True)
def python(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("TARN_PYTHON", sys.executable)


def write_pipeline(lake: Lakehouse, sql: str) -> None:
    spec = {
        "format": 1,
        "parameters": {"note": {"value": AWKWARD}},
        "tables": {"notes": {"layer": "gold", "description": AWKWARD}},
    }
    lake.write({"pipelines/shop/pipeline.yaml": json.dumps(spec), "pipelines/shop/notes.sql": sql})


@pytest.mark.parametrize(("sql", "construct"), REFUSED.items())
def test_refuses_what_may_mean_something_else(sql: str, construct: str) -> None:
    with pytest.raises(Refusal) as refusal:
        translate_query(sql, {"samples": COLUMNS, "others": COLUMNS}, [("a", INT)])
    assert construct in refusal.value.construct


def test_refuses_a_result_whose_type_is_not_the_one_that_duckdb_gives() -> None:
    with pytest.raises(Refusal, match="DOUBLE in Tarn but would be INT"):
        translate_query("SELECT id FROM samples", {"samples": COLUMNS}, [("id", DOUBLE)])


def test_a_refusal_names_the_table_and_writes_nothing(lake: Lakehouse, tmp_path: Path) -> None:
    write_pipeline(lake, "SELECT soundex FROM (SELECT levenshtein('a', 'b') AS soundex)")
    result = lake.tarn("export", "shop", "--to", "spark", "--out", tmp_path / "job", check=False)
    assert result.returncode == 1
    assert "pipelines/shop/notes.sql: notes cannot be exported" in result.stderr
    assert "levenshtein()" in result.stderr
    assert not (tmp_path / "job").exists()


def test_text_stays_text_and_the_notebook_is_the_same_job(lake: Lakehouse, tmp_path: Path) -> None:
    write_pipeline(lake, "SELECT $note AS note")
    for _ in range(2):
        lake.tarn("export", "shop", "--to", "spark", "--out", tmp_path)
    script = ast.parse((tmp_path / "job.py").read_text())
    run = next(each for each in script.body if isinstance(each, ast.FunctionDef) and each.name == "run")
    assert [type(each) for each in run.body] == [ast.Assign, ast.Expr]

    cells = json.loads((tmp_path / "job.ipynb").read_text())["cells"]
    notebook = ast.parse("\n".join("".join(each["source"]) for each in cells if each["cell_type"] == "code"))
    assert [ast.dump(each).split() for each in notebook.body[-2:]] == [
        ast.dump(each).split() for each in run.body
    ]


def test_the_embedded_runtime_defines_each_name_once(lake: Lakehouse, tmp_path: Path) -> None:
    write_pipeline(lake, "SELECT 1 AS one")
    lake.tarn("export", "shop", "--to", "spark", "--out", tmp_path)
    names = []
    for each in ast.parse((tmp_path / "job.py").read_text()).body:
        if isinstance(each, ast.FunctionDef | ast.ClassDef):
            names.append(each.name)
        elif isinstance(each, ast.Assign):
            names += map(ast.unparse, each.targets)
        elif isinstance(each, ast.Import | ast.ImportFrom):
            names += [name.asname or name.name for name in each.names]
    assert "Lakehouse" in names
    assert [name for name in names if names.count(name) > 1] == []
