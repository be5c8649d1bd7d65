"""The classical memetic algorithm: every child is fully repaired, and no move breaks a rule."""

from evott.evolution.individual import Individual
from evott.evolution.phases.breeding import Breeding
from evott.search.protocol import Guide


class Strict(Breeding):
    name = "strict"

    def improve(self, child: Individual, guide: Guide | None) -> Individual:
        context, local_search = self.context, self.operators.local_search
        if callable(local_search):
            slots = local_search(child.slots, context.problem, context.rng)
            return context.changed(child, self.search.evaluate(slots, [child.solution]))
        return child if local_search == "none" else self.anneal(child, guide)[0]
