"""The process in which `checking` has a crossover called."""

import faulthandler
import json
import re
import signal
import sys
import time
import zlib
from pathlib import Path
from typing import IO, Any

import numpy as np

from evott.evolution.evolution import Evolution
from evott.evolution.individual import Fitness, Individual
from evott.evolution.loop import Birth
from evott.evolution.operators.registry import load_plugins, make_operators
from evott.evolution.params import Params
from evott.evolution.phases.annealing import Annealing
from evott.evolution.seeding import seed_generation
from evott.model.arrays import BoolArray, IntArray
from evott.model.errors import InputError, PluginError
from evott.model.generator import generate
from evott.plugins.compiling import watching_compiler
from evott.plugins.watchdog import BrokenOff, Watchdog
from evott.runs.rows import birth_row
from evott.search.choosing import search_for
from evott.search.queries import lending
from evott.search.warm_up import warm_up

CALLS, ALL_CALLS_SECONDS = 60, 1.0
SILENCE = 4  # times a call's limit, for which Python may not get a turn


class _Examiner:
    def __init__(self, params: Params, call_seconds: float, stack: IO[str]) -> None:
        self._params, self._call_seconds, self._stack = params, call_seconds, stack
        self.watchdog = Watchdog(self._is_overdue)
        problem, _ = generate(events=120, rooms=4, students=80)
        warm_up(problem, lambda message: print(message, file=sys.stderr))
        self.search = search = search_for(problem)
        search.seed(np.random.default_rng(0))
        blank = search.evaluate(np.full(problem.n_events, -1))
        self._members = [search.repair(blank, 10**7).best.slots for _ in range(5)]
        self._members.append(np.where(np.arange(problem.n_events) % 7, self._members[0], -1))

    def examine(self, calls: int | None) -> dict[str, Any]:
        """Given the `calls` of an earlier examination, it only repeats those."""
        families, children = self._breed(calls)
        checksum = zlib.crc32(children.tobytes())
        if calls:
            return {"checksum": checksum}
        first_seconds = self._first_seconds
        if not np.array_equal(self._breed(len(children))[1], children):
            raise PluginError(
                f"{self._place}: the crossover gave different children from the same seed, so its "
                "runs would not replay; draw from `rng`, `random` or `numpy.random`, and make no "
                "generator"
            )
        of_strangers = self._breed(len(children), other_fathers=True)[1]
        mothers, fathers = families[:, 0], families[:, 1:]
        disputed = (fathers != mothers[:, None]).any(axis=1)
        placed, like_mother = children >= 0, children == mothers
        like_father = (fathers == children[:, None]).any(axis=1) & ~like_mother
        shares = (placed & like_mother, placed & like_father, ~placed)
        strays = placed & ~like_mother & ~like_father & ~_keeps_company(families, children)
        return {
            "checksum": checksum,
            "place": self._place,
            "calls": len(children),
            "seconds": self._seconds,
            "first_seconds": first_seconds,
            "shares": [float(share[disputed].mean()) for share in shares],
            "strays": float(strays[disputed].mean()),
            "heeds_father": not np.array_equal(of_strangers, children),
            "may_use_sets": bool(re.search(rb"set\b|hash\b|[{]", self._source)),
        }

    def _breed(self, calls: int | None, other_fathers: bool = False) -> tuple[IntArray, IntArray]:
        """Load the crossover afresh and call it. Returns the parents and the child of each call."""
        self._is_overdue(0.0)
        seed_generation(0, 0)
        plugins = load_plugins(self._params, self.watchdog)
        operators = make_operators(self._params, plugins, self.watchdog)
        evolution = Evolution(self.search, self._params, operators, 0)
        families, children, times = [], [], []
        for call in range(calls or CALLS):
            families.append(self._family(call, operators.n_parents, other_fathers))
            child, seconds = self._birth(evolution, families[-1], call)
            children.append(child)
            times.append(seconds)
            if not calls and sum(times[1:]) > ALL_CALLS_SECONDS:
                break
        operators.feedback.stored()
        plugin = plugins.get("crossover")
        self._place = "{}, line {}".format(*plugin.definition) if plugin else self._params.crossover
        self._source = b"".join([plugin.source, *plugin.helpers.values()]) if plugin else b""
        self._seconds, self._first_seconds = float(np.median(times)), times[0]
        return np.array(families), np.array(children)

    def _birth(
        self, evolution: Evolution, family: list[IntArray], call: int
    ) -> tuple[IntArray, float]:
        """With no local search, but with all that `context` shows. Returns the call's time too."""
        context, operators = evolution.context, evolution.context.operators
        evolution.generation = born = (call + 1) * (len(family) + 1)
        context.begin_birth(born, call / CALLS, seed_generation(0, call + 1))
        context.phase = phase = Annealing(context, 0.0)
        phase.set_conditions()
        context.first_individual()
        parents = [self._member(born - 1 - at, slots) for at, slots in enumerate(family)]
        context.parents = context.population[:] = parents
        self._is_overdue(0.0)
        self.watchdog.longest_call, began = 0.0, time.monotonic()
        slots = operators.crossover(family, context.problem, context.rng).child
        seconds = self.watchdog.longest_call or time.monotonic() - began  # less any compiling
        child = context.newborn(self.search.evaluate(slots), operators.names["crossover"], parents)
        child.fitness.values = child.cost.rank
        birth = Birth(parents, child, child, child, parents[0])
        operators.feedback.close_birth(birth_row(evolution, birth, 0.0))
        return slots, seconds

    def _member(self, number: int, slots: IntArray) -> Individual:
        solution = self.search.evaluate(slots)
        return Individual(number, solution, "construct", fitness=Fitness(solution.cost.rank))

    def _family(self, call: int, size: int, other_fathers: bool) -> list[IntArray]:
        """Aligned, so that a share from the father is seen whether or not the crossover aligns."""
        count = len(self._members)
        mother, first = self._members[-1 - call % count], call // count + other_fathers
        fathers = (self._members[(first + index) % count] for index in range(size - 1))
        return [mother, *(self.search.align(father, mother) for father in fathers)]

    def _is_overdue(self, lasted: float) -> bool:
        # Compiled code never lets this be asked again, and then the timer ends the process.
        silence = max(SILENCE * self._call_seconds, 5)
        faulthandler.dump_traceback_later(silence, file=self._stack, exit=True)
        return lasted > self._call_seconds


def _keeps_company(families: IntArray, children: IntArray) -> BoolArray:
    """Whether an event shares its slot with one that it did in a parent, as in a moved group."""
    in_a_parent = (families[..., None] == families[..., None, :]).any(axis=1)
    return (in_a_parent & (children[..., None] == children[:, None])).sum(axis=2) > 1


def main() -> None:
    settings, calls, call_seconds, sys.path[:], answer, stack_path = json.loads(sys.argv[1])
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    with open(stack_path, "w") as stack:
        faulthandler.enable(stack)
        examiner = _Examiner(Params.from_mapping(settings), call_seconds, stack)
        try:
            with (
                lending(examiner.search, tuple),
                watching_compiler(examiner.watchdog, lambda _: None),
            ):
                found = examiner.examine(calls)
        except BrokenOff as stop:
            found = {"fault": f"{stop.place} did not return within {stop.seconds:.0f} s"}
        except InputError as error:
            found = {"fault": str(error)}
        faulthandler.cancel_dump_traceback_later()
    Path(answer).write_text(json.dumps(found))


if __name__ == "__main__":
    main()
