"""The tuned numbers of keeping an earlier timetable."""

from dataclasses import dataclass

from evott.search.tuned import Tuning, tuned


@dataclass(frozen=True)
class KeepTuning(Tuning):
    """The prices of changes under `--keep`."""

    rank_factor: int = tuned(
        4, 2, 16, "Each rank costs so many times the next, and a clash counts as so many rooms."
    )
    room_share: float = tuned(
        0.5, 0, 10, "Another room or section, as a share of the weight of `moved` or of a clash."
    )
    room_in_heats: float = tuned(
        6.0, 0, 100, "Its least price while meetings still move, or the heat would scramble rooms."
    )


KEEP = KeepTuning("keep")
