from dataclasses import asdict
from pathlib import Path

import click

from evott import analysis
from evott.cli.common import PATH, json_option, say, show, table


@click.command()
@click.argument("batches", nargs=-1, required=True, type=PATH, metavar="BATCH...")
@json_option
def compare(batches: tuple[Path, ...], as_json: bool) -> None:
    """Compare batches, or the crossovers of one, on runs paired by instance and seed."""
    found = analysis.compare(analysis.load(*batches))
    for warning in found.warnings:
        say(f"Warning: {warning}")
    setups = table(
        ["set-up", "runs", "feasible", "mean soft cost", "95% interval"],
        [
            [s["name"], s["runs"], s["feasible"], *_estimate(s["mean"], s["ci"])]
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
    conclusions = "\n".join(test["conclusion"] for test in found.comparisons)
    show(as_json, asdict(found), "\n\n".join([setups, tests, conclusions]))


def _estimate(mean: float | None, interval: list[float] | None) -> list[str]:
    return [
        "-" if mean is None else f"{mean:.1f}",
        "{:.1f} to {:.1f}".format(*interval) if interval else "-",
    ]
