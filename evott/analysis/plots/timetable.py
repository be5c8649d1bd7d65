import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from evott.analysis.loading import Runs
from evott.analysis.plots.canvas import axes_for, figure_of, literal, require_one_instance
from evott.model.counting import seats_needed
from evott.model.labels import names_of
from evott.model.problem import Problem
from evott.model.week import minutes_of
from evott.model.weekdays import labelled

MOST_ROOM_LABELS = 25


def plot_timetable(runs: Runs, ax: Axes | None = None) -> Figure:
    """The best timetable as a grid of rooms and periods, shaded by each meeting's students."""
    require_one_instance(runs)
    best = runs.best()
    problem, grid = best.problem, labelled(best.problem.week.grid)
    timetable = best.stored[0].folder.read_best(problem)
    needs = seats_needed(problem, problem.attendance(timetable.sections))
    students = np.full((problem.n_rooms, grid.n_slots), np.nan)
    for event in np.flatnonzero(timetable.rooms >= 0).tolist():
        cells = timetable.rooms[event], _periods(problem, event, timetable.slots[event])
        students[cells] = np.fmax(students[cells], needs[event])  # other weeks may share a cell

    ax = axes_for(ax, (11.2, 3.2))
    image = ax.imshow(students, aspect="auto", cmap="viridis_r", vmin=0, interpolation="none")
    figure_of(ax).colorbar(image, ax=ax, label="students", pad=0.01)
    starts = grid.day_starts
    ax.vlines(starts[1:-1] - 0.5, -0.5, problem.n_rooms - 0.5, color="black", linewidth=1)
    ax.set_xticks((starts[1:] + starts[:-1] - 1) / 2, map(literal, grid.day_names))
    if problem.n_rooms <= MOST_ROOM_LABELS:
        rooms = map(literal, names_of(problem).rooms)
        ax.set_yticks(range(problem.n_rooms), rooms, fontsize="small")
    ax.set_ylabel("room")
    return figure_of(ax)


def _periods(problem: Problem, event: int, slot: int) -> list[int]:
    """Those of the grid that a meeting overlaps."""
    week, grid = problem.week, problem.week.grid
    if not week.patterns:
        return list(range(slot, min(slot + problem.lengths[event], week.n_slots)))
    days, start, end, _ = week.patterns[slot]
    return [
        period
        for period, (first, last) in enumerate(grid.times)
        if days >> grid.day_of[period] & 1 and start < minutes_of(last) and minutes_of(first) < end
    ]
