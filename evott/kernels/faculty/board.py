"""The arrays that all these kernels share.

A *cell* is a slot, in a week whose days are all padded to `stride` periods. A *kind* is a set of
interchangeable meetings of one course. A *block* is a set of events that only move together, from
one of its *options* to another. A *party* is the events that must share a room. A *group* is the
students, or the teachers, who have the same events. A *layer* stands for weeks that hold the same
events. Rooms are numbered by their seats, the smallest first.

No state has an event in a closed cell or an unsuitable room, a room booked twice, or a block that
is not at one of its options. All other hard rules may be broken, at a price.
"""

from typing import NamedTuple

from evott.kernels.costs.packing import Array

LANES = 8
NOWHERE = NO_ROOM = VACANT = -1
SHUT = -2  # the holder of a room that is closed
CLOSED = 1 << 30  # the entry of `cell_costs` for a cell that is not open
DEAREST = 1 << 29
UNLIMITED = 1 << 60

# The ledger. `PENALTY` is the price of all that is broken, less the pull; only its changes count.
SOFT, BROKEN, SAME_DAY, PENALTY, UNPLACED, DISTANCE, WORK, MOVERS, TOUCHED, STAMP = range(10)
MOVED, ALTERED = 10, 11
TRIES, MOVES = 12, 13  # priced and made; only the benchmarks read them
LEDGER_ENTRIES = 14


class Board(NamedTuple):
    """Lists are flat: the `twins` of kind `k` lie from `twin_start[k]` to `twin_start[k + 1]`."""

    n_events: int
    n_days: int
    n_cells: int
    stride: int
    has_lengths: bool
    has_buildings: bool  # and a cost that looks at them
    has_week_costs: bool  # which count on a day past the last, whose periods are the days
    has_hard_days: bool
    counts_meetings: bool  # some cost of a day looks at more than its busy periods
    is_tabulated: bool  # `cost_table` holds
    has_cell_costs: bool  # `step_table` and `cell_costs` hold
    day_of: Array  # [cell]
    last_period: Array  # [day]
    after_break: Array  # [day]: a set of periods

    # How far each sort of move looks. The search's tuning explains them.
    longest_chain: int
    longest_room_chain: int
    largest_cluster: int
    cluster_tries: int
    sampled_options: int
    displacing_odds: int
    scanned_options: int
    idle_student_odds: int
    insertion_options: int

    kind: Array  # [event]
    course: Array
    block: Array
    length: Array
    layers: Array  # a set
    distance: Array
    is_online: Array
    has_head_count: Array
    is_single: Array  # a block of its own
    party_start: Array  # its party, as a stretch of `meetings`
    party_end: Array
    twin_start: Array  # [kind]
    twins: Array
    meeting_start: Array  # [course]
    meetings: Array
    block_start: Array  # [block]
    block_events: Array
    largest_first: Array  # the blocks
    first_option: Array  # [block]: where in `options` its first starts
    n_options: Array
    shape: Array  # blocks of one shape can trade cells, event by event
    options: Array  # a cell for each event of the block, option after option
    is_open: Array  # [kind, cell]: it may start there
    avoided: Array  # [kind, cell]: the avoided periods that it then takes
    suits: Array  # [kind, word]: a set of rooms
    seats: Array  # [room]
    building: Array
    first_fit: Array  # [seats needed]: the smallest room that has them, or the number of rooms

    neighbour_start: Array  # [kind]: the other kinds that it may not overlap
    neighbours: Array
    is_exclusive: Array  # [kind]: its own meetings may not overlap
    link_start: Array  # [event]: the precedences that it is part of
    links: Array
    precedences: Array  # [link, 0 or 1]

    has_distinct_days: bool  # `same_day` is hard
    course_weight: Array  # [course cost]: packed
    wanted_days: Array  # [course]
    same_day_rule: Array  # [course]
    max_size: Array  # [course]
    fixed_size: Array  # [course]: the students who have no choice

    who: Array  # [group]: whose rules hold for it
    people: Array  # [group]
    kind_start: Array  # [group]: the kinds that it attends
    kinds: Array
    rule_start: Array  # [who * (n_days + 1) + day]
    rules: Array  # rows of cost, limit and packed weight
    user_costs: Array  # see `definitions`
    user_fault: Array
    table_start: Array  # [who, day]: its row for an empty day, to which a set of periods is added
    memo: Array  # rows of a day and its packed cost; without the tables, `table_start` is of this
    overlap_weight: Array  # [who]: packed, of a period with two meetings in every week
    cost_table: Array  # [row]: packed
    step_table: Array  # [row, period]: the soft cost with that period busy, less that with it free
    start_keys: Array  # [row]: the day and the sort of meeting that it is of; see `option_prices`
    start_costs: Array  # [row, period]

    chooser: Array  # [choice]: its group
    split: Array  # [choice]
    choice_start: Array  # [split]
    section_start: Array  # [split]
    section_courses: Array

    has_kept: bool
    keeps_first: bool
    kept_start: Array  # [event]: the rows of `kept` for its course and length
    kept_end: Array
    kept: Array  # rows of cell and room
    is_kept: Array  # [kind, cell]: one of those rows has the cell
    kept_section: Array  # [choice]

    # Prices, in ticks.
    pair_price: Array  # beside `neighbours`, and the same in both directions
    link_price: Array
    group_price: Array
    course_price: Array
    eject_weight: Array  # [event]: what a clash with it costs on top; for the repair alone
    short_price: Array  # [course]: about what a day too few costs it
    about: Array  # about what some things cost: see `courses`
    pull: Array  # [kind, cell]: the pull

    # The state. All that follows `section` follows from the first three.
    slot: Array  # [event]: its cell, or NOWHERE
    room: Array
    section: Array  # [choice]
    ledger: Array
    need: Array  # [event]: seats
    holder: Array  # [layer * n_cells + cell, room]
    taken: Array  # [layer * n_cells + cell, word]: a set of rooms
    on_day: Array  # [course, day]: its meetings
    in_room: Array  # [course, room]
    used: Array  # [course, word]: a set of rooms
    counts: Array  # [course]: see `courses`
    clash: Array  # [kind, cell]: see `clashes`
    member_start: Array  # [event]: its groups
    member_end: Array
    members: Array
    agenda_start: Array  # [group]: its events
    agenda_end: Array
    agenda: Array
    spans: Array  # [group, day]: see `days`
    starts: Array
    day_cost: Array  # [group, day]: packed
    shown: Array  # [group, day]: the row of `step_table` that is part of `cell_costs`
    cell_costs: Array  # [kind, cell]: about what a meeting pays there, clashes and its course aside

    # The move at hand, and scratch.
    movers: Array
    stamp: Array  # [event]: the ledger's while it is one of the movers
    new_slot: Array  # [event]
    new_room: Array
    old_slot: Array
    old_room: Array
    cause: Array  # [event]: the entry in `clash` of the mover that displaces it
    touched: Array  # rows of group, day and former cost
    listed: Array
    came_from: Array  # [room]
    own_day: Array  # [lane]
    others: Array  # [day]: 0 between visits
    cell_prices: Array  # [cell]
    option_prices: Array  # [option]
    affordable: Array  # options
    beside: Array  # [building + 1]: people
    chance: Array
