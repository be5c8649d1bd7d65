"""Bringing a stopped run of an earlier release up to this one."""

from typing import Any

import numpy as np

from evott.evolution.params import Params
from evott.runs.folder import FORMAT, RunFolder
from evott.runs.record import recorded_params, require_same_search, versions
from evott.version import SEARCH_VERSION

Facts = dict[str, Any]


def upgraded_record(folder: RunFolder, record: Facts) -> Facts:
    """The record under which this release goes on. `earlier` keeps how the run began."""
    if record["search_version"] > SEARCH_VERSION:
        require_same_search(folder, record)
    if record["search_version"] == SEARCH_VERSION:
        return {**record, "format": FORMAT}
    params = recorded_params(folder, record)
    was_pulled = params.local_search == "annealing" and params.pull > 0
    if record["search_version"] == 1 and params.crossover == "relink" and was_pulled:
        # That default left the recombining to a pull towards all members, as today's does.
        params = params.updated(crossover=Params().crossover)
    stretch = {name: record[name] for name in ("search_version", "versions", "params")}
    return {
        **record,
        "format": FORMAT,
        "search_version": SEARCH_VERSION,
        "versions": versions(),
        "params": params.as_dict(),
        "earlier": [*record.get("earlier", ()), stretch],
    }


def upgraded_checkpoint(facts: Facts, arrays: Facts) -> tuple[Facts, Facts]:
    if facts["format"] > 1:
        return facts, arrays
    course = facts["course"]
    began = {"cooling_began": course["cooling_began"]}
    levels = {
        "penalty_level": course["pressure"]["prices"],
        "room_level": course["pressure"]["rooms"],
        "pull_level": course["grip"]["level"],
    }
    phase_states = {
        "seeking": course["walk"],
        "priced": {**began, **levels, "is_lost": course["is_lost"]},
        "strict": {},
        "rescue": began,
    }
    nothing = np.zeros((len(facts["members"]), 0), np.int16)
    upgraded = {
        **facts,
        **{name: course[name] for name in ("progress", "has_crossed", "phase")},
        "stall": None,
        "phase_state": phase_states[course["phase"]],
        "members": [_upgraded_member(member) for member in facts["members"]],
    }
    return upgraded, {**arrays, "rooms": nothing, "sections": nothing}


def _upgraded_member(member: Facts) -> Facts:
    *hard, in_a_row, single_event, last_period = member["cost"]
    soft = {"in_a_row": in_a_row, "single_event": single_event, "last_period": last_period}
    kept = {name: value for name, value in member.items() if name not in ("slots", "cost")}
    return {**kept, "solution": [*hard, soft]}
