"""The examples of the manual and of the docstrings run, and the calls of other packages agree with ours."""

import doctest
import re
from pathlib import Path

import pytest

import lifedist

PACKAGE = Path(__file__).parents[1]


def run_examples(page):
    blocks, names = re.findall(r"```python\n(.*?)```", page, re.DOTALL), {}
    assert blocks
    for block in blocks:
        exec(block, names)  # noqa: S102
    return names


def test_the_manual_runs_and_its_two_sides_agree():
    page = (PACKAGE / "../../docs/python.md").read_text()
    names = run_examples(page)
    rows = re.findall(r"^\| (\w+) \| `(.*)` \| `(.*)` \|$", page, re.MULTILINE)
    assert {package for package, _, _ in rows} == {"scipy", "lifelines", "reliability", "surpyval"}
    for _, theirs, ours in rows:
        # The other packages stop their searches at about this precision.
        assert eval(ours, names) == pytest.approx(float(eval(theirs, names)), rel=1e-3), ours


def test_the_readme_runs():
    assert run_examples((PACKAGE / "README.md").read_text())["fit"].status == "converged"


def test_the_docstrings_run():
    failed, attempted = doctest.testmod(lifedist, globs=vars(lifedist).copy())
    assert failed == 0 < attempted
