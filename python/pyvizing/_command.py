"""The `vizing` command."""

import signal
import sys

from . import _native


def main() -> int:
    # Python would only take note of Ctrl-C, and act on it once the command is over.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.run_command(["vizing", *sys.argv[1:]])
