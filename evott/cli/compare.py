import shlex
from dataclasses import asdict
from pathlib import Path

import click

from evott import analysis
from evott.cli.common import PATH, json_option, say, show, table
from evott.runs.folder import find_runs


@click.command()
@click.argument("batches", nargs=-1, required=True, type=PATH, metavar="BATCH...")
@click.option("--against", metavar="SET-UP", help="Test only this one against each of the others.")
@json_option
def compare(batches: tuple[Path, ...], against: str | None, as_json: bool) -> None:
    """Compare batches, or the set-ups of one, on runs paired by instance and seed."""
    runs = analysis.load(*batches)
    if len(folders := [run.path for batch in batches for run in find_runs(batch)]) == 2:
        command = shlex.join(["evott", "diff", *map(str, folders)])
        say(f"Note: this tests methods over many runs. For two timetables, use: {command}")
    found = analysis.compare(runs, against)
    for warning in found.warnings:
        say(f"Warning: {warning}")
    setups = table(
        ["set-up", "runs", "feasible", "mean soft cost", "95% interval", "mean rank"],
        [
            [
                s["name"],
                s["runs"],
                s["feasible"],
                *_estimate(s["mean"], s["ci"]),
                "-" if s["mean_rank"] is None else f"{s['mean_rank']:.2f}",
            ]
            for s in found.setups
        ],
    )
    tests = table(
        ["a - b", "pairs", "difference", "95% interval", "effect size", "corrected p"],
        [
            [
                f"{t['a']} - {t['b']}",
                t["pairs"],
                *_estimate(t["mean_difference"], t["ci"]),
                f"{t['effect_size']:+.2f}",
                f"{t['p_corrected']:.2g}",
            ]
            for t in found.comparisons
        ],
    )
    verdicts = filter(None, [*found.comparisons, found.friedman])
    conclusions = "\n".join(verdict["conclusion"] for verdict in verdicts)
    show(as_json, asdict(found), "\n\n".join([setups, tests, conclusions]))


def _estimate(mean: float | None, interval: list[float] | None) -> list[str]:
    return [
        "-" if mean is None else f"{mean:.1f}",
        "{:.1f} to {:.1f}".format(*interval) if interval else "-",
    ]
