"""The arrays that all these kernels share.

A *time* is days, a start, an end and weeks. An *option* is one of a meeting's own times, and a
*seat* one of its own rooms. A *rule* is anything with an amount by which it is broken: the hard
ones come first, and each has its own price. An *edge* is a rule between two meetings, and a *set*
a relation over more. A *request* is a student's choices that depend on each other. Of meetings
that are cross-listed, only the first is ever placed, and it *carries* the others. The meetings of
a course with sets of days are a *block*, as any other meeting is alone. They have their options and
seats in step, and move only as their *leader* does.

No state has a meeting at a closed time or in a closed room. Every other hard rule may be broken.
"""

from typing import NamedTuple

from evott.kernels.costs.packing import Array

NONE = -1
UNLIMITED = 1 << 60
LANES = 16
CLOSED = 1 << 14  # in `load`, above the number of meetings
WALK = -1  # an edge's gap, where that is the travel between the two rooms
PLAIN = 1 << 16  # a rule's factor without any surcharge

# The ledger. `PENALTY` is the price of all that is broken, less the pull; only its changes count.
SOFT, BROKEN, PENALTY, SAME_DAY, MOVED, ALTERED, WORK, MOVERS, STAMP, RIVALS, NEAR = range(11)
SUSPECTS, TRIES, MOVES = range(11, 14)  # only the benchmarks read the last two
LEDGER_ENTRIES = 14
DAYS, START, END, WEEKS, BREAK_END, ROOM = range(6)  # the columns of `times` and of `at`
OTHER, RULE, LIMIT, KIND = range(4)  # of `edges`; the kind is doubled, and odd for a pair's second


class Prices(NamedTuple):
    """What a stretch of search accepts, in ticks."""

    heat: int  # the mean of the worsening that a visit accepts
    soft_weight: int  # TICKS, or 0 to mind nothing but the rules
    same_day_price: int
    moved_price: int  # where no weight is given for it
    altered_price: int
    rule_price: int  # of a broken rule, before surcharges
    ejection: int  # what a chain expects to pay for each meeting that it displaces
    strict: bool  # break no further rule, whatever it would gain


class Board(NamedTuple):
    """Lists are flat: the options of `e` go from `option_start[e]` to `option_start[e + 1]`."""

    n_events: int
    n_days: int
    n_weeks: int
    n_hard: int  # rules
    room_rule: int  # the rules of the first room, course and group; the others follow each
    course_rule: int
    group_rule: int
    clash_rule: int  # of the students whom two meetings share
    longest_travel: int
    shift: int  # of the prices that are added in vectors, so that they fit
    counts_overlaps: bool  # or else the days do, and `clash_rule` only counts travel
    has_days: bool
    has_week_costs: bool
    has_buildings: bool
    has_course_costs: bool
    has_kept: bool
    keeps_first: bool
    longest_chain: int  # the search's tuning explains these
    tried_times: int
    tried_sections: int

    times: Array  # [time, column]
    time_slot: Array
    spans: Array  # [time, day]: a set of periods
    overlap_start: Array  # [time]: the times that it overlaps, itself too
    overlaps: Array
    option_start: Array  # [event]
    option_time: Array
    option_cost: Array  # soft, in units of the weights
    option_penalty: Array
    first_lanes: Array  # [event]: its first row of `lanes`
    lanes: Array  # for each LANES options a row each of starts, ends, days and folded weeks
    seat_start: Array  # [event]
    seat_room: Array  # -1 where it needs none
    seat_cost: Array
    seat_penalty: Array
    capacity: Array  # [room]
    building: Array  # [room + 1]
    travel: Array  # [room + 1, room + 1]

    # [3 * event]: its edges that ask for a gap, then others on times, then those on rooms.
    edge_start: Array
    edges: Array
    edge_ends: Array  # [hard edge, 0 or 1]
    set_start: Array  # [set]
    set_events: Array
    sets: Array  # rows of kind, rule, two limits, and the numerator and denominator of its amount
    day_sets: Array
    membership_start: Array  # [event]: its sets
    memberships: Array
    weight: Array  # [rule]: of a soft one

    course: Array  # [event]
    length: Array
    leader: Array
    block_start: Array  # [event]: its block with itself last, if it leads one
    blocks: Array
    carrier: Array
    carried_start: Array  # [event]: the courses that it carries
    carried: Array
    distance: Array
    fixed_need: Array  # seats
    seats_choosers: Array
    meeting_start: Array  # [course]
    meetings: Array
    course_weight: Array  # [course cost]: packed
    wanted_days: Array  # [course]
    same_day_rule: Array
    space: Array  # [course]: for students with a choice
    kept_start: Array  # [event]: the rows of `kept` for its course and length
    kept_end: Array
    kept: Array  # rows of slot and room

    # As `costs.days` reads them.
    is_tabulated: bool
    cost_table: Array
    table_start: Array
    memo: Array
    rule_start: Array
    rules: Array
    user_costs: Array
    user_fault: Array
    last_period: Array  # [day]
    after_break: Array
    who: Array  # [group]
    people: Array
    clash_weight: Array
    agenda_start: Array  # [group]: its meetings, of which those up to `agenda_fixed` never change
    agenda_fixed: Array
    member_start: Array  # [event]: its groups

    chooser: Array  # [choice]: its group
    whole: Array
    configuration: Array
    candidate_start: Array  # the sections that it may take
    candidate_end: Array
    candidates: Array
    kept_section: Array
    request: Array
    request_start: Array  # [request]: its choices, parents first
    request_choices: Array
    signature: Array  # equal for requests that can trade sections
    movable: Array  # the choices that have any alternative
    split: Array  # [course]
    choice_split: Array
    parent_start: Array  # [course]
    parents: Array
    taker_start: Array  # [course]: the choices that have it

    # Prices, in ticks.
    price: Array  # [rule]
    factor: Array  # [hard rule]
    option_price: Array  # about what it costs by itself
    option_pull: Array
    seat_price: Array
    short_price: Array  # [course]: about what a day too few costs it
    about: Array  # about what a student without a seat, a further room and a typical day cost

    # The state. All that follows `section` follows from the first three.
    option: Array  # [event], or NONE
    seat: Array  # it stays while the meeting is unplaced
    section: Array  # [choice]: a course, or NONE
    ledger: Array
    at: Array  # [event, column]; no days where it is unplaced
    amount: Array  # [rule]
    load: Array  # [room, time]: the meetings there that overlap it
    occupant_start: Array  # [room]
    occupant_end: Array
    occupants: Array
    partner_start: Array  # [event]: the meetings that it shares students with
    partner_end: Array
    partners: Array  # rows of meeting and students
    partner_place: Array  # [event, event]: 1 more than its place in that list, or 0
    agenda_end: Array
    agenda: Array
    member_end: Array
    members: Array
    taker_end: Array
    takers: Array
    taker_place: Array  # [choice]
    size: Array  # [course]: the students who chose it
    course_paid: Array  # [course]: its soft cost, same_day, moved and altered
    counted: Array  # [event]: the time that its groups' days have it at, or NONE
    busy: Array  # [group, day]: a set of periods
    starts: Array
    day_cost: Array  # [group, day]: packed; the last is of the week

    # The move at hand, and scratch.
    movers: Array
    stamp: Array  # [event]: the ledger's while it is one of the movers
    old_option: Array
    old_seat: Array
    target: Array  # [event]: the option that it must take in a chain, or NONE
    proposed: Array  # [choice]
    rivals: Array  # rows of start, end, days, weeks, price and room; see `scans`
    near: Array
    sums: Array
    costs: Array  # [option of one event]
    affordable: Array
    suspects: Array  # meetings that break a rule
    listed: Array
    listed_starts: Array
    listed_ends: Array
    chance: Array
