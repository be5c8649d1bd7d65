"""A seed gives the run that it gave when the search got its version."""

import json
import sys

import pytest

from evott.evolution.evolution import PHASES
from evott.version import SEARCH_VERSION
from tests import pin

PINNED = json.loads(pin.FILE.read_text())


def test_the_pinned_runs_are_of_this_search_and_go_through_every_phase():
    assert PINNED["search_version"] == SEARCH_VERSION, "run `python -m tests.pin`"
    assert {phase for run in PINNED["runs"].values() for phase in run["phases"].split()} == {
        *PHASES
    }


@pytest.mark.parametrize("name", pin.CASES)
def test_a_pinned_run_repeats(name):
    assert pin.trace(name) == PINNED["runs"][name], "the search has changed: raise SEARCH_VERSION"


@pytest.mark.parametrize("name", ["orders and courses", "lengths"])
def test_no_run_rests_on_how_python_sums_floats(monkeypatch, name):
    """Python 3.12 compensates for rounding, and 3.11 does not. Here any such sum is far off."""

    def poor_sum(values, start=0):
        total = exact_sum(values, start)
        return total + 1 if isinstance(total, float) else total

    exact_sum = sum
    for module_name, module in list(sys.modules.items()):
        if module_name.startswith(("evott.evolution", "evott.search", "evott.runs")):
            monkeypatch.setattr(module, "sum", poor_sum, raising=False)
    assert pin.trace(name) == PINNED["runs"][name]
