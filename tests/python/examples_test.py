"""The examples, and the module's page."""

import inspect
import re
from pathlib import Path

import pytest

import sparseplan
from worlds import SOURCE, run_python

PAGE = (SOURCE / "man/sparseplan-python.3").read_text()


def test_the_path_is_plotted(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("MPLCONFIGDIR", str(tmp_path))
    printed = run_python(SOURCE / "examples/plot_path.py", tmp_path / "path.svg")
    assert printed.startswith("solved, cost ")
    assert "Cost " + printed.split()[-1] in (tmp_path / "path.svg").read_text()


def test_the_global_planner_answers_as_the_one_in_c() -> None:
    expected = (SOURCE / "tests/support/global_planner.txt").read_text()
    assert run_python(SOURCE / "examples/global_planner.py") == expected


def test_the_pages_example_prints_what_the_page_says() -> None:
    examples = PAGE.partition(".Sh EXAMPLES")[2]
    program, printed = re.findall(r"^\.Bd -literal.*?\n(.*?)^\.Ed", examples, re.M | re.S)[:2]
    assert run_python("-c", program) == printed


def test_the_page_names_all_that_is_public() -> None:
    names = set(sparseplan.__all__)
    names |= {name for name in vars(sparseplan.Planner) if not name.startswith("_")}
    for record in (sparseplan.Result, sparseplan.Report, sparseplan.Info, sparseplan.Stats):
        names |= set(inspect.get_annotations(record))
    assert names - set(re.findall(r"\w+", PAGE)) == set()
