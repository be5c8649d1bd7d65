"""The `evott` program."""

import os

from evott.threads import ONE_THREAD


def main() -> None:
    os.environ.update(ONE_THREAD)  # before NumPy loads
    from evott.cli.program import program

    program(prog_name="evott")


if __name__ == "__main__":
    main()
