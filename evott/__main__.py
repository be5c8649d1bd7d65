"""The `evott` program."""

import os

THREAD_LIMITS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS")


def main() -> None:
    # The rules allow one processor, and idle library threads would spend the budget too.
    os.environ.update(dict.fromkeys(THREAD_LIMITS, "1"))
    from evott.cli.program import program

    program(prog_name="evott")


if __name__ == "__main__":
    main()
