"""A DEAP loop of one's own: `python steady_state.py INSTANCE [SECONDS [FOLDER]]`."""

import random
import sys
from itertools import cycle

import evott


def evolve(problem: evott.Problem, time: float, seed: int, out: str | None = None) -> evott.Result:
    toolbox = evott.make_toolbox(problem)
    with evott.open_run(toolbox, time=time, seed=seed, out=out, name="steady state") as run:
        population = [toolbox.construct() for _ in range(run.population_size)]
        for member in population:
            toolbox.anneal(member)
        run.log(population)
        for _, place in zip(run, cycle(range(len(population))), strict=False):
            mother, others = population[place], population[:place] + population[place + 1 :]
            parents = [mother, *random.sample(others, min(3, len(others)))]
            (child,) = toolbox.anneal(toolbox.clone(mother), toolbox.recombine(parents))
            toolbox.replace(population, child, mother)
            run.log(population, child)
    return run.result


if __name__ == "__main__":
    instance, seconds, folder = [*sys.argv[1:], None, None][:3]
    print(evolve(evott.read(str(instance)), float(seconds or 5), 1, folder))
