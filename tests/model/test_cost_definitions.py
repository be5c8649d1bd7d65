"""The costs' definitions, which the checker and the kernels share, against a second wording."""

import os
import re
import shutil
import subprocess
import sys
from itertools import groupby

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from evott.model.rules.day_costs import DAY_COSTS, Day
from tests.support import ROOT, SAMPLE


def runs_of(value, flags):
    return [len(list(run)) for each, run in groupby(flags) if each == value]


PLAINLY = {
    "gaps": lambda day, limit: sum(max(n - limit, 0) for n in runs_of("0", day.strip("0"))),
    "in_a_row": lambda day, limit: sum(max(n - limit, 0) for n in runs_of("1", day)),
    "long_day": lambda day, limit: max(day.count("1") - limit, 0),
}


@pytest.mark.parametrize("name", PLAINLY)
@given(day=st.text("01", min_size=1, max_size=32), limit=st.integers(0, 6))
def test_a_cost_on_sets_of_periods_counts_what_it_says(name, day, limit):
    held = Day(len(day), int(day[::-1], 2))
    assert DAY_COSTS[name].counts(held, limit) == PLAINLY[name](day, limit)


def test_the_manuals_recipe_adds_a_cost_by_one_file(tmp_path):
    """It compiles the faculty kernels anew, as the recipe does."""
    recipe = (ROOT / "docs/development.md").read_text().partition("## Adding a cost")[2]
    recipe = recipe.partition("\n## ")[0]
    (file,) = set(re.findall(r"end of `(evott/\S+\.py)`", recipe))
    code, commands = (
        re.search(f"```{kind}\n(.*?)```", recipe, re.S)[1] for kind in ("python", "sh")
    )
    shutil.copytree(ROOT / "evott", tmp_path / "evott")
    shutil.copytree(SAMPLE, tmp_path / "instances/college")
    with open(tmp_path / file, "a") as source:
        source.write(f"\n\n{code}")
    script = f'evott() {{ "{sys.executable}" -m evott "$@"; }}\n{commands}'
    environment = {**os.environ, "PYTHONPATH": "", "EVOTT_CACHE_DIR": str(tmp_path / "cache")}
    done = subprocess.run(
        ["bash", "-ec", script], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert re.search(r"early: \d+ periods? that a student has among a day's first 4", done.stdout)
    meanings = openpyxl.load_workbook(tmp_path / "start.xlsx")["help"].values
    assert (
        "a cost",
        "early",
        "Busy periods among a day's first, as many as the limit.",
    ) in meanings
