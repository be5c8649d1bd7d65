"""Curriculum-based instances and their solutions, as a format."""

from pathlib import Path

from evott.formats.ctt.instance import read_ctt
from evott.formats.ctt.solution import lectures_text, parse_lectures, validator_counts
from evott.formats.format import Format, Instance
from evott.model.conventions import Conventions


class Ctt(Format):
    conventions = Conventions(
        "ctt", is_benchmark=True, group_noun="curriculum", counts_periods=True
    )
    suffixes = (".ctt", ".ectt")
    parse_solution = staticmethod(parse_lectures)
    solution_text = staticmethod(lectures_text)
    validator_counts = staticmethod(validator_counts)

    def read(self, path: Path, strict: bool) -> Instance:
        return Instance(read_ctt(path), [path])


FORMAT = Ctt()
