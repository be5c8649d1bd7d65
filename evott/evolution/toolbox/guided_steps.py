"""Guided annealing. It is the built-in loop's main phase, with the births made by the caller."""

from collections.abc import Sequence
from typing import Any, NamedTuple, cast

from evott.evolution.evolution import Evolution
from evott.evolution.individual import Individual
from evott.evolution.operators.registry import load_plugins, make_operators
from evott.evolution.params import Params
from evott.evolution.phases.annealing import Annealing
from evott.evolution.phases.context import Context
from evott.evolution.toolbox.individuals import TURN, Genes, Slots, Trace, Traces
from evott.evolution.toolbox.strict_steps import next_generator
from evott.model.arrays import FloatArray, IntArray, frozen
from evott.model.errors import InputError
from evott.plugins.watchdog import Watchdog
from evott.search.choosing import search_for
from evott.search.protocol import Guide
from evott.search.queries import checked_slots, lending
from evott.search.tuned import checked_number


class Recombined(NamedTuple):
    """A crossover's child, and any weights of its parents' slots."""

    child: IntArray
    parents: IntArray | None = None
    weights: FloatArray | None = None
    ids: tuple[int, ...] = ()  # of the parents, if a run has logged them all


class GuidedSteps:
    """The prices, the pull and the best so far are those of an evolution: a run's, or its own."""

    def __init__(self, traces: Traces, params: Params) -> None:
        self.traces, self.params = traces, params
        self.run_progress: float | None = None
        self._evolution: Evolution | None = None
        self._stored: Any = None
        self._progress = 0.0  # of the last stretch

    def __getstate__(self) -> dict[str, Any]:
        """The tables are built again, and only once they are needed."""
        stored = self._evolution.state() if self._evolution else self._stored
        return {**vars(self), "_evolution": None, "_stored": stored}

    def begin(self, evolution: Evolution) -> None:
        context = evolution.context
        context.phase = Annealing(context, 0.0)
        context.blank()  # so that there is a best
        self._evolution, self._stored, self._progress = evolution, None, 0.0
        self.params = context.params

    @property
    def evolution(self) -> Evolution:
        if self._evolution is None:
            params, watchdog = self.params, Watchdog(lambda lasted: False)
            operators = make_operators(params, load_plugins(params, watchdog), watchdog)
            search = search_for(self.traces.problem, dict(params.tuning))
            evolution = Evolution(search, params, operators, seed=0)
            if self._stored:
                evolution.restore(*self._stored)
            else:
                self.begin(evolution)
            self._evolution = evolution
        return self._evolution

    def recombine(self, parents: Sequence[Any]) -> Recombined:
        """A guide from the toolbox's crossover. The mother comes first."""
        if len(parents) < 2:
            raise InputError(f"recombine takes two parents or more, not {len(parents)}")
        with TURN:
            context = self._begin_step(self._progress)
            traces = [self.traces.read(parent, "parent") for parent in parents]
            if not context.operators.takes_several:
                del traces[2:]
            context.parents = members = [self._member(trace) for trace in traces]
            with lending(context.search, lambda: (member.solution for member in members)):
                genes = [member.slots for member in members]
                guide = context.operators.crossover(genes, context.problem, context.rng)
        ids = tuple(trace.parents[0] for trace in traces if trace.parents)
        return Recombined(frozen(guide.child), *guide[1:], ids if len(ids) == len(traces) else ())

    def anneal(
        self,
        individual: Genes,
        guide: Any = None,
        *,
        progress: float | None = None,
        population: Sequence[Any] | None = None,
    ) -> tuple[Genes]:
        """A stretch at the heat for this progress, across broken rules, and pulled by the guide.

        The pull answers to the population's diversity. A run supplies both.
        """
        progress = self.run_progress if progress is None else progress
        if progress is None:
            raise InputError("outside a run, anneal needs progress=, from 0 to 1")
        progress = checked_number("progress", progress, float, 0, 1)
        with TURN:
            trace = self.traces.read(individual)
            if guide is not None and not isinstance(guide, Recombined):
                guide = Recombined(checked_slots(guide, self.traces.problem, "guide"))
            phase = self._phase_at(progress, guide is not None, population)
            crossed, context = None, phase.context
            if guide is not None:
                crossed = context.search.evaluate(guide.child, [trace.solution])
            start = phase.repair(context.newborn(trace.solution, "clone"))
            child = phase.improve(start, crossed and Guide(crossed.slots, *guide[1:3]))
            parents = trace.parents[:1] + (guide.ids[1:] if guide else ())
            after = Trace(
                trace.digest, child.solution, parents, child.mean_cost, start.solution, crossed
            )
            return self.traces.write(individual, after)

    def replace(self, population: list[Any], child: Any, mother: Any) -> bool:
        """Let an annealed child into the population as the built-in loop would, or not."""
        place = next((at for at, member in enumerate(population) if member is mother), None)
        if place is None:
            raise InputError("the mother must be one of the population")
        with TURN:
            phase, trace = self._phase(), self.traces.read(child, "child")
            members = [self._member(self.traces.read(one, "member")) for one in population]
            for at, member in enumerate(members):  # outside a run they have no ids
                member.id = at
            newcomer = self._member(trace)
            newcomer.mother, newcomer.father = place, None if trace.guide is None else -1
            newcomer.continues_mother = phase.search.is_stale(members[place].cost, phase.conditions)
            loser = phase.loser(members, newcomer)
        if loser is not None:
            population[loser.id] = child
        return loser is not None

    def best(self) -> Slots:
        """The best timetable that breaks no rule, of all that `anneal` met and a run logged."""
        with TURN:
            solution = self.evolution.context.best.solution
            individual = Slots(solution.slots.tolist())
            self.traces.write(individual, Trace(self.traces.digest, solution))
        return individual

    def _begin_step(self, progress: float) -> Context:
        evolution = self.evolution
        context = evolution.context
        context.progress = self._progress  # a run's log may have set its own
        context.begin_birth(evolution.generation + 1, progress, next_generator())
        self._progress = progress
        return context

    def _phase(self) -> Annealing:
        return cast(Annealing, self.evolution.context.phase)

    def _phase_at(
        self, progress: float, is_guided: bool, population: Sequence[Any] | None
    ) -> Annealing:
        context = self._begin_step(progress)
        if context.step < 0:  # the caller cools again
            context.step, context.phase = 0.0, Annealing(context, 0.0)
        # A loop that never guides gets the cooling that suits a chain.
        phase, context.has_crossed = self._phase(), context.has_crossed or is_guided
        phase.pull = context.params.pull * context.has_crossed
        members = context.population
        if population is not None:
            members = [self._member(self.traces.read(one, "member")) for one in population]
        if len(members) > 1:
            phase.steer(members)
        phase.set_conditions()
        return phase

    def _member(self, trace: Trace) -> Individual:
        member = Individual(trace.parents[0] if trace.parents else 0, trace.solution, "clone")
        member.mean_cost = trace.mean_cost
        member.fitness.values = Annealing.evaluate(member)
        return member
