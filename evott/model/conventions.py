"""What a problem carries of its format, as plain data. None of it is a rule or a cost."""

from typing import NamedTuple


class Conventions(NamedTuple):
    format: str  # its name in `formats.registry`, which tells how solutions are written
    is_benchmark: bool  # its user wants figures in the competition's time, rather than advice
    is_finished: bool = False  # whether rooms and times get last touches that change no cost
    group_noun: str = ""  # where every student stands for a group, what such a group is called
    counts_periods: bool = False  # whether a slot without a name is `day 1 period 2`
    section_noun: str = "section"


# A problem whose format declares nothing else has one of these, by whether it has names.
NUMBERED = Conventions("tim", is_benchmark=True)
NAMED = Conventions("tables", is_benchmark=False, is_finished=True)
