"""Every example in the README and the docs runs, and prints what the page shows."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

from pwexplore.cli import main
from pwexplore.support.limits import DEFAULTS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_and_links(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    monkeypatch.chdir(tmp_path)
    text = page.read_text(encoding="utf-8")
    assert doctest.testfile(str(page), module_relative=False, encoding="utf-8").failed == 0
    for command in re.findall(r"(?m)^pwexplore (.*)$", "".join(re.findall(r"```sh\n(.*?)```", text, re.S))):
        assert main(shlex.split(command)) == 0
    for link in re.findall(r"(?<!`)\[[^]`]+\]\((?!https:)([\w./-]+\.\w+|LICENSE)\)", text):
        assert (page.parent / link).exists(), link


def test_the_limits_are_those_stated():
    rows = re.findall(r"\| `(\w+)` \| ([0-9,]+) \|", (ROOT / "docs" / "input.md").read_text(encoding="utf-8"))
    assert {name: int(value.replace(",", "")) for name, value in rows} == DEFAULTS
