from pathlib import Path

import click

from evott.changes.outcome import Difference
from evott.cli.common import PATH, cost_option, headings_option, json_option, show, table
from evott.cli.desk import people_in_words, read_rules, signed, with_costs_given
from evott.cli.keep_options import change_lines
from evott.model.checker import Verdict
from evott.model.errors import InputError
from evott.runs.asking import difference
from evott.runs.opening import open_pair

MOST_NAMED = 8


@click.command()
@click.argument("before", type=PATH)
@click.argument("after", type=PATH)
@click.option(
    "--instance", type=PATH, metavar="INSTANCE|RUN", help="Judge both by the rules of this."
)
@click.option(
    "--sections", type=PATH, multiple=True, metavar="FILE", help="Of a CSV table; once for each."
)
@click.option("--all", "shows_all", is_flag=True, help="List every change and every person.")
@headings_option
@cost_option
@json_option
def diff(
    before: Path,
    after: Path,
    instance: Path | None,
    sections: tuple[Path, ...],
    shows_all: bool,
    headings: Path | None,
    costs: tuple[str, ...],
    as_json: bool,
) -> None:
    """Set two runs or timetables side by side: what moved, the costs, who gains and who loses."""
    if headings and not instance:
        raise InputError("--headings belongs to an --instance")
    sides = open_pair(before, after, read_rules(instance, headings) if instance else None, sections)
    found = difference(*(with_costs_given(side, costs) for side in sides))
    lines = [*change_lines(found.changes, shows_all, "--all"), "", _costs(found), ""]
    for words, people in (("Worse", found.worse_off), ("Better", found.better_off)):
        who = people_in_words(people, len(people) if shows_all else MOST_NAMED)
        lines.append(f"{words} for {who if people else 'nobody'}.")
    show(as_json, found.as_dict(), "\n".join(lines))


def _costs(found: Difference) -> str:
    """Whatever ranks before the soft cost has a row where either has any."""

    def rows(old: dict[str, int], new: dict[str, int]) -> list[list[str]]:
        pairs = ((kind, old.get(kind, 0), new.get(kind, 0)) for kind in old | new)
        return [[kind, f"{was:,}", f"{now:,}", signed(now - was)] for kind, was, now in pairs]

    before, after = found.before, found.after
    return table(
        ["", "before", "after", "change"],
        [
            ["feasible", *("yes" if one.feasible else "no" for one in (before, after)), ""],
            *rows(_faults(before), _faults(after)),
            *rows(before.soft_by_kind, after.soft_by_kind),
            *rows({"soft cost": before.soft}, {"soft cost": after.soft}),
        ],
    )


def _faults(verdict: Verdict) -> dict[str, int]:
    counts = {f"{kind} (hard)": count for kind, count in verdict.hard.items()}
    counts |= {"unplaced": verdict.unplaced, "meetings on one day": verdict.same_day}
    return {kind: count for kind, count in counts.items() if count}
