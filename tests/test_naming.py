"""A reader who has learnt a name can rely on it everywhere in the package."""

import ast
import re
from collections import defaultdict
from pathlib import Path

import pwexplore

PACKAGE = Path(pwexplore.__file__).parent
MODULES = {str(path.relative_to(PACKAGE)): ast.parse(path.read_text("utf-8")) for path in PACKAGE.rglob("*.py")}


def type_names(module):
    """The classes, and the aliases: names in CamelCase that are assigned at the top level."""
    for node in ast.walk(module):
        if isinstance(node, ast.ClassDef):
            yield node.name.lstrip("_")
    for node in module.body:
        if isinstance(node, ast.Assign | ast.AnnAssign):
            for target in node.targets if isinstance(node, ast.Assign) else [node.target]:
                names = (each.id.lstrip("_") for each in ast.walk(target) if isinstance(each, ast.Name))
                yield from (name for name in names if re.match("[A-Z]+[a-z]", name))


def private_names(module):
    """Those that a file takes from another, by importing them or through the other's name."""
    imported = set()
    for node in ast.walk(module):
        if isinstance(node, ast.ImportFrom) and node.level:
            imported.update(each.asname or each.name for each in node.names)
            yield from (each.name for each in node.names if re.match("_[^_]", each.name))
    for node in ast.walk(module):
        if isinstance(node, ast.Attribute) and re.match("_[^_]", node.attr):
            owner = getattr(node.value, "id", None)
            if owner in imported and node.attr not in ("_replace", "_asdict", "_fields", "_make"):
                yield f"{owner}.{node.attr}"


def test_a_type_name_has_one_meaning():
    files = defaultdict(list)
    for file, module in MODULES.items():
        for name in type_names(module):
            files[name].append(file)
    assert {"Amplitude", "Poly"} <= files.keys()
    assert {name: found for name, found in files.items() if len(found) > 1} == {}


def test_no_file_takes_a_private_name_from_another():
    assert list(private_names(ast.parse("from .a import _b, c\nc._d"))) == ["_b", "c._d"]
    assert [(file, name) for file, module in MODULES.items() for name in private_names(module)] == []
