"""Helpers beside a plug-in's file, and the names of plug-ins that have no file."""

import shutil
from dataclasses import dataclass
from functools import partial

import numpy as np
import pytest
from deap import tools

import evott
from evott import analysis
from evott.plugins.naming import name_of
from tests.support import MEDIUM, cli, cli_json, edit_record, record_of, refusal, rows_of

PLUGIN = """import helper
def crossover(mother, father, problem, rng):
    from lab.mixing import mix
    return mix(mother, father, helper.SHARE, rng)
"""
MIXING = """import numba, numpy as np
from . import limits
def mix(mother, father, share, rng):
    return np.where(rng.random(len(mother)) < min(share, limits.MOST), father, mother)
"""
FLAGS = ("--generations", 10, "--seed", 1, "--population", 2)


def write_lab(folder, share):
    files = {
        "mine.py": PLUGIN,
        "helper.py": f"SHARE = {share}\n",
        "lab/mixing.py": MIXING,
        "lab/limits.py": "MOST = 1\n",
        "unused.py": "raise SystemExit",
        "numpy.py": "raise SystemExit",
    }
    (folder / "lab").mkdir(parents=True)
    for name, text in files.items():
        (folder / name).write_text(text)
    return folder / "mine.py"


def solved(tmp_path, share):
    run, plugin = tmp_path / f"run-{share}", write_lab(tmp_path / f"lab-{share}", share)
    cli("solve", MEDIUM, *FLAGS, "--crossover", plugin, "--out", run)
    return run


def test_the_run_folder_keeps_the_helpers_and_replays_without_the_originals(tmp_path):
    run = solved(tmp_path, 0.5)
    shutil.rmtree(tmp_path / "lab-0.5")
    helpers = record_of(run)["plugins"]["crossover"]["helpers"]
    assert list(helpers) == ["helper.py", "lab/limits.py", "lab/mixing.py"]
    assert cli_json("replay", run, "--trust")["identical"]
    (run / "plugins/crossover/helper.py").write_text("SHARE = 0.6\n")
    assert "helper.py: changed since the run" in refusal("replay", run, "--trust")
    edit_record(run, lambda record: record["plugins"]["crossover"].update(helpers={"../x.py": ""}))
    assert "damaged" in refusal("replay", run, "--trust")


def test_two_plug_ins_each_get_their_own_helper(tmp_path):
    runs = solved(tmp_path, 0), solved(tmp_path, 1)
    last = [rows_of(run / "births.csv")[-1] for run in runs]
    assert (last[0]["crossed_to_mother"], last[1]["crossed_to_father"]) == ("0", "0")
    assert analysis.load(*runs).results["setup"].nunique() == 2


def test_a_fault_in_a_helper_names_its_line(tmp_path):
    plugin = write_lab(tmp_path / "lab", "'half'")
    said = refusal("solve", MEDIUM, *FLAGS, "--crossover", plugin, "--out", tmp_path / "run")
    assert "mixing.py, line 4: the crossover raised TypeError" in said


@dataclass
class Mix:
    share: float

    def __call__(self, mother, father, problem, rng):
        self.calls = getattr(self, "calls", 0) + 1
        return np.where(rng.random(len(mother)) < self.share, father, mother)


@pytest.mark.parametrize(
    ("make", "name"),
    [(Mix, "Mix(share={})"), (lambda p: partial(tools.cxUniform, indpb=p), "cxUniform(indpb={})")],
)
def test_callables_are_set_ups_by_their_arguments(tmp_path, medium, make, name):
    for share in (0.1, 0.9):
        crossover = make(share)
        for seed in (1, 2):
            out = tmp_path / f"{share}-{seed}"
            evott.solve(medium, crossover=crossover, seed=seed, generations=4, effort=0.1, out=out)
    setups = analysis.load(tmp_path).results["setup"].tolist()
    assert setups == [name.format(share) for share in (0.1, 0.1, 0.9, 0.9)]


def test_a_name_holds_no_address_and_a_long_argument_is_hashed_whole():
    names = [name_of(Mix(np.arange(5000) == n)) for n in (2500, 2500, 2501)]
    assert names[0] == names[1] != names[2]
    assert len(names[0]) < 30
    assert (
        name_of(partial(Mix(0.5).__call__, key=object())) == "Mix(share=0.5).__call__(key=object)"
    )
