"""The cooling schedule. Heat is in units of the search's scale."""

from dataclasses import dataclass
from itertools import pairwise

from evott.search.protocol import Curve


@dataclass
class Cooling:
    """It is fitted to what was left of the run when it `began`, up to where it `ends`."""

    began: float = 0.0
    ends: float = 1.0
    progress: float = 0.0  # from 0 to 1
    step: float = 0.0  # since the last birth

    def follow(self, run_progress: float, run_step: float) -> None:
        self.progress = min((run_progress - self.began) / (self.ends - self.began), 1.0)
        self.step = run_step / (self.ends - self.began)

    def stage(self, curve: Curve) -> tuple[float, float, float]:
        """The values at the points before and after, and the share of the way between them."""
        stages = pairwise(curve)
        (start, first), (end, last) = next(pair for pair in stages if self.progress <= pair[1][0])
        return first, last, (self.progress - start) / (end - start)

    def heat(self, curve: Curve) -> float:
        hot, cold, share = self.stage(curve)
        return float(hot * (cold / hot) ** share)
