"""A batch's instances, each read once and packed for its jobs."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from evott.formats.registry import instance_name, read
from evott.formats.stored_problem import problem_bytes, problem_digest
from evott.model.errors import InputError
from evott.plugins.costs import read_cost_rows, role_of, with_costs


class Instances(NamedTuple):
    """Each by name. One that cannot be read has only a fault."""

    problems: dict[str, bytes]
    digests: dict[str, str]
    faults: dict[str, str]
    costs: dict[str, str]  # the specs of users' costs, by their names
    files: dict[str, bytes]  # that those load


def read_instances(
    paths: Sequence[Path], cost_specs: Sequence[str] = (), headings: Path | None = None
) -> Instances:
    """A faulty cost stops the batch before it starts."""
    found, named = Instances({}, {}, {}, {}, {}), dict[str, Path]()
    rows = read_cost_rows(cost_specs)
    for path in {path.resolve(): path for path in paths}.values():
        name = instance_name(path)
        if (first := named.setdefault(name.casefold(), path)) != path:
            raise InputError(f"{first} and {path} have the same name; rename one")
        try:
            problem = read(path, headings=headings)
        except InputError as error:
            found.faults[name] = str(error)
        else:
            problem = with_costs(problem, rows) if rows else problem
            for cost in problem.user_costs:
                found.costs[str(cost)], files = cost.plugin.packed(role_of(cost))
                found.files.update(files)
            found.problems[name] = problem_bytes(problem)
            found.digests[name] = problem_digest(problem)
    return found
