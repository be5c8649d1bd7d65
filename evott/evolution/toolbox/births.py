"""Reading the changes in a user's population as births, so that its logs are the usual ones."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from evott.evolution.individual import Individual
from evott.evolution.loop import Birth
from evott.evolution.phases.annealing import Annealing
from evott.evolution.toolbox.guided_steps import GuidedSteps
from evott.evolution.toolbox.individuals import Trace, attach
from evott.search.solution import Solution


def births_into(
    steps: GuidedSteps, population: Sequence[Any], child: Any, parents: Sequence[Any], name: str
) -> Iterator[Birth]:
    """Bring the evolution's population to the user's. Each new member is born in turn, and takes
    the place of one that has gone. `child` is born in any case, whether it got in or not."""
    evolution, read = steps.evolution, steps.traces.read
    members, known = evolution.population, {member.id: member for member in evolution.population}
    given = tuple(number for parent in parents for number in read(parent, "parent").parents[:1])
    gone, newcomers = _changes(steps, population, child)
    is_turned_away = child is not None and all(one is not child for one in population)
    for individual in [*newcomers, *[child] * is_turned_away]:
        trace = read(individual)
        family = [known[number] for number in given or trace.parents if number in known]
        birth = _birth(steps, trace, family, name)
        attach(individual, trace.of_member(birth.child.id))
        known[birth.child.id] = birth.child  # one that was selected twice is its copy's mother
        if is_turned_away and individual is child:
            left_out: Individual | None = birth.child
        elif gone:
            left_out = next((mother for mother in family[:1] if mother in gone), gone[0])
            gone.remove(left_out)
            members[members.index(left_out)] = birth.child
        else:
            left_out = None
            members.append(birth.child)
        evolution.generation, evolution.best = birth.child.id, evolution.context.best
        yield birth._replace(left_out=left_out)
    members[:] = [member for member in members if member not in gone]


def _changes(
    steps: GuidedSteps, population: Sequence[Any], child: Any
) -> tuple[list[Individual], list[Any]]:
    """The members that have gone, and the individuals that are new. They are told apart by their
    timetables, since DEAP's algorithms clone all that they keep."""
    before, newcomers = defaultdict(list), []
    for member in steps.evolution.population:
        before[_key(member.solution)].append(member)
    for individual in population:
        trace = steps.traces.read(individual, "member")
        if individual is not child and (alike := before[_key(trace.solution)]):
            member = next((one for one in alike if (one.id,) == trace.parents), alike[0])
            alike.remove(member)
            attach(individual, trace.of_member(member.id))
        else:
            newcomers.append(individual)
    return [member for alike in before.values() for member in alike], newcomers


def _key(solution: Solution) -> bytes:
    return solution.slots.tobytes() + solution.rooms.tobytes() + solution.sections.tobytes()


def _birth(steps: GuidedSteps, trace: Trace, family: list[Individual], name: str) -> Birth:
    """`name` stands for whatever the loop did that the toolbox has not seen."""
    context = steps.evolution.context
    context.generation = steps.evolution.generation + 1
    is_recombined = trace.guide is not None and len(trace.parents) > 1
    operator = context.operators.names["crossover"] if is_recombined else name
    child = context.newborn(trace.solution, operator if family else "construct", family)
    child.mean_cost = trace.mean_cost
    child.fitness.values = Annealing.evaluate(child)
    start = replace(child, solution=trace.start or trace.solution)
    return Birth(family, replace(start, solution=trace.guide or start.solution), start, child, None)
