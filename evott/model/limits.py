"""The largest problem that evott takes. Readers refuse more before they allocate anything."""

MAX_EVENTS = 10_000
MAX_ROOMS = 2_000
MAX_STUDENTS = 50_000
MAX_FEATURES = 1_000
MAX_ENROLMENTS = 2_000_000
MAX_DAYS = 28
MAX_PERIODS = 32
MAX_WEEKS = 62
MAX_PATTERNS = 20_000
MAX_PENALTY = 100_000  # of a time or a room
MAX_SIZE = 100_000  # of a group, and a head count
MAX_WEIGHT = 1_000_000_000
MAX_WEIGHT_RATIO = 100_000  # of the largest weight to the smallest
