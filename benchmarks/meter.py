"""`meter.py FILE COMMAND...` runs the command, and writes what it and its children used.

Linux starts a process's peak memory at that of its parent, so the parent has to be this small.
"""

import json
import os
import signal
import sys


def main(file: str, *command: str) -> int:
    # A terminal sends SIGINT to the child too. SIGTERM has to wait until it can be passed on.
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, signal.SIGTERM])
    child = os.posix_spawn(command[0], command, os.environ, setsigmask=())
    signal.signal(signal.SIGTERM, lambda number, frame: os.kill(child, number))
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGTERM])
    _, status, usage = os.wait4(child, 0)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    unit = 1 if sys.platform == "darwin" else 1024
    with open(file, "w") as written:
        json.dump([usage.ru_utime + usage.ru_stime, usage.ru_maxrss * unit / 2**20], written)
    code = os.waitstatus_to_exitcode(status)
    return code if code >= 0 else 128 - code


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
