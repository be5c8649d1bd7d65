import shlex
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from evott.changes.suggesting.options import Option, Step
from evott.cli.common import PATH, cost_option, headings_option, json_option, show
from evott.cli.desk import people_in_words, read_rules, signed, with_costs_given
from evott.cli.keep_options import sections_option
from evott.cli.outputs import force_option, prepare_output
from evott.formats.registry import holds_export
from evott.formats.spreadsheets.cells import time_in
from evott.model.errors import InputError
from evott.model.labels import counted, listing
from evott.model.similarity import day_among
from evott.model.week import clock_text
from evott.runs.asking import suggestions
from evott.runs.opening import Opened, edited, edition_after, open_timetable, run_at

MOST_FREE, MOST_BLOCKED = 8, 5  # for each meeting


@click.command()
@click.argument("run", type=PATH)
@click.argument("event")
@click.option("--section", metavar="NAME", help="Only this section.")
@click.option("--meeting", type=int, metavar="N", help="Only the week's Nth meeting.")
@click.option("--to", metavar="WHEN", help="Only a day, a start or both, as in 'Tue 10:00'.")
@click.option("--all", "shows_all", is_flag=True, help="List every place, not only the best.")
@click.option("--apply", type=click.IntRange(1), metavar="N", help="Make the move of this number.")
@click.option("--out", type=PATH, metavar="FILE", help="For --apply: a .csv or .xlsx table.")
@click.option(
    "--timetable", type=PATH, metavar="FILE|RUN", help="Start from this, not the run's best."
)
@sections_option
@headings_option
@cost_option
@force_option
@json_option
def suggest(
    run: Path,
    event: str,
    section: str | None,
    meeting: int | None,
    to: str | None,
    shows_all: bool,
    apply: int | None,
    out: Path | None,
    timetable: Path | None,
    sections: Path | None,
    headings: Path | None,
    costs: tuple[str, ...],
    force: bool,
    as_json: bool,
) -> None:
    """List where else EVENT could go, best first.

    RUN may also be a registry's export or, with --timetable, any instance.
    """
    if (apply is None) != (out is None):
        raise InputError("--apply N and --out FILE go together")
    if out and out.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"{out}: --out is a table, whose name ends in .csv or .xlsx")
    opened = with_costs_given(_opened(run, headings, timetable, sections), costs)
    wanted = _when(to or "", opened.named.week.day_names)
    found = suggestions(opened, event, section, meeting)
    options = [
        o for o in found if all(word in f" {o.place.day} {o.place.start} " for word in wanted)
    ]
    facts: dict[str, Any] = {"options": [option.as_dict() for option in options] if as_json else []}
    if apply and out:
        chosen = _chosen(options, apply)
        prepare_output(out, [run, timetable, sections, headings], force)
        _write(out, opened, chosen)
        lines = [
            *(f"Moved: {_step_in_words(step)}" for step in chosen.steps),
            f"Wrote {out}",
            *_next_steps(run, out, headings),
        ]
        facts = {"applied": chosen.as_dict(), "out": str(out)}
    elif options:
        lines = [*_listed(options, shows_all or bool(to)), *_how_to_apply(options, opened)]
    else:
        lines = [f"{event!r} has no other time or room" + f" that fits {to!r}" * bool(to) + "."]
    show(as_json, facts, "\n".join(lines))


def _opened(
    run: Path, headings: Path | None, timetable: Path | None, sections: Path | None
) -> Opened:
    if run_at(run) and not (headings or (timetable and run_at(timetable))):
        own = open_timetable(run, None)
        return edited(own, timetable, sections) if timetable or sections else own
    problem = read_rules(run, headings)
    if not (timetable or holds_export(run, problem)):
        raise InputError(f"{run}: it holds no timetable; give a run, or add --timetable FILE")
    return open_timetable(timetable or run, problem, sections)


def _when(text: str, days: tuple[str, ...]) -> list[str]:
    """The days and the start that it names, as places spell them, with a space either side."""
    words, found = text.replace(",", " ").split(), list[str]()
    while words:
        for length in range(len(words), 0, -1):
            phrase = " ".join(words[:length])
            start = time_in(phrase)
            if named := day_among(phrase, days) or (start is not None and clock_text(start)):
                break
        else:
            expected = f"neither a time such as 09:30 nor one of {listing(days)}"
            raise InputError(f"--to {text!r}: {words[0]!r} is {expected}")
        words, found = words[length:], [*found, f" {named} "]
    return found


def _chosen(options: list[Option], number: int) -> Option:
    if number > len(options):
        raise InputError(f"--apply {number}: the list has {counted(len(options), 'place')}")
    option = options[number - 1].cleared or options[number - 1]
    if option.blocked_by:
        raise InputError(f"--apply {number}: {option.place} is blocked: {option.blocked_by[0]}")
    return option


def _write(out: Path, opened: Opened, option: Option) -> None:
    from evott.formats.exports.handout import Handout

    handout = Handout(opened.named.problem, option.timetable)
    handout.edition = edition_after(opened.edition, handout, None)
    if out.suffix.lower() == ".csv":
        from evott.formats.exports.csv_file import write_csv

        write_csv(out, handout)
    else:
        from evott.formats.exports.workbook import write_workbook

        write_workbook(out, handout, True)


def _listed(options: list[Option], shows_all: bool) -> Iterator[str]:
    """By meeting. The numbers run through them all, best first."""
    by_meeting: dict[tuple[Any, ...], list[tuple[int, Option]]] = {}
    for number, option in enumerate(options, 1):
        by_meeting.setdefault(option.steps[0][:3], []).append((number, option))
    for _, own in sorted(by_meeting.items(), key=lambda item: (len(item[0][1]), item[0])):
        step = own[0][1].steps[0]
        yield f"{step.title} is {f'at {step.before}' if step.before else 'not placed'}."
        for heading, is_blocked, most in (
            ("Free", False, MOST_FREE),
            ("Blocked", True, MOST_BLOCKED),
        ):
            rows = [row for row in own if bool(row[1].blocked_by) == is_blocked]
            shown = rows if shows_all else rows[:most]
            more = f", the best {len(shown)} of {len(rows)} (--all lists them)" * (shown != rows)
            yield from [f"{heading}{more}:"] if rows else ["No place is free."] * (not is_blocked)
            for number, option in shown:
                yield f"{number:>4}  {option.place}: {_cost_in_words(option)}"
                yield from (f"        {line}" for line in _details(option))
        yield ""


def _cost_in_words(option: Option) -> str:
    kinds = ", ".join(f"{kind} {signed(n)}" for kind, n in option.change_by_kind.items())
    same_day = f", meetings on one day {signed(option.same_day)}" * bool(option.same_day)
    return f"cost {signed(option.change)}" + f" ({kinds})" * bool(kinds) + same_day


def _details(option: Option) -> Iterator[str]:
    yield from (f"With it goes {_step_in_words(step)}" for step in option.steps[1:])
    yield from (f"{cause[0].upper()}{cause[1:]}." for cause in option.blocked_by[:3])
    if len(option.blocked_by) > 3:
        yield f"It has {counted(len(option.blocked_by) - 3, 'further obstacle')}."
    if cleared := option.cleared:
        further = cleared.steps[len(option.steps) :]
        yield from (f"To clear it, move {_step_in_words(step)}" for step in further)
        yield f"With both moves, {_cost_in_words(cleared)}."
    if not (final := cleared or option).blocked_by:
        for words, people in (("Worse", final.worse_off), ("Better", final.better_off)):
            yield from [f"{words} for {people_in_words(people, 3)}."] if people else ()


def _step_in_words(step: Step) -> str:
    return f"{step.title}{f', from {step.before}' * bool(step.before)} to {step.after}."


def _how_to_apply(options: list[Option], opened: Opened) -> list[str]:
    if (options[0].cleared or options[0]).blocked_by:
        return ["No two moves will do. Change the tables, and let `solve --keep` move more."]
    # A workbook brings the students' sections along.
    table = "edited.xlsx" if len(opened.named.problem.choices) else "edited.csv"
    return [f"To make a move, run this again with its number, as in: --apply 1 --out {table}"]


def _next_steps(run: Path, out: Path, headings: Path | None) -> list[str]:
    rules, table = shlex.quote(str(run)), shlex.quote(str(out))
    if not run_at(run):
        flag = f" --headings {shlex.quote(str(headings))}" * bool(headings)
        return [f"To make a run of it: evott solve {rules}{flag} --keep {table} --time 10"]
    return [
        f"To compare:  evott diff {rules} {table}",
        f"To hand out: evott export {rules} --timetable {table} --format html --out timetable.html",
    ]
