"""The environment variables that a run depends on."""

import os

# The rules allow one processor, and a library's idle threads would spend the budget too.
ONE_THREAD = dict.fromkeys(
    ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"), "1"
)
CACHE_VARIABLES = ("EVOTT_CACHE_DIR", "NUMBA_CACHE_DIR", "XDG_CACHE_HOME")


def child_environment() -> dict[str, str]:
    """For a run's own process. It works in another folder, so a relative path would mislead it."""
    paths = {
        name: os.pathsep.join(map(os.path.abspath, os.environ[name].split(os.pathsep)))
        for name in (*CACHE_VARIABLES, "PYTHONPATH")
        if os.environ.get(name)
    }
    return {**os.environ, **paths, **ONE_THREAD}
