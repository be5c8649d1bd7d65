"""The `evott` program."""

import gc
import io
import os
import sys

from evott.environment import ONE_THREAD


def main() -> None:
    os.environ.update(ONE_THREAD)  # before NumPy loads
    gc.set_threshold(400_000)  # more objects than start-up makes, and few of those are garbage
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # names need not fit the locale
    from evott.cli.program import program

    program(prog_name="evott")


if __name__ == "__main__":
    main()
