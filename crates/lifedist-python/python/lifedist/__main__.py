"""The `lifedist` command, as the wheel installs it."""

import signal
import sys

from . import _native


def main() -> int:
    """Run the command line of this process, and return its exit status."""
    # Python would only note a Ctrl-C, and act on it once the command had ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
