"""Choosing a batch's best runs, and packing them as a competition entry."""

import re
import zipfile
from pathlib import Path

from evott.campaign.description import description_pdf
from evott.formats.atomic import replacing
from evott.formats.file_names import safe_file_name
from evott.formats.registry import solution_text
from evott.formats.spreadsheets.formulas import csv_text
from evott.model.errors import InputError
from evott.model.labels import listing
from evott.runs.setups import StoredRun, differing, gather_runs, overran, settings_of


def choose_runs(
    batch: Path, crossover: str | None, setup: str | None = None
) -> dict[str, StoredRun | None]:
    """Each instance's best feasible run, if it has one. Refuses what the rules forbid."""
    runs = _matching(batch, crossover, setup)
    _require_own_runs(runs)
    if varied := differing([settings_of(run.record) for run in runs]):
        flag = "--crossover" if varied == ["crossover"] else "--setup"
        raise InputError(
            f"{batch}: rule 7 allows one version and set of parameters, "
            f"but the runs differ in {listing(varied)}; choose one with {flag}"
        )
    if late := [
        f"{run.folder.path} ({run.record['cpu_seconds']} s)" for run in runs if overran(run.record)
    ]:
        allowed = runs[0].record["params"]["time"]
        raise InputError(
            f"rule 14 disqualifies runs that overran their {allowed:g} s: {listing(late, 4)}"
        )

    chosen: dict[str, StoredRun | None] = dict.fromkeys(run.instance for run in runs)
    feasible = (
        r for r in runs if r.record["status"] == "finished" and r.record["result"]["feasible"]
    )
    for run in sorted(feasible, key=lambda run: (run.record["result"]["soft"], run.record["seed"])):
        chosen[run.instance] = chosen[run.instance] or run
    return chosen


def _matching(batch: Path, crossover: str | None, setup: str | None) -> list[StoredRun]:
    runs = gather_runs([batch])
    if setup not in (None, *(names := dict.fromkeys(run.setup for run in runs))):
        known = listing(map(repr, names))
        raise InputError(f"{batch}: no set-up is called {setup!r}; there are {known}")
    runs = [
        run
        for run in runs
        if setup in (None, run.setup) and crossover in (None, run.record["params"]["crossover"])
    ]
    if not runs:
        raise InputError(f"{batch}: no run has the crossover {crossover!r}")
    return runs


def _require_own_runs(runs: list[StoredRun]) -> None:
    for run in runs:
        if run.record.get("start"):
            raise InputError(
                f"{run.folder.path}: it had a timetable to start from, and rule 7 allows no "
                "knowledge from earlier runs"
            )
        if run.record.get("loop"):
            raise InputError(
                f"{run.folder.path}: a loop of your own made it, which an entry can neither "
                "describe nor repeat (rule 11)"
            )
        if run.record.get("earlier"):
            raise InputError(
                f"{run.folder.path}: another release began it, so it cannot be repeated (rule 11)"
            )


def _plugin_files(run: StoredRun) -> list[Path]:
    folder, plugins = run.folder, run.record["plugins"]
    helpers = [folder.helper(role, n) for role in plugins for n in plugins[role].get("helpers", ())]
    for helper in helpers:
        if not helper.resolve().is_relative_to(folder.plugins.resolve()):
            raise InputError(f"{folder.record}: damaged: a helper lies outside the run's folder")
    return [*map(folder.plugin, plugins), *helpers]


def write_entry(path: Path, runs: list[StoredRun], name: str, email: str) -> None:
    if not name.strip() or not name.isprintable():
        raise InputError(f"--name {name!r} must be one line of text")
    if not re.fullmatch(r"[^@\s]+@[^@\s]+", email):
        raise InputError(f"--email {email!r} is not an e-mail address")
    by_stem = {safe_file_name(run.instance): run for run in runs}
    by_stem = dict(sorted(by_stem.items(), key=lambda item: item[0] + item[1].folder.best.suffix))
    seeds: list[tuple[object, ...]] = [
        ("instance", "seed", "soft", "cpu_seconds", "generations", "run")
    ]
    with replacing(path) as scratch, zipfile.ZipFile(scratch, "w", zipfile.ZIP_DEFLATED) as archive:
        for stem, run in by_stem.items():
            archive.writestr(stem + run.folder.best.suffix, _checked_solution(run))
            folder, record, result = run.folder, run.record, run.record["result"]
            for file in (
                folder.record,
                folder.problem,
                folder.log,
                folder.best,
                *_plugin_files(run),
            ):
                archive.write(file, f"runs/{stem}/{file.relative_to(folder.path).as_posix()}")
            seeds.append(
                (
                    run.instance,
                    record["seed"],
                    result["soft"],
                    record["cpu_seconds"],
                    result["generations"],
                    f"runs/{stem}",
                )
            )
        details = [name.strip(), email, *(run.record["result"]["soft"] for run in by_stem.values())]
        archive.writestr("details.txt", "".join(f"{item}\n" for item in details))
        archive.writestr("seeds.csv", csv_text(seeds))
        archive.writestr("description.pdf", description_pdf(runs))


def _checked_solution(run: StoredRun) -> str:
    folder = run.folder
    for file in (folder.log, *_plugin_files(run)):
        if not file.is_file():
            raise InputError(f"{file}: missing, so this run could not be repeated (rule 11)")
    problem = folder.read_problem()
    timetable = folder.read_best(problem)
    verdict, claimed = folder.verdict_of(problem, timetable), run.record["result"]["soft"]
    if not verdict.feasible or verdict.soft != claimed:
        found = f"costs {verdict.soft}" if verdict.feasible else "is not feasible"
        raise InputError(f"{folder.best}: {found}, but run.json says feasible at {claimed}")
    return solution_text(timetable, problem, run.record["cpu_seconds"])
