"""The `nashlag` command, which is the C++ program's."""
import os
import signal
import sys

from . import _engine


def main() -> int:
    # Python's own handlers would wait for the program to return.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    return _engine.main([b"nashlag", *map(os.fsencode, sys.argv[1:])])


if __name__ == "__main__":
    sys.exit(main())
