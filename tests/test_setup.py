"""`run.py`, and what `pyproject.toml` declares."""

import ast
import importlib.util
import re
import sys
import tomllib
import venv
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def normalized(requirement):
    return re.match(r"[\w.-]+", requirement)[0].lower().replace("_", "-")


def test_every_imported_package_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    declared = set(map(normalized, project["dependencies"] + project["optional-dependencies"]["wilson"]))
    imported = set()
    for path in (ROOT / "pwexplore").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                imported.update(each.name.partition(".")[0] for each in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.partition(".")[0])
    owners = packages_distributions()
    foreign = imported - sys.stdlib_module_names
    assert {name for name in foreign if declared.isdisjoint(map(normalized, owners[name]))} == set()


@pytest.fixture
def script(tmp_path):
    """A copy of run.py, beside a .venv as Debian leaves it without python3-venv."""
    (tmp_path / "run.py").write_bytes((ROOT / "run.py").read_bytes())
    spec = importlib.util.spec_from_file_location("run", tmp_path / "run.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    venv.create(module.ENVIRONMENT, with_pip=False, symlinks=sys.platform != "win32")
    return module


def test_an_environment_whose_python_is_gone_is_rebuilt(script):
    script.PYTHON.unlink()
    script.PYTHON.write_text("")
    script.make_environment()
    assert script.works("import pip")


def test_a_missing_ensurepip_is_named(script, monkeypatch):
    monkeypatch.setitem(sys.modules, "ensurepip", None)
    with pytest.raises(SystemExit, match="python3-venv"):
        script.make_environment()
