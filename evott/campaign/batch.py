"""A batch: instances x seeds x set-ups, of which only the missing runs are made."""

import re
from collections.abc import Callable, Generator, Sequence
from contextlib import closing, nullcontext, suppress
from itertools import product
from pathlib import Path
from typing import NamedTuple

from evott.campaign.batch_folder import BatchFolder, RunKey
from evott.campaign.forecast import forecast
from evott.campaign.instances import Instances
from evott.campaign.job import Job, Outcome
from evott.campaign.local import run_locally
from evott.campaign.setups import LoadedSetup
from evott.evolution.params import checked_seed
from evott.formats.atomic import FileHeld
from evott.model.errors import InputError
from evott.runs.folder import make_folder
from evott.runs.locking import exclusive

MOST_SEEDS = 100_000
MOST_RUNS = 1_000_000

Say = Callable[[str], None]
Cluster = tuple[str | None, int]  # a scheduler's address, or else a number of local workers


class Tally(NamedTuple):
    made: int
    kept: int
    failed: int


def parse_seeds(text: str) -> list[int]:
    """From `1-10`, `3` or `1,4,7-9`."""
    seeds: list[int] = []
    for part in text.split(","):
        match = re.fullmatch(r"\s*([0-9]{1,19})\s*(?:-\s*([0-9]{1,19})\s*)?", part)
        span = (
            range(int(match[1]), checked_seed(int(match[2] or match[1])) + 1) if match else range(0)
        )
        if not 0 < span.stop - span.start <= MOST_SEEDS - len(seeds):
            raise InputError(
                f"--seeds {text}: expected up to {MOST_SEEDS:,} seeds such as 1-10 or 1,4,7-9"
            )
        seeds += span
    return list(dict.fromkeys(seeds))


def run_batch(
    instances: Instances,
    seeds: Sequence[int],
    setups: Sequence[LoadedSetup],
    folder: BatchFolder,
    cluster: Cluster,
    say: Say,
    progress: Callable[[float, str], None],
    dry_run: bool = False,
) -> Tally:
    """Says first how much work it is. A dry run stops there, and writes nothing."""
    problems, digests, faults, costs, cost_files = instances
    if (runs := (len(problems) + len(faults)) * len(seeds) * len(setups)) > MOST_RUNS:
        raise InputError(f"that is {runs:,} runs, and a batch takes up to {MOST_RUNS:,}")
    for fault in faults.values():
        say(f"Error: {fault}")
    if not dry_run:
        make_folder(folder.path)
    with nullcontext() if dry_run else exclusive(folder.path):
        named = _distinct(folder.join(setups, digests), setups, say)
        wanted = [
            RunKey(instance, setup, seed)
            for seed, instance, setup in product(seeds, [*problems, *faults], named)
        ]
        missing = [key for key in wanted if not folder.has(key)]
        jobs, import_path = {}, str(Path.cwd())
        for key in missing:
            setup = named[key.setup]
            if key.instance in faults:
                folder.add_failure(key, setup.shown, faults[key.instance])
            else:
                problem, files = problems[key.instance], setup.files | cost_files
                jobs[key] = Job(problem, setup.params, key.seed, files, import_path, costs)
        say(forecast(wanted, jobs, folder.rows(), None if cluster[0] else cluster[1]))
        if dry_run:
            return Tally(0, len(wanted) - len(missing), len(missing) - len(jobs))
        folder.write_record()
        made = _run(jobs, named, folder, cluster, say, progress) if jobs else 0
        folder.write_results()
    return Tally(made, len(wanted) - len(missing), len(missing) - made)


def _distinct(names: list[str], setups: Sequence[LoadedSetup], say: Say) -> dict[str, LoadedSetup]:
    named: dict[str, LoadedSetup] = {}
    for name, setup in zip(names, setups, strict=True):
        if (first := named.setdefault(name, setup)).name != setup.name:
            say(f"Note: {setup.name} has the same parameters as {first.name}, so they run as one.")
    return named


def _run(
    jobs: dict[RunKey, Job],
    setups: dict[str, LoadedSetup],
    folder: BatchFolder,
    cluster: Cluster,
    say: Say,
    progress: Callable[[float, str], None],
) -> int:
    made = 0
    _show_results_so_far(folder)
    with closing(_outcomes(jobs, cluster, say)) as outcomes:
        progress(0, f"0 of {len(jobs)} runs")
        for done, (key, outcome) in enumerate(outcomes, 1):
            if outcome.error:
                say(f"Error: {key.instance}, {key.setup}, seed {key.seed}: {outcome.error}")
                folder.add_failure(key, setups[key.setup].shown, outcome.error)
            else:
                folder.add(key, outcome.files)
                made += 1
            _show_results_so_far(folder)
            progress(done / len(jobs), f"{done} of {len(jobs)} runs")
    return made


def _show_results_so_far(folder: BatchFolder) -> None:
    with suppress(FileHeld):  # it may be open in a spreadsheet for as long as the batch runs
        folder.write_results()


def _outcomes(
    jobs: dict[RunKey, Job], cluster: Cluster, say: Say
) -> Generator[tuple[RunKey, Outcome], None, None]:
    scheduler, workers = cluster
    if not scheduler:
        return run_locally(jobs, workers)
    from evott.campaign.cluster import run_on_cluster

    return run_on_cluster(jobs, scheduler, say)
