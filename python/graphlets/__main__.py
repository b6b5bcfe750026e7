"""Entry point of the `graphlets` command that the package installs, and of `python -m graphlets`."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the Rust command line with the arguments of this process, and returns its exit code."""
    # Python's handler only records a Ctrl-C, and would raise after the command has ended. With the system's
    # default, the signal ends the process at once. A signal that the parent process ignores stays ignored.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.main(["graphlets", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
